/*
 * A chart as a sequence diagram for Mermaid. Its arrows cannot slope, so each is drawn where it is
 * sent, and a message that is taken later gets a note there. Rows have the numbers of the steps.
 */
#include "chart/msc.h"
#include "support/text.h"
#include "support/utf8.h"

enum {
    MOST_LEFTOVERS = 24,
    PILCROW = 0xb6, /* with the next, Mermaid marks entities while it parses */
    FL_LIGATURE = 0xfb02
};

typedef struct {
    const ksync_msc *msc;
    ks_text text;
    ks_bytes is_drawn;    /* by process */
    uint32_t first, last; /* of those */
} writer;

static bool is_plain(uint32_t code) {
    return code > '~'
               ? code != PILCROW && code != FL_LIGATURE
               : (code >= '0' && code <= '9') || ((code | ' ') >= 'a' && (code | ' ') <= 'z') ||
                     strchr(" _-.,()+=!?'/", (int)code);
}

/* All that could be syntax or markup becomes an entity, and so does a space that would be trimmed.
 */
static void add_words(writer *w, const char *words) {
    for (ks_slice rest = ks_slice_of(words); rest.size;) {
        uint32_t code = 0;
        size_t size = ksync__utf8_read(rest, &code);
        size += !size;
        if (is_plain(code) &&
            !(ksync__space_size(rest.at) && (rest.at == words || size == rest.size)))
            ksync__text_add_slice(&w->text, (ks_slice){rest.at, size});
        else
            ksync__text_format(&w->text, "#%u;", code);
        rest = (ks_slice){rest.at + size, rest.size - size};
    }
}

static void add_line(writer *w, const char *words, const char *rest) {
    add_words(w, words);
    ksync__text_format(&w->text, "%s\n", rest);
}

static const char *name_of(const writer *w, uint32_t process) {
    return ks_name(&w->msc->names.processes, process);
}

static bool declare_participants(writer *w) {
    const ksync_msc *msc = w->msc;
    if (!KS_FILL(NULL, &w->is_drawn, ks_line_count(msc), !msc->events.count))
        return false;
    for (size_t i = 0; i < msc->events.count; i++)
        w->is_drawn.at[msc->events.at[i].label.sender] =
            w->is_drawn.at[msc->events.at[i].label.receiver] = true;
    for (size_t i = 0; i < msc->story.steps.count; i++)
        w->is_drawn.at[msc->story.steps.at[i].process] = true;
    for (size_t i = 0; i < msc->story.endings.count; i++) {
        ks_ending ending = msc->story.endings.at[i];
        w->is_drawn.at[ending.process] |= ending.at_fault || ending.blocked != KSYNC_NONE;
    }
    w->first = KSYNC_NONE;
    for (uint32_t process = 0; process < w->is_drawn.count; process++) {
        if (!w->is_drawn.at[process])
            continue;
        w->first = w->first == KSYNC_NONE ? process : w->first;
        w->last = process;
        ksync__text_format(&w->text, "    participant p%u as ", process);
        add_line(w, name_of(w, process), "");
    }
    return true;
}

static void begin_note(writer *w, uint32_t process) {
    ksync__text_format(&w->text, "    Note over p%u: ", process);
}

static void begin_wide_note(writer *w) {
    if (w->first == w->last)
        begin_note(w, w->first);
    else
        ksync__text_format(&w->text, "    Note over p%u,p%u: ", w->first, w->last);
}

static void write_event(writer *w, uint32_t index, size_t row, bool with_receive) {
    const ks_event *event = &w->msc->events.at[index];
    const char *message = ks_name(&w->msc->names.messages, event->label.message);
    if (event->is_receive) {
        begin_note(w, event->label.receiver);
        ksync__text_format(&w->text, "%zu. takes ", row + 1);
        add_words(w, message);
        ksync__text_add(&w->text, " from ");
        add_line(w, name_of(w, event->label.sender), "");
        return;
    }
    bool is_matched = event->partner != KSYNC_NONE;
    ksync__text_format(&w->text, "    p%u%sp%u: %zu", event->label.sender,
                       with_receive ? "->>"
                       : is_matched ? "-)"
                                    : "--)",
                       event->label.receiver, row + 1);
    if (with_receive)
        ksync__text_format(&w->text, ",%zu", row + 2);
    ksync__text_add(&w->text, ". ");
    add_line(w, message, is_matched ? "" : " (not received)");
}

static void write_silent_step(writer *w, size_t row) {
    const ks_story *story = &w->msc->story;
    ks_told_step step = story->steps.at[row];
    begin_note(w, step.process);
    ksync__text_format(&w->text, "%zu. %s", row + 1, step.lost == KSYNC_NONE ? "" : "sends ");
    if (step.lost != KSYNC_NONE)
        add_line(w, ks_told(story, step.lost), ", which is lost");
    else
        add_line(w, step.action == KSYNC_NONE ? "moves silently" : ks_told(story, step.action), "");
}

/* A row is a step of the story, or else an event. */
static size_t row_count(const ksync_msc *msc) {
    return ks_is_told(&msc->story) ? msc->story.steps.count : msc->events.count;
}

static uint32_t event_in(const ksync_msc *msc, size_t row) {
    return row >= row_count(msc)     ? KSYNC_NONE
           : ks_is_told(&msc->story) ? msc->story.steps.at[row].event
                                     : (uint32_t)row;
}

/* As in the SVG: blue can be repeated, and red decides the answer. Both suit a dark page too. */
static const char *shade_of(const ksync_msc *msc, size_t row) {
    uint32_t event = event_in(msc, row);
    uint8_t marks = event == KSYNC_NONE ? 0 : msc->events.at[event].marks;
    bool decides = msc->story.is_of_fault ? ks_turns_at(&msc->story, row) : marks != 0;
    return ks_repeats(&msc->story, row) || (marks & KSYNC_MARK_REPEATABLE) ? "21, 101, 192"
           : decides                                                       ? "198, 40, 40"
                                                                           : NULL;
}

static void change_shade(writer *w, const char *from, const char *to) {
    if (from && from != to)
        ksync__text_add(&w->text, "    end\n");
    if (to && from != to)
        ksync__text_format(&w->text, "    rect rgba(%s, 0.15)\n", to);
}

static void write_rows(writer *w) {
    const ksync_msc *msc = w->msc;
    const char *shade = NULL;
    for (size_t row = 0; row < row_count(msc) && !w->text.failed; row++) {
        uint32_t event = event_in(msc, row);
        change_shade(w, shade, shade_of(msc, row));
        shade = shade_of(msc, row);
        if (event == KSYNC_NONE) {
            write_silent_step(w, row);
            continue;
        }
        uint32_t next = event_in(msc, row + 1);
        bool with_receive = next != KSYNC_NONE && next == msc->events.at[event].partner &&
                            shade == shade_of(msc, row + 1);
        write_event(w, event, row, with_receive);
        row += with_receive;
    }
    change_shade(w, shade, NULL);
}

static void write_end(writer *w) {
    const ks_story *story = &w->msc->story;
    for (size_t i = 0; i < story->endings.count; i++) {
        ks_ending ending = story->endings.at[i];
        if (!w->is_drawn.at[ending.process])
            continue;
        begin_note(w, ending.process);
        ksync__text_add(&w->text, "in state ");
        add_words(w, ks_told(story, ending.state));
        ksync__text_add(&w->text, *ks_told(story, ending.remark) ? ", " : "");
        add_line(w, ks_told(story, ending.remark), "");
    }
    for (size_t i = 0; i < story->leftovers.count && i < MOST_LEFTOVERS; i++) {
        begin_wide_note(w);
        add_words(w, ks_told(story, story->leftovers.at[i].queue));
        ksync__text_add(&w->text, " holds ");
        add_line(w, ks_told(story, story->leftovers.at[i].contents), "");
    }
}

ksync_status ksync_msc_to_mermaid(const ksync_msc *msc, const ksync_options *options, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(msc && text);
    ks_budget budget;
    ksync__budget_start(&budget, options);
    writer w = {msc, {.budget = &budget}};
    ksync__text_add(&w.text, "sequenceDiagram\n");
    if (ks_is_told(&msc->story) && *ks_told(&msc->story, msc->story.caption)) {
        ksync__text_add(&w.text, "    title ");
        add_line(&w, ks_told(&msc->story, msc->story.caption), "");
    }
    if (declare_participants(&w)) {
        write_rows(&w);
        write_end(&w);
    } else {
        w.text.failed = true;
    }
    KS_RELEASE(NULL, &w.is_drawn);
    ksync__reveal(&w.text, "#92;");
    return ksync__text_finish(&w.text, text);
}
