/*
 * A chart as a sequence diagram for Mermaid. Its arrows cannot slope, so each is drawn where it is
 * sent, and a message that is taken later gets a note there. Rows have the numbers of the steps.
 * One that is too long for Mermaid is written again with less and less detail.
 */
#include "chart/msc.h"
#include "support/text.h"
#include "support/utf8.h"

enum {
    MOST_CHARACTERS = 50000, /* Mermaid's maxTextSize */
    FIRST_DETAIL = 2048,
    LEAST_LETTERS = 64, /* of a name that is cut */
    MOST_LEFTOVERS = 24,
    TITLE_WIDTH = 24, /* in letters; both fit over two participants */
    CAPTION_WIDTH = 32,
    AWAITS_ROW = 2, /* in `is_drawn`, until the last row of the process is kept */
    PILCROW = 0xb6, /* with the next, Mermaid marks entities while it parses */
    FL_LIGATURE = 0xfb02
};

#define WHOLE (SIZE_MAX / 2)

typedef struct {
    const ksync_msc *msc;
    ks_text text;
    size_t detail;                     /* how many to keep of each sort of thing; WHOLE keeps all */
    ks_bytes is_kept;                  /* by row */
    ks_bytes is_drawn;                 /* by process */
    uint32_t first, last, drawn_count; /* of those */
} writer;

static bool is_plain(uint32_t code) {
    return code > '~'
               ? code != PILCROW && code != FL_LIGATURE
               : (code >= '0' && code <= '9') || ((code | ' ') >= 'a' && (code | ' ') <= 'z') ||
                     strchr(" _-.,()+=!?'/", (int)code);
}

/* All that could be syntax or markup becomes an entity, and so does a space that would be trimmed.
 */
static void add_slice(writer *w, ks_slice words) {
    size_t letters = 0;
    for (ks_slice rest = words; rest.size;) {
        uint32_t code = 0;
        size_t size = ksync__utf8_read(rest, &code);
        size += !size;
        if (letters++ == LEAST_LETTERS + w->detail) {
            ksync__text_add(&w->text, "...");
            return;
        }
        if (is_plain(code) &&
            !(ksync__space_size(rest.at) && (rest.at == words.at || size == rest.size)))
            ksync__text_add_slice(&w->text, (ks_slice){rest.at, size});
        else
            ksync__text_format(&w->text, "#%u;", code);
        rest = (ks_slice){rest.at + size, rest.size - size};
    }
}

static void add_words(writer *w, const char *words) {
    add_slice(w, ks_slice_of(words));
}

static void add_line(writer *w, const char *words, const char *rest) {
    add_words(w, words);
    ksync__text_format(&w->text, "%s\n", rest);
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

/* The other end of a lost message or a duplicate, or KSYNC_NONE. */
static uint32_t far_end_in(const ksync_msc *msc, size_t row) {
    ksync_step_kind kind = msc->story.is_of_model ? msc->story.steps.at[row].kind : KSYNC_STEP_MOVE;
    return kind == KSYNC_STEP_LOSS || kind == KSYNC_STEP_DUPLICATE ? msc->story.steps.at[row].peer
                                                                   : KSYNC_NONE;
}

/* The words that follow those for the event of a row. */
static const char *aside_in(const ksync_msc *msc, size_t row) {
    uint32_t aside = msc->story.is_of_model ? msc->story.steps.at[row].aside : KSYNC_NONE;
    return aside == KSYNC_NONE ? "" : ks_told(&msc->story, aside);
}

static uint8_t marks_in(const ksync_msc *msc, size_t row) {
    return event_in(msc, row) == KSYNC_NONE ? 0 : msc->events.at[event_in(msc, row)].marks;
}

static uint32_t actor_in(const ksync_msc *msc, size_t row) {
    if (ks_is_told(&msc->story))
        return msc->story.steps.at[row].process;
    return ks_event_process(&msc->events.at[row]);
}

/* Keeps the start, the end, the turning point with what is around it, the first rows that have each
 * mark, and the last row of each process that is drawn so far. */
static void choose_rows(writer *w) {
    const ksync_msc *msc = w->msc;
    size_t count = row_count(msc);
    size_t near = w->detail / 4;
    size_t turn = msc->story.is_of_fault ? msc->story.turning_point : KSYNC_NONE;
    size_t offending = 0;
    size_t repeatable = 0;
    for (size_t row = 0; row < count; row++) {
        bool offends = (marks_in(msc, row) & KSYNC_MARK_OFFENDING) && offending++ < w->detail;
        bool repeats =
            (ks_repeats(&msc->story, row) || (marks_in(msc, row) & KSYNC_MARK_REPEATABLE)) &&
            repeatable++ < w->detail;
        w->is_kept.at[row] = offends || repeats || row < near || count - row <= w->detail ||
                             (row < turn ? turn - row : row - turn) <= near;
    }
    for (size_t row = count; row--;) {
        uint8_t *is_drawn = &w->is_drawn.at[actor_in(msc, row)];
        w->is_kept.at[row] |= *is_drawn == AWAITS_ROW;
        *is_drawn = *is_drawn != 0;
    }
}

static bool choose(writer *w) {
    const ksync_msc *msc = w->msc;
    if (!KS_FILL(NULL, &w->is_drawn, ks_line_count(msc),
                 !msc->events.count && w->detail == WHOLE) ||
        !KS_FILL(NULL, &w->is_kept, row_count(msc), 0))
        return false;
    for (size_t i = 0, count = 0; i < msc->story.endings.count; i++) {
        ks_ending ending = msc->story.endings.at[i];
        if ((ending.at_fault || ending.blocked != KSYNC_NONE) && count++ < w->detail)
            w->is_drawn.at[ending.process] = AWAITS_ROW;
    }
    choose_rows(w);
    for (size_t row = 0; row < row_count(msc); row++) {
        uint32_t event = event_in(msc, row);
        w->is_drawn.at[actor_in(msc, row)] |= w->is_kept.at[row];
        if (w->is_kept.at[row] && far_end_in(msc, row) != KSYNC_NONE)
            w->is_drawn.at[far_end_in(msc, row)] = true;
        if (w->is_kept.at[row] && event != KSYNC_NONE)
            w->is_drawn.at[msc->events.at[event].label.sender] =
                w->is_drawn.at[msc->events.at[event].label.receiver] = true;
    }
    return true;
}

static void declare_participants(writer *w) {
    w->drawn_count = 0;
    for (uint32_t process = 0; process < w->is_drawn.count; process++) {
        if (!w->is_drawn.at[process])
            continue;
        w->first = w->drawn_count++ ? w->first : process;
        w->last = process;
        ksync__text_format(&w->text, "    participant p%u as ", process);
        add_line(w, ks_line_name(w->msc, process), "");
    }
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
        add_line(w, ks_line_name(w->msc, event->label.sender), aside_in(w->msc, row));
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
    add_line(w, message,
             !is_matched    ? " (not received)"
             : with_receive ? aside_in(w->msc, row + 1)
                            : "");
}

static void write_silent_step(writer *w, size_t row) {
    const ks_story *story = &w->msc->story;
    ks_told_step step = story->steps.at[row];
    if (far_end_in(w->msc, row) != KSYNC_NONE) {
        bool is_lost = step.kind == KSYNC_STEP_LOSS;
        ksync__text_format(&w->text, "    p%u%sp%u: %zu. ", is_lost ? step.process : step.peer,
                           is_lost ? "--x" : "-->>", is_lost ? step.peer : step.process, row + 1);
        add_line(w, ks_told(story, step.message), is_lost ? " (lost)" : " (duplicate)");
        return;
    }
    begin_note(w, step.process);
    ksync__text_format(&w->text, "%zu. %s", row + 1, step.lost == KSYNC_NONE ? "" : "sends ");
    if (step.lost != KSYNC_NONE)
        add_line(w, ks_told(story, step.lost), ", which is lost");
    else
        add_line(w, step.action == KSYNC_NONE ? "moves silently" : ks_told(story, step.action), "");
}

/* As in the SVG: blue can be repeated, and red decides the answer. Both suit a dark page too. */
static const char *shade_of(const ksync_msc *msc, size_t row) {
    uint8_t marks = marks_in(msc, row);
    bool decides = msc->story.is_of_fault ? ks_turns_at(&msc->story, row) : marks != 0;
    decides |= msc->story.is_of_model && msc->story.steps.at[row].fails;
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

/* Gives the last row of those that are left out. */
static size_t write_gap(writer *w, size_t first) {
    size_t last = first;
    while (last + 1 < w->is_kept.count && !w->is_kept.at[last + 1])
        last++;
    begin_wide_note(w);
    ksync__text_format(&w->text,
                       last > first ? "steps %zu to %zu are left out\n" : "step %zu is left out\n",
                       first + 1, last + 1);
    return last;
}

static bool fits(const writer *w) {
    return w->text.bytes.count <= MOST_CHARACTERS;
}

static void write_rows(writer *w) {
    const ksync_msc *msc = w->msc;
    const char *shade = NULL;
    for (size_t row = 0; row < row_count(msc) && !w->text.failed && fits(w); row++) {
        uint32_t event = event_in(msc, row);
        const char *own = w->is_kept.at[row] ? shade_of(msc, row) : NULL;
        change_shade(w, shade, own);
        shade = own;
        if (msc->story.is_of_model && msc->story.loop.end && row == msc->story.loop.first) {
            begin_wide_note(w);
            ksync__text_format(&w->text, "from step %zu on, this repeats for ever\n", row + 1);
        }
        if (!w->is_kept.at[row]) {
            row = write_gap(w, row);
            continue;
        }
        if (event == KSYNC_NONE) {
            write_silent_step(w, row);
            continue;
        }
        uint32_t next = event_in(msc, row + 1);
        bool with_receive = next != KSYNC_NONE && next == msc->events.at[event].partner &&
                            w->is_kept.at[row + 1] && shade == shade_of(msc, row + 1);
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
    for (size_t i = 0; i < story->leftovers.count && i < MOST_LEFTOVERS && i < w->detail; i++) {
        begin_wide_note(w);
        add_words(w, ks_told(story, story->leftovers.at[i].queue));
        ksync__text_add(&w->text, " holds ");
        add_line(w, ks_told(story, story->leftovers.at[i].contents), "");
    }
    for (size_t i = ks_first_heard(story, w->detail); i < story->announcements.count; i++) {
        ks_announcement told = story->announcements.at[i];
        begin_wide_note(w);
        ksync__text_format(&w->text, "at step %u, ", told.step + 1);
        add_words(w, ks_line_name(w->msc, story->steps.at[told.step].process));
        ksync__text_add(&w->text, " announces ");
        add_line(w, ks_told(story, told.name), "");
    }
}

/* Mermaid never breaks a title, and cuts it off at the edge. So only the kind of fault is one. This
 * gives the rest of the caption. */
static const char *write_title(writer *w, const char *caption) {
    const char *colon = strstr(caption, ": ");
    if (!colon || colon == caption || colon - caption > TITLE_WIDTH)
        return caption;
    ksync__text_add(&w->text, "    title ");
    add_slice(w, (ks_slice){caption, (size_t)(colon - caption)});
    ksync__text_add(&w->text, "\n");
    return colon + strlen(": ");
}

/* Mermaid's own wrapping could break an entity in two. */
static void write_wrapped(writer *w, const char *rest) {
    size_t width = (size_t)CAPTION_WIDTH * (w->drawn_count > 3 ? 2 : 1);
    if (!*rest || !w->drawn_count)
        return;
    begin_wide_note(w);
    for (size_t lines = 0; *rest && lines < w->detail; lines++) {
        size_t size = 1 + strcspn(rest + 1, " ");
        while (rest[size] && size + 1 + strcspn(rest + size + 1, " ") <= width)
            size += 1 + strcspn(rest + size + 1, " ");
        ksync__text_add(&w->text, lines ? "<br/>" : "");
        add_slice(w, (ks_slice){rest, size});
        rest += size + (rest[size] == ' ');
    }
    ksync__text_add(&w->text, *rest ? " ...\n" : "\n");
}

static void write_diagram(writer *w) {
    const ks_story *story = &w->msc->story;
    bool is_whole = w->detail == WHOLE;
    ks_text_clear(&w->text);
    ksync__text_format(&w->text, "sequenceDiagram\n%s", is_whole ? "" : "    %% shortened\n");
    const char *caption = write_title(w, ks_is_told(story) ? ks_told(story, story->caption) : "");
    declare_participants(w);
    write_wrapped(w, caption);
    if (!is_whole && w->drawn_count) {
        begin_wide_note(w);
        ksync__text_format(&w->text, "shortened to fit Mermaid,<br/>with %u of %zu processes\n",
                           w->drawn_count, w->is_drawn.count);
    }
    write_rows(w);
    write_end(w);
    ksync__reveal(&w->text, "#92;");
}

ksync_status ksync_msc_to_mermaid(const ksync_msc *msc, const ksync_options *options, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(msc && text);
    ks_budget budget;
    ksync__budget_start(&budget, options);
    writer w = {msc, {.budget = &budget}, WHOLE};
    do {
        w.text.failed |= !choose(&w);
        if (!w.text.failed)
            write_diagram(&w);
        w.detail = w.detail == WHOLE ? FIRST_DETAIL : w.detail * 3 / 4;
    } while (!w.text.failed && !fits(&w) && w.detail);
    KS_FREE(&w.is_kept);
    KS_FREE(&w.is_drawn);
    return ksync__text_finish(&w.text, text);
}
