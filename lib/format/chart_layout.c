/*
 * Each factor gets a band of its own. An arrow runs level under its label and then bends towards
 * its receive, so arrows cross in the middle of a gap, clear of all labels.
 */
#include "format/chart_layout.h"

#include "support/utf8.h"

enum {
    LEFT_MARGIN = 56,
    RIGHT_MARGIN = 20,
    BEND_WIDTH = 56,
    LEAST_WIDTH = 340,
    FIRST_WIDE_CHARACTER = 0x1100
};

uint64_t ks_text_width(const char *text) {
    uint64_t cells = 0;
    for (ks_slice rest = ks_slice_of(text); rest.size;) {
        uint32_t code = 0;
        size_t size = ks_utf8_read(rest, &code);
        cells += code < FIRST_WIDE_CHARACTER ? 1 : 2;
        rest = (ks_slice){rest.at + size, rest.size - size};
    }
    return (cells * 73 + 9) / 10;
}

uint64_t ks_stub_width(const ksync_msc *msc, const ks_event *send) {
    return KS_LABEL_INDENT + ks_text_width(ks_name(&msc->names.messages, send->label.message)) + 4;
}

static uint64_t larger(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

typedef struct {
    uint64_t left, right; /* the room that a line's labels need on each side */
    uint64_t last_y;
    bool used;
} line;

static void place_lines(const ksync_msc *msc, line *lines, ks_chart_layout *layout) {
    for (uint32_t i = 0; i < ks_event_count(msc); i++) {
        const ks_event *event = &msc->events.at[i];
        line *sender = &lines[event->label.sender];
        uint64_t *room =
            event->label.receiver < event->label.sender ? &sender->left : &sender->right;
        *room = larger(*room, ks_stub_width(msc, event));
        sender->used = lines[event->label.receiver].used = true;
    }
    uint64_t labels_end = 0;
    uint64_t box_end = LEFT_MARGIN - KS_BOX_PADDING;
    for (uint32_t p = 0; p < ks_line_count(msc); p++) {
        if (!lines[p].used)
            continue;
        uint64_t half_box = ks_text_width(ks_name(&msc->names.processes, p)) / 2 + KS_BOX_PADDING;
        layout->x.at[p] =
            larger(box_end + KS_BOX_PADDING + half_box, labels_end + BEND_WIDTH + lines[p].left);
        labels_end = layout->x.at[p] + lines[p].right;
        box_end = layout->x.at[p] + half_box;
    }
    layout->width =
        larger(larger(labels_end + BEND_WIDTH / 2, box_end) + RIGHT_MARGIN, LEAST_WIDTH);
}

/* An unmatched arrow is level all the way, so it needs a row that is free on every line it passes.
 */
static uint64_t place_unmatched(line *lines, ks_label label, uint64_t top) {
    uint32_t first = label.sender < label.receiver ? label.sender : label.receiver;
    uint32_t last = label.sender + label.receiver - first;
    for (uint32_t p = first; p <= last; p++)
        top = larger(top, lines[p].last_y);
    for (uint32_t p = first; p <= last; p++)
        lines[p].last_y = top + KS_ROW_HEIGHT;
    return top + KS_ROW_HEIGHT;
}

static uint64_t place_band(const ksync_msc *msc, line *lines, ks_chart_layout *layout,
                           uint32_t factor) {
    uint64_t top = layout->tops.at[factor];
    uint64_t bottom = top;
    for (uint32_t i = layout->bands.first.at[factor]; i < layout->bands.first.at[factor + 1]; i++) {
        uint32_t index = layout->bands.to.at[i];
        const ks_event *event = &msc->events.at[index];
        line *own = &lines[ks_event_process(event)];
        uint64_t y = larger(top, own->last_y) + KS_ROW_HEIGHT;
        if (event->partner == KSYNC_NONE)
            y = place_unmatched(lines, event->label, top);
        else if (event->is_receive && layout->cut.factors.at[factor].messages > 1)
            y = larger(y, layout->y.at[event->partner] + KS_ROW_HEIGHT);
        layout->y.at[index] = own->last_y = y;
        bottom = larger(bottom, y);
    }
    return bottom + KS_ROW_HEIGHT / 2;
}

bool ks_lay_out_chart(const ksync_msc *msc, ks_chart_layout *layout) {
    KS_VECTOR(line) lines = {0};
    bool ok = ks_cut_chart(msc, &layout->cut) && ks_group_by_factor(&layout->cut, &layout->bands) &&
              KS_FILL(NULL, &lines, ks_line_count(msc), 0) &&
              KS_FILL(NULL, &layout->x, lines.count, 0) &&
              KS_FILL(NULL, &layout->y, msc->events.count, 0) &&
              KS_FILL(NULL, &layout->tops, (size_t)layout->bands.size + 1, 0);
    if (ok) {
        place_lines(msc, lines.at, layout);
        layout->tops.at[0] = KS_HEADER_HEIGHT;
        for (uint32_t factor = 0; factor < layout->bands.size; factor++)
            layout->tops.at[factor + 1] = place_band(msc, lines.at, layout, factor);
    }
    KS_RELEASE(NULL, &lines);
    return ok;
}

void ks_chart_layout_release(ks_chart_layout *layout) {
    ks_cut_release(&layout->cut);
    ks_graph_release(NULL, &layout->bands);
    KS_RELEASE(NULL, &layout->x);
    KS_RELEASE(NULL, &layout->y);
    KS_RELEASE(NULL, &layout->tops);
}
