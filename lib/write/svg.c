/* Draws a laid-out chart. It uses no identifier or style sheet, so pictures can share a page. */
#include "support/utf8.h"
#include "write/chart_layout.h"
#include "write/escaping.h"

enum {
    LAYOUT_BYTES = 128, /* for each event, at most */
    LEGEND_LINE = 16,
    ROW_ASCENT = KS_ROW_HEIGHT * 3 / 4,
    TIP_LENGTH = 8,
    TIP_HALF_WIDTH = 4,
    LOOP_WIDTH = 24,
    SHORT_OF_LINE = 14,
    ENDING_HEIGHT = 36,
    MARGIN = 10,
    MOST_LINES = 24 /* of endings, and of leftovers */
};

static const char INK[] = "#24292f";
static const char FAINT[] = "#57606a";
static const char OFFENDING[] = "#c62828";
static const char REPEATABLE[] = "#1565c0";

typedef struct {
    const ksync_msc *msc;
    ks_chart_layout layout;
    ks_text text, words;
    uint8_t marks; /* all that occur */
    bool has_unmatched, has_loss, has_silent, has_crash;
} painter;

static ks_pixels x_of(const painter *p, uint32_t process) {
    return p->layout.lines.at[process].x;
}
static ks_pixels bottom_of(const painter *p) {
    return p->layout.tops.at[p->layout.bands.size];
}

static const char *colour_of(uint8_t marks) {
    return marks & KSYNC_MARK_REPEATABLE ? REPEATABLE : marks ? OFFENDING : INK;
}

static void draw_slice(painter *p, ks_pixels x, ks_pixels y, const char *anchor, const char *colour,
                       ks_slice words) {
    static ks_escapes entities = {['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;"};
    ksync__text_format(&p->text, "<text x=\"%lld\" y=\"%lld\" text-anchor=\"%s\" fill=\"%s\">", x,
                       y, anchor, colour);
    ks_add_escaped(&p->text, words, entities);
    ksync__text_add(&p->text, "</text>\n");
}

static void draw_text(painter *p, ks_pixels x, ks_pixels y, const char *anchor, const char *colour,
                      const char *text) {
    draw_slice(p, x, y, anchor, colour, ks_slice_of(text));
}

static void shade(painter *p, const char *name, const char *colour, ks_pixels top,
                  ks_pixels height) {
    ksync__text_format(&p->text,
                       "<rect class=\"%s\" x=\"4\" y=\"%lld\" width=\"%lld\" height=\"%lld\" "
                       "rx=\"4\" fill=\"%s\"/>\n",
                       name, top, p->layout.width - 8, height, colour);
}

static void draw_band(painter *p, uint32_t factor) {
    const ks_graph *bands = &p->layout.bands;
    ks_factor about = p->layout.cut.factors.at[factor];
    bool marked = !about.is_exchange;
    KS_EACH (i, ks_arcs_of(bands, factor))
        marked |= p->msc->events.at[bands->to.at[i]].marks != 0;
    ks_pixels top = p->layout.tops.at[factor];
    shade(p, "band", marked ? "#fdecea" : "#f1f3f5", top + 1,
          p->layout.tops.at[factor + 1] - top - 2);
    ksync__text_format(&p->text, "<text x=\"10\" y=\"%lld\" fill=\"#57606a\">", top + 16);
    ksync__text_format(&p->text, about.is_exchange ? "%u</text>\n" : "cycle</text>\n",
                       about.messages);
}

static void draw_box(painter *p, ks_pixels x, ks_pixels y, int rounding, const char *colour,
                     const char *name) {
    ks_pixels half = ksync__text_width(name) / 2 + KS_BOX_PADDING;
    ksync__text_format(&p->text,
                       "<rect x=\"%lld\" y=\"%lld\" width=\"%lld\" height=\"24\" rx=\"%d\" "
                       "fill=\"white\" stroke=\"%s\"/>\n",
                       x - half, y, 2 * half, rounding, colour);
    draw_text(p, x, y + 16, "middle", colour, name);
}

static void draw_lifeline(painter *p, uint32_t process) {
    const ks_ending *ending = p->layout.lines.at[process].ending;
    ks_pixels x = x_of(p, process);
    ksync__text_format(&p->text,
                       "<line class=\"lifeline\" x1=\"%lld\" y1=\"34\" x2=\"%lld\" y2=\"%lld\" "
                       "stroke=\"#8c959f\"/>\n",
                       x, x, bottom_of(p) + 4);
    draw_box(p, x, 10, 4, INK, ks_line_name(p->msc, process));
    if (ending)
        draw_box(p, x, bottom_of(p) + 4, 12, ending->at_fault ? OFFENDING : INK,
                 ks_told(&p->msc->story, ending->state));
}

static void draw_message(painter *p, uint32_t index) {
    const ks_event *send = &p->msc->events.at[index];
    bool matched = send->partner != KSYNC_NONE;
    bool to_self = send->label.sender == send->label.receiver;
    uint8_t marks = send->marks | (matched ? p->msc->events.at[send->partner].marks : 0);
    ks_pixels way = send->label.receiver < send->label.sender ? -1 : 1;
    ks_pixels x = x_of(p, send->label.sender);
    ks_pixels y = p->layout.y.at[index];
    /* Distances are from the receiver's line, on the side that the arrow comes in from. */
    const ks_lifeline *receiver = &p->layout.lines.at[send->label.receiver];
    int side = way > 0 && !to_self ? KS_LEFT : KS_RIGHT;
    ks_pixels outwards = side == KS_LEFT ? -1 : 1;
    ks_pixels near = receiver->x + outwards * receiver->room[side];
    ks_pixels far = to_self ? near : receiver->x + outwards * receiver->clear[side];
    ks_pixels middle = to_self ? near + LOOP_WIDTH : (near + far) / 2;
    ks_pixels tip_x = receiver->x + (matched || to_self ? 0 : outwards * SHORT_OF_LINE);
    ks_pixels tip_y = matched ? p->layout.y.at[send->partner] : to_self ? y + KS_ROW_HEIGHT / 2 : y;
    ks_pixels base = tip_x + outwards * TIP_LENGTH;
    ksync__text_format(&p->text, "<path class=\"message\" d=\"M%lld %lld", x, y);
    if (tip_y != y)
        ksync__text_format(&p->text, "H%lldC%lld %lld %lld %lld %lld %lld", far, middle, y, middle,
                           tip_y, near, tip_y);
    ksync__text_format(&p->text, "H%lld\" fill=\"none\" stroke=\"%s\" stroke-width=\"%s\"%s/>\n",
                       base, colour_of(marks), marks ? "1.6" : "1.2",
                       matched ? "" : " stroke-dasharray=\"5 4\"");
    ksync__text_format(&p->text, "<path d=\"M%lld %lldL%lld %lldV%lldZ\" fill=\"%s\"/>\n", tip_x,
                       tip_y, base, tip_y - TIP_HALF_WIDTH, tip_y + TIP_HALF_WIDTH,
                       colour_of(marks));
    ksync__text_format(&p->text, "<circle cx=\"%lld\" cy=\"%lld\" r=\"2.5\" fill=\"%s\"/>\n", x, y,
                       colour_of(marks));
    draw_text(p, x + way * KS_LABEL_INDENT, y - 5, way > 0 ? "start" : "end", colour_of(marks),
              ks_name(&p->msc->names.messages, send->label.message));
}

/* An arrow that ends in a cross. */
static void draw_loss(painter *p, ks_pixels x, ks_pixels y, const char *colour, const char *label) {
    ks_pixels end = x + ksync__stub_length(label) - TIP_HALF_WIDTH;
    ksync__text_format(
        &p->text,
        "<path class=\"loss\" d=\"M%lld %lldH%lldm-4 -4l8 8m0 -8l-8 8\" fill=\"none\" "
        "stroke=\"%s\" stroke-width=\"1.4\"/>\n",
        x, y, end, colour);
    draw_text(p, x + KS_LABEL_INDENT, y - 5, "start", colour, label);
}

/* An arrow that ends at a wall. */
static void draw_block(painter *p, const ks_ending *ending) {
    const ks_story *story = &p->msc->story;
    const char *colour = ending->at_fault ? OFFENDING : INK;
    ks_pixels way = ending->receiver < ending->process ? -1 : 1;
    ks_pixels x = x_of(p, ending->process);
    ks_pixels y = p->layout.rows.at[story->steps.count];
    ksync__text_format(&p->words, "%s" KS_FULL, ks_name(&story->texts, ending->blocked));
    const char *label = ksync__text_string(&p->words);
    ksync__text_format(&p->text,
                       "<path class=\"blocked\" d=\"M%lld %lldh%lldm0 -7v14\" fill=\"none\" "
                       "stroke=\"%s\" stroke-width=\"1.6\"/>\n",
                       x, y, way * (ksync__stub_length(label) - TIP_HALF_WIDTH), colour);
    draw_text(p, x + way * KS_LABEL_INDENT, y - 5, way > 0 ? "start" : "end", colour, label);
    ks_text_clear(&p->words);
}

static void draw_rows(painter *p) {
    const ks_story *story = &p->msc->story;
    const ks_pixels *rows = p->layout.rows.at;
    if (story->is_of_fault && story->turning_point != KSYNC_NONE)
        shade(p, "turning-point", "#fdecea", rows[story->turning_point] - ROW_ASCENT,
              KS_ROW_HEIGHT);
    if (story->loop.end)
        shade(p, "loop", "#e8f1fc", rows[story->loop.first] - ROW_ASCENT,
              rows[story->loop.end - 1] - rows[story->loop.first] + KS_ROW_HEIGHT);
    for (size_t i = 0; i < story->steps.count; i++) {
        ksync__text_format(&p->text, "<text class=\"step\" x=\"10\" y=\"%lld\" fill=\"%s\">%zu",
                           rows[i], FAINT, i + 1);
        if (i + 1 < story->steps.count && rows[i + 1] == rows[i])
            ksync__text_format(&p->text, ",%zu", ++i + 1);
        ksync__text_add(&p->text, "</text>\n");
    }
}

/* A bar covers the line for as long as its actor is down. */
static void draw_crash(painter *p, size_t index) {
    const ks_story *story = &p->msc->story;
    uint32_t process = story->steps.at[index].process;
    size_t end = index;
    while (end < story->steps.count && (story->steps.at[end].process != process ||
                                        story->steps.at[end].kind != KSYNC_STEP_RESTART))
        end++;
    ks_pixels y = p->layout.rows.at[index];
    ks_pixels bottom = end < story->steps.count ? p->layout.rows.at[end] : bottom_of(p);
    ksync__text_format(&p->text,
                       "<path class=\"down\" d=\"M%lld %lldV%lld\" stroke=\"%s\" "
                       "stroke-width=\"6\" stroke-opacity=\"0.35\"/>\n",
                       x_of(p, process), y, bottom, FAINT);
}

/* An arrow that comes from nowhere. Its label names the sender. */
static void draw_duplicate(painter *p, ks_pixels x, ks_pixels y, const char *colour,
                           const char *label) {
    ksync__text_format(
        &p->text,
        "<path class=\"duplicate\" d=\"M%lld %lldH%lldm8 -4l-8 4l8 4m5 -8l-8 4l8 4\" "
        "fill=\"none\" stroke=\"%s\" stroke-width=\"1.2\"/>\n",
        x + ksync__stub_length(label) - TIP_HALF_WIDTH, y, x, colour);
}

static void draw_step_of_model(painter *p, size_t index) {
    const ks_story *story = &p->msc->story;
    ks_told_step step = story->steps.at[index];
    const char *label = ksync__label_of_step(story, index);
    const char *colour = step.fails ? OFFENDING : ks_repeats(story, index) ? REPEATABLE : INK;
    ks_pixels x = x_of(p, step.process);
    ks_pixels y = p->layout.rows.at[index];
    if (!label)
        return;
    if (step.kind == KSYNC_STEP_LOSS) {
        draw_loss(p, x, y, colour, label);
        return;
    }
    if (step.kind == KSYNC_STEP_CRASH)
        draw_crash(p, index);
    if (step.kind == KSYNC_STEP_DUPLICATE)
        draw_duplicate(p, x, y, colour, label);
    else if (step.event == KSYNC_NONE)
        ksync__text_format(
            &p->text,
            "<circle class=\"%s\" cx=\"%lld\" cy=\"%lld\" r=\"%d\" fill=\"%s\" stroke=\"%s\"/>\n",
            ksync_step_kind_name(step.kind), x, y, step.kind == KSYNC_STEP_CRASH ? 5 : 3,
            step.kind == KSYNC_STEP_CRASH ? colour : "white", colour);
    bool has_arrow = step.kind == KSYNC_STEP_DUPLICATE || step.event != KSYNC_NONE;
    draw_text(p, x + KS_LABEL_INDENT, has_arrow ? y - 5 : y + 4, "start", colour, label);
}

static void draw_silent_steps(painter *p) {
    const ks_story *story = &p->msc->story;
    for (size_t i = 0; i < story->steps.count; i++) {
        ks_told_step step = story->steps.at[i];
        if (story->is_of_model) {
            draw_step_of_model(p, i);
            continue;
        }
        const char *colour = ks_turns_at(story, i) ? OFFENDING : INK;
        ks_pixels y = p->layout.rows.at[i];
        if (step.lost != KSYNC_NONE)
            draw_loss(p, x_of(p, step.process), y, colour, ks_told(story, step.lost));
        if (step.event == KSYNC_NONE)
            ksync__text_format(
                &p->text, "<circle cx=\"%lld\" cy=\"%lld\" r=\"3\" fill=\"%s\" stroke=\"%s\"/>\n",
                x_of(p, step.process), y, step.lost == KSYNC_NONE ? "white" : colour, colour);
    }
}

/* The bytes of `text` that fit in a line. It ends at a space if it can. */
static size_t line_size(const painter *p, ks_slice text) {
    size_t space = 0;
    size_t size = 0;
    for (ks_pixels width = MARGIN + MARGIN; size < text.size;) {
        char character[sizeof(uint32_t) + 1] = {0};
        size_t bytes =
            ksync__utf8_read((ks_slice){text.at + size, text.size - size}, &(uint32_t){0});
        memcpy(character, text.at + size, bytes);
        space = *character == ' ' ? size + 1 : space;
        if ((width += ksync__text_width(character)) > p->layout.width)
            return space ? space : size;
        size += bytes;
    }
    return size;
}

/* Sets the words in lines below `y`, which it moves on. They are drawn unless `drawn` is false. */
static void set_words(painter *p, ks_pixels *y, const char *colour, bool drawn) {
    p->text.failed |= p->words.failed;
    for (ks_slice rest = {p->words.bytes.at, p->words.bytes.count}; rest.size;) {
        size_t size = line_size(p, rest);
        *y += LEGEND_LINE;
        if (drawn)
            draw_slice(p, MARGIN, *y, "start", colour, (ks_slice){rest.at, size});
        rest = (ks_slice){rest.at + size, rest.size - size};
    }
    ks_text_clear(&p->words);
}

/* Gives the height of the caption. */
static ks_pixels caption(painter *p, bool drawn) {
    ks_pixels y = MARGIN / 2;
    if (!ks_is_told(&p->msc->story))
        return 0;
    ksync__text_add(&p->words, ks_told(&p->msc->story, p->msc->story.caption));
    set_words(p, &y, OFFENDING, drawn);
    return y + MARGIN / 2;
}

static void tell_end(painter *p, ks_pixels *y, bool drawn) {
    const ks_story *story = &p->msc->story;
    *y += ENDING_HEIGHT - MARGIN;
    for (size_t i = 0, lines = 0; i < story->endings.count && lines < MOST_LINES; i++) {
        ks_ending ending = story->endings.at[i];
        if (!x_of(p, ending.process) || !*ks_told(story, ending.remark))
            continue;
        ksync__text_format(&p->words, "%s %s", ks_line_name(p->msc, ending.process),
                           ks_name(&story->texts, ending.remark));
        if (ending.line)
            ksync__text_format(&p->words, " (line %u)", ending.line);
        set_words(p, y, ending.at_fault ? OFFENDING : INK, drawn);
        lines++;
    }
    for (size_t i = 0; i < story->leftovers.count && i < MOST_LINES; i++) {
        ksync__text_format(&p->words, "%s holds %s",
                           ks_name(&story->texts, story->leftovers.at[i].queue),
                           ks_name(&story->texts, story->leftovers.at[i].contents));
        set_words(p, y, INK, drawn);
    }
    for (size_t i = ks_first_heard(story, MOST_LINES); i < story->announcements.count; i++) {
        ks_announcement told = story->announcements.at[i];
        ksync__text_format(&p->words, "at step %u, %s announces %s", told.step + 1,
                           ks_line_name(p->msc, story->steps.at[told.step].process),
                           ks_name(&story->texts, told.name));
        set_words(p, y, INK, drawn);
    }
    *y += LEGEND_LINE / 2;
}

/* Gives the height of all that is below the caption. */
static ks_pixels legend(painter *p, bool drawn) {
    bool is_told = ks_is_told(&p->msc->story);
    const struct {
        bool shown;
        const char *colour, *text;
    } lines[] = {
        {p->layout.bands.size, FAINT, "band: a prime exchange, and its size"},
        {!p->msc->events.count && !p->has_loss, FAINT,
         is_told ? "no message is sent" : "the empty execution"},
        {is_told, FAINT, "rounded: the state that a process ends in"},
        {!is_told && !p->layout.cut.degree, FAINT, "cycle: cannot be cut into rounds"},
        {p->has_unmatched, FAINT, "dashed: sent but not received"},
        {p->has_loss, FAINT, "cross: sent and lost"},
        {p->has_silent, FAINT, "ring: a silent move"},
        {p->has_crash, FAINT, "bar: down after a crash"},
        {p->msc->story.is_of_fault && p->msc->story.turning_point != KSYNC_NONE, OFFENDING,
         "shaded: the step that makes the fault certain"},
        {(is_told && !p->msc->story.loop.end) || (p->marks & KSYNC_MARK_OFFENDING), OFFENDING,
         "red: what decides the answer"},
        {(p->marks & KSYNC_MARK_REPEATABLE) ||
             (p->msc->story.is_of_model && p->msc->story.loop.end),
         REPEATABLE, "blue: can be repeated without limit"},
    };
    ks_pixels y = bottom_of(p) + LEGEND_LINE / 2;
    if (is_told)
        tell_end(p, &y, drawn);
    for (size_t i = 0; i < KS_COUNT_OF(lines); i++) {
        y += lines[i].shown ? LEGEND_LINE : 0;
        if (lines[i].shown && drawn)
            draw_text(p, MARGIN, y, "start", lines[i].colour, lines[i].text);
    }
    return y + LEGEND_LINE / 2;
}

static void draw_chart(painter *p) {
    const ksync_msc *msc = p->msc;
    for (uint32_t i = 0; i < ks_event_count(msc); i++) {
        p->marks |= msc->events.at[i].marks;
        p->has_unmatched |= msc->events.at[i].partner == KSYNC_NONE;
    }
    for (size_t i = 0; i < msc->story.steps.count; i++) {
        ks_told_step step = msc->story.steps.at[i];
        p->has_loss |= step.lost != KSYNC_NONE;
        p->has_silent |= step.lost == KSYNC_NONE && step.event == KSYNC_NONE && !step.kind;
        p->has_crash |= step.kind == KSYNC_STEP_CRASH;
    }
    ks_pixels width = p->layout.width;
    ks_pixels height = caption(p, false) + legend(p, false);
    ksync__text_format(
        &p->text,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%lld\" height=\"%lld\" viewBox=\"0 0 "
        "%lld %lld\" font-family=\"monospace\" font-size=\"12\" xml:space=\"preserve\">\n"
        "<title>Message sequence chart</title>\n<rect width=\"%lld\" height=\"%lld\" "
        "fill=\"white\"/>\n",
        width, height, width, height, width, height);
    ks_pixels top = caption(p, true);
    if (top)
        ksync__text_format(&p->text, "<g transform=\"translate(0 %lld)\">\n", top);
    for (uint32_t factor = 0; factor < p->layout.bands.size; factor++)
        draw_band(p, factor);
    draw_rows(p);
    for (uint32_t process = 0; process < ks_line_count(msc); process++)
        if (x_of(p, process))
            draw_lifeline(p, process);
    for (uint32_t i = 0; !p->text.failed && i < ks_event_count(msc); i++)
        if (!msc->events.at[i].is_receive)
            draw_message(p, i);
    draw_silent_steps(p);
    for (size_t i = 0; i < msc->story.endings.count; i++)
        if (msc->story.endings.at[i].blocked != KSYNC_NONE)
            draw_block(p, &msc->story.endings.at[i]);
    (void)legend(p, true);
    ksync__text_add(&p->text, top ? "</g>\n</svg>\n" : "</svg>\n");
}

static ksync_status draw(const ksync_msc *msc, ks_budget *budget, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(msc && text);
    if (budget && !ksync__budget_affords(budget, (uint64_t)msc->events.count * LAYOUT_BYTES, 0))
        return budget->status != KSYNC_OK ? budget->status : KSYNC_ERROR_MEMORY_LIMIT;
    painter p = {.msc = msc, .text.budget = budget};
    if (ksync__lay_out_chart(msc, &p.layout))
        draw_chart(&p);
    else
        p.text.failed = true;
    ksync__chart_layout_release(&p.layout);
    ksync__text_release(&p.words);
    ksync__reveal(&p.text, "\\");
    return ksync__text_finish(&p.text, text);
}

ksync_status ksync_msc_to_svg(const ksync_msc *msc, char **text) {
    return draw(msc, NULL, text);
}

ksync_status ksync_msc_draw(const ksync_msc *msc, const ksync_options *options, char **text) {
    ks_budget budget;
    ksync__budget_start(&budget, options);
    return draw(msc, &budget, text);
}
