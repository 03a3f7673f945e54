/*
 * Each step of a story gets a row of its own, and without one each factor gets a band. An arrow
 * runs level, and changes rows only in the gap next to its receiver, where no label stands. So that
 * is where arrows cross.
 */
#include "write/chart_layout.h"

#include "support/utf8.h"

enum {
    LEFT_MARGIN = 56,
    RIGHT_MARGIN = 20,
    LABEL_MARGIN = 4,
    LEAST_GAP = 48,
    GAP_PER_MESSAGE = 8,
    WIDEST_CROWD = 64,
    LEAST_WIDTH = 340,
    LEAST_STORY_WIDTH = 520,
    FIRST_WIDE_CHARACTER = 0x1100,
    ESCAPE_CELLS = 6
};

ks_pixels ksync__text_width(const char *text) {
    ks_pixels cells = 0;
    for (ks_slice rest = ks_slice_of(text); rest.size;) {
        uint32_t code = 0;
        size_t size = ksync__utf8_read(rest, &code);
        cells += ksync__is_hidden(code) ? ESCAPE_CELLS : code < FIRST_WIDE_CHARACTER ? 1 : 2;
        rest = (ks_slice){rest.at + size, rest.size - size};
    }
    return (cells * 73 + 9) / 10;
}

ks_pixels ksync__stub_length(const char *label) {
    return KS_LABEL_INDENT + ksync__text_width(label) + KS_LABEL_INDENT + LABEL_MARGIN;
}

const char *ksync__label_of_step(const ks_story *story, size_t index) {
    ks_told_step step = story->steps.at[index];
    if (!story->is_of_model)
        return NULL;
    return step.overtakes ? "overtakes" : ks_told(story, step.action);
}

static ks_pixels larger(ks_pixels a, ks_pixels b) {
    return a > b ? a : b;
}

static void make_room(ks_lifeline *line, int side, ks_pixels needed) {
    line->room[side] = larger(line->room[side], needed);
}

static void find_room(const ksync_msc *msc, ks_lifeline *lines) {
    for (uint32_t i = 0; i < ks_event_count(msc); i++) {
        ks_label label = msc->events.at[i].label;
        ks_pixels width = ksync__text_width(ks_name(&msc->names.messages, label.message));
        make_room(&lines[label.sender], label.receiver < label.sender ? KS_LEFT : KS_RIGHT,
                  KS_LABEL_INDENT + width + LABEL_MARGIN);
        make_room(&lines[label.receiver], label.receiver > label.sender ? KS_LEFT : KS_RIGHT,
                  KS_LABEL_INDENT);
    }
}

/* A process that moves or is at fault is drawn even if no message involves it. */
static void make_room_for_story(const ksync_msc *msc, ks_lifeline *lines) {
    for (size_t i = 0; i < msc->story.steps.count; i++) {
        ks_told_step step = msc->story.steps.at[i];
        const char *label = ksync__label_of_step(&msc->story, i);
        label = label ? label : ks_told(&msc->story, step.lost);
        if (label || step.event == KSYNC_NONE)
            make_room(&lines[step.process], KS_RIGHT,
                      label ? ksync__stub_length(label) : KS_LABEL_INDENT);
    }
    for (size_t i = 0; i < msc->story.endings.count; i++) {
        const ks_ending *ending = &msc->story.endings.at[i];
        ks_lifeline *line = &lines[ending->process];
        line->ending = ending;
        if (ending->blocked != KSYNC_NONE)
            make_room(line, ending->receiver < ending->process ? KS_LEFT : KS_RIGHT,
                      ksync__stub_length(ks_told(&msc->story, ending->blocked)) +
                          ksync__text_width(KS_FULL));
        if (ending->at_fault)
            make_room(line, KS_RIGHT, KS_LABEL_INDENT);
    }
}

/* Large exchanges get wider gaps, or their arrows would run together. */
static void place_lines(const ksync_msc *msc, ks_chart_layout *layout) {
    ks_pixels largest =
        layout->bands.size ? layout->cut.factors.at[layout->cut.largest].messages : 0;
    ks_pixels crowd = largest / larger(1, ks_line_count(msc) / 2);
    ks_pixels gap = LEAST_GAP + GAP_PER_MESSAGE * (crowd < WIDEST_CROWD ? crowd : WIDEST_CROWD);
    ks_pixels labels_end = 0;
    ks_pixels box_end = LEFT_MARGIN - KS_BOX_PADDING;
    ks_lifeline *previous = NULL;
    for (uint32_t p = 0; p < ks_line_count(msc); p++) {
        ks_lifeline *line = &layout->lines.at[p];
        if (!line->room[KS_LEFT] && !line->room[KS_RIGHT])
            continue;
        ks_pixels half_box =
            larger(ksync__text_width(ks_line_name(msc, p)),
                   line->ending ? ksync__text_width(ks_told(&msc->story, line->ending->state))
                                : 0) /
                2 +
            KS_BOX_PADDING;
        line->x = box_end + KS_BOX_PADDING + half_box;
        if (previous) {
            line->x = larger(line->x, labels_end + gap + line->room[KS_LEFT]);
            line->clear[KS_LEFT] = line->x - labels_end;
            line->column = previous->column + 1;
            previous->clear[KS_RIGHT] = line->x - line->room[KS_LEFT] - previous->x;
        }
        labels_end = line->x + line->room[KS_RIGHT];
        box_end = line->x + half_box;
        previous = line;
    }
    layout->width = larger(larger(labels_end + LEAST_GAP / 2, box_end) + RIGHT_MARGIN,
                           ks_is_told(&msc->story) ? LEAST_STORY_WIDTH : LEAST_WIDTH);
}

/* An arrow that is level for more than its label needs a row that is free on all lines passed. */
static ks_pixels take_row(ks_lifeline *lines, ks_label label, ks_pixels top) {
    uint32_t first = label.sender < label.receiver ? label.sender : label.receiver;
    uint32_t last = label.sender + label.receiver - first;
    for (uint32_t p = first; p <= last; p++)
        top = larger(top, lines[p].last_y);
    for (uint32_t p = first; p <= last; p++)
        lines[p].last_y = top + KS_ROW_HEIGHT;
    return top + KS_ROW_HEIGHT;
}

static bool passes_lines(const ks_lifeline *lines, ks_label label) {
    return lines[label.sender].column > lines[label.receiver].column + 1 ||
           lines[label.receiver].column > lines[label.sender].column + 1;
}

/* A message to oneself that is not received turns back below its label. */
static ks_pixels loop_height(const ks_event *event) {
    return event->partner == KSYNC_NONE && event->label.sender == event->label.receiver
               ? KS_ROW_HEIGHT / 2
               : 0;
}

/* A message between two processes that is received in the very next step is drawn level. */
static ks_pixels place_steps(const ksync_msc *msc, ks_chart_layout *layout) {
    const ks_told_step *steps = msc->story.steps.at;
    ks_pixels y = KS_HEADER_HEIGHT;
    for (size_t i = 0; i < msc->story.steps.count; i++) {
        const ks_event *event =
            steps[i].event == KSYNC_NONE ? NULL : &msc->events.at[steps[i].event];
        bool is_level = event && event->is_receive && steps[i - 1].event == event->partner &&
                        event->label.sender != event->label.receiver;
        layout->rows.at[i] = y += is_level ? 0 : KS_ROW_HEIGHT;
        if (event)
            layout->y.at[steps[i].event] = y;
        y += event ? loop_height(event) : 0;
    }
    bool is_blocked = false;
    for (size_t i = 0; i < msc->story.endings.count; i++)
        is_blocked |= msc->story.endings.at[i].blocked != KSYNC_NONE;
    layout->rows.at[msc->story.steps.count] = y + KS_ROW_HEIGHT;
    return y + KS_ROW_HEIGHT / 2 + (is_blocked ? KS_ROW_HEIGHT : 0);
}

/* A lone message between two processes is drawn level. */
static ks_pixels place_band(const ksync_msc *msc, ks_chart_layout *layout, uint32_t factor) {
    ks_lifeline *lines = layout->lines.at;
    ks_pixels top = layout->tops.at[factor];
    ks_pixels bottom = top;
    KS_EACH (i, ks_arcs_of(&layout->bands, factor)) {
        uint32_t index = layout->bands.to.at[i];
        const ks_event *event = &msc->events.at[index];
        ks_lifeline *own = &lines[ks_event_process(event)];
        bool alone = layout->cut.factors.at[factor].messages == 1;
        ks_pixels y = larger(top, own->last_y) + KS_ROW_HEIGHT;
        if (!alone && event->is_receive)
            y = larger(y, layout->y.at[event->partner] + KS_ROW_HEIGHT);
        else if (!alone && (event->partner == KSYNC_NONE || passes_lines(lines, event->label)))
            y = take_row(lines, event->label, top);
        layout->y.at[index] = y;
        own->last_y = y + loop_height(event);
        bottom = larger(bottom, own->last_y);
    }
    return bottom + KS_ROW_HEIGHT / 2;
}

bool ksync__lay_out_chart(const ksync_msc *msc, ks_chart_layout *layout) {
    bool is_told = ks_is_told(&msc->story);
    if (!(is_told ? KS_FILL(NULL, &layout->rows, msc->story.steps.count + 1, 0)
                  : ksync__cut_chart(msc, &layout->cut) &&
                        ksync__group_by_factor(&layout->cut, &layout->bands)) ||
        !KS_FILL(NULL, &layout->lines, ks_line_count(msc), 0) ||
        !KS_FILL(NULL, &layout->y, msc->events.count, 0) ||
        !KS_FILL(NULL, &layout->tops, (size_t)layout->bands.size + 1, 0))
        return false;
    find_room(msc, layout->lines.at);
    make_room_for_story(msc, layout->lines.at);
    place_lines(msc, layout);
    layout->tops.at[0] = is_told ? place_steps(msc, layout) : KS_HEADER_HEIGHT;
    for (uint32_t factor = 0; factor < layout->bands.size; factor++)
        layout->tops.at[factor + 1] = place_band(msc, layout, factor);
    return true;
}

void ksync__chart_layout_release(ks_chart_layout *layout) {
    ksync__cut_release(&layout->cut);
    ksync__graph_release(&layout->bands);
    KS_FREE(&layout->lines);
    KS_FREE(&layout->y);
    KS_FREE(&layout->rows);
    KS_FREE(&layout->tops);
}
