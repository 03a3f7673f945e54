#include "write/report/execution.h"

/* Text leaves out the middle of a longer story, and bystanders past so many. */
enum {
    MOST_STEPS_SHOWN = 200,
    MOST_ENDINGS_SHOWN = 12,
    STATE_COLUMN = 44
};

static void store_event_fields(ks_page *page, const ksync_msc *msc, const ks_event *event) {
    ksync__json_string(page, "kind", event->is_receive ? "receive" : "send");
    ksync__json_string(page, "from", ks_line_name(msc, event->label.sender));
    ksync__json_string(page, "to", ks_line_name(msc, event->label.receiver));
    ksync__json_string(page, "message", ks_name(&msc->names.messages, event->label.message));
    if (event->channel)
        ksync__json_number(page, "channel", event->channel - 1);
    ks_json_flag(page, "offending", event->marks & KSYNC_MARK_OFFENDING);
    ks_json_flag(page, "repeatable", event->marks & KSYNC_MARK_REPEATABLE);
}

void ksync__store_events(ks_page *page, const char *key, const ksync_msc *execution) {
    ksync__json_open(page, key, '[');
    for (size_t i = 0; i < execution->events.count; i++) {
        ksync__json_open(page, NULL, '{');
        store_event_fields(page, execution, &execution->events.at[i]);
        ksync__json_close(page, '}');
    }
    ksync__json_close(page, ']');
}

static void store_message(ks_page *page, const ksync_msc *msc, ks_told_step step) {
    bool is_outgoing = ks_is_outgoing(step);
    ksync__json_string(page, "from", ks_line_name(msc, is_outgoing ? step.process : step.peer));
    ksync__json_string(page, "to", ks_line_name(msc, is_outgoing ? step.peer : step.process));
    ksync__json_string(page, "message", ks_told(&msc->story, step.message));
}

static void store_step_of_model(ks_page *page, const ksync_msc *msc, ks_told_step step) {
    if (step.event == KSYNC_NONE && step.message != KSYNC_NONE)
        store_message(page, msc, step);
    if (step.send != KSYNC_NONE)
        ksync__json_number(page, "sent_at", step.send);
    ks_json_flag(page, "overtakes", step.overtakes);
    ks_json_flag(page, "vanishes", step.vanishes);
    ks_json_flag(page, "fails", step.fails);
}

static void store_step(ks_page *page, const ksync_msc *msc, size_t index) {
    const ks_story *story = &msc->story;
    ks_told_step step = story->steps.at[index];
    ksync__json_open(page, NULL, '{');
    if (step.event != KSYNC_NONE) {
        store_event_fields(page, msc, &msc->events.at[step.event]);
    } else {
        ksync__json_string(page, "kind", step.kind ? ksync_step_kind_name(step.kind) : "silent");
        ks_json_flag(page, "offending", ks_turns_at(story, index) || step.fails);
        ks_json_flag(page, "repeatable", ks_repeats(story, index));
    }
    ks_json_flag(page, "turning_point", ks_turns_at(story, index));
    if (story->is_of_model) {
        store_step_of_model(page, msc, step);
    } else if (step.lost != KSYNC_NONE) {
        ksync__json_string(page, "lost", ks_told(story, step.lost));
        ksync__json_number(page, "channel", step.channel);
    }
    ksync__json_string(page, "process", ks_line_name(msc, step.process));
    ksync__json_string(page, "state", ks_name(&story->texts, step.state));
    if (step.action != KSYNC_NONE)
        ksync__json_string(page, "action", ks_told(story, step.action));
    if (step.changes != KSYNC_NONE)
        ksync__json_string(page, "changes", ks_told(story, step.changes));
    ksync__json_string(page, "file", ks_told(story, step.file));
    ks_json_number_if(page, "line", step.line, step.line);
    ksync__json_close(page, '}');
}

static void store_endings(ks_page *page, const ksync_msc *msc) {
    const ks_story *story = &msc->story;
    ksync__json_open(page, "at_fault", '[');
    for (size_t i = 0; i < story->endings.count; i++)
        if (story->endings.at[i].at_fault)
            ksync__json_string(page, NULL, ks_line_name(msc, story->endings.at[i].process));
    ksync__json_close(page, ']');
    ksync__json_open(page, "state_lines", '{');
    for (size_t i = 0; i < story->endings.count; i++)
        if (story->endings.at[i].line)
            ksync__json_number(page, ks_line_name(msc, story->endings.at[i].process),
                               story->endings.at[i].line);
    ksync__json_close(page, '}');
    ksync__json_open(page, "blocked", '[');
    for (size_t i = 0; i < story->endings.count; i++) {
        ks_ending ending = story->endings.at[i];
        if (ending.blocked == KSYNC_NONE)
            continue;
        ksync__json_open(page, NULL, '{');
        ksync__json_string(page, "process", ks_line_name(msc, ending.process));
        ksync__json_string(page, "message", ks_told(story, ending.blocked));
        ksync__json_string(page, "queue", ks_told(story, ending.queue));
        ksync__json_close(page, '}');
    }
    ksync__json_close(page, ']');
}

static void store_story_of_model(ks_page *page, const ksync_msc *msc) {
    const ks_story *story = &msc->story;
    ksync__json_open(page, "remarks", '{');
    for (size_t i = 0; i < story->endings.count; i++)
        ksync__json_string(page, ks_line_name(msc, story->endings.at[i].process),
                           ks_told(story, story->endings.at[i].remark));
    ksync__json_close(page, '}');
    ksync__json_open(page, "announcements", '[');
    for (size_t i = 0; i < story->announcements.count; i++) {
        ks_announcement told = story->announcements.at[i];
        ksync__json_open(page, NULL, '{');
        ksync__json_number(page, "step", told.step);
        ksync__json_string(page, "process", ks_line_name(msc, story->steps.at[told.step].process));
        ksync__json_string(page, "event", ks_told(story, told.name));
        ksync__json_close(page, '}');
    }
    ksync__json_close(page, ']');
}

void ksync__store_execution(ks_page *page, const ksync_msc *execution) {
    if (execution)
        ksync__store_events(page, "witness", execution);
    else
        ksync__json_string(page, "witness", NULL);
    if (!execution || !ks_is_told(&execution->story))
        return;
    ksync__json_open(page, "steps", '[');
    for (size_t i = 0; i < execution->story.steps.count; i++)
        store_step(page, execution, i);
    ksync__json_close(page, ']');
    store_endings(page, execution);
    if (execution->story.is_of_model)
        store_story_of_model(page, execution);
}

static void list_event(ks_text *text, const ksync_msc *msc, const ks_event *event) {
    ksync__text_format(text, "%s %s %s ", ks_line_name(msc, ks_event_process(event)),
                       event->is_receive ? "receives" : "sends",
                       ks_name(&msc->names.messages, event->label.message));
    if (event->channel)
        ksync__text_format(text, "on channel %u", event->channel - 1);
    else
        ksync__text_format(
            text, "%s %s", event->is_receive ? "from" : "to",
            ks_line_name(msc, event->is_receive ? event->label.sender : event->label.receiver));
}

static char sign_of(uint8_t marks) {
    return (char)(marks & KSYNC_MARK_REPEATABLE ? '+' : marks ? '*' : ' ');
}

static char sign_of_step(const ksync_msc *msc, size_t index) {
    ks_told_step step = msc->story.steps.at[index];
    uint32_t event = step.event;
    if (step.fails)
        return '*';
    if (step.kind == KSYNC_STEP_SEND && msc->events.at[event].partner == KSYNC_NONE &&
        msc->events.at[event].marks & KSYNC_MARK_OFFENDING)
        return '!';
    char sign = sign_of(ks_repeats(&msc->story, index) ? KSYNC_MARK_REPEATABLE
                        : event == KSYNC_NONE          ? 0
                                                       : msc->events.at[event].marks);
    return (char)(ks_turns_at(&msc->story, index)         ? '*'
                  : sign == '*' && msc->story.is_of_fault ? '!'
                                                          : sign);
}

bool ksync__marks_unread_mail(const ksync_msc *execution) {
    for (size_t i = 0; i < execution->story.steps.count; i++)
        if (sign_of_step(execution, i) == '!')
            return true;
    return false;
}

static void list_step(ks_page *page, const ksync_msc *msc, uint32_t index) {
    const ks_story *story = &msc->story;
    ks_told_step step = story->steps.at[index];
    ks_text *text = &page->text;
    size_t start = text->bytes.count;
    ksync__text_format(text, "  %c %3u  ", sign_of_step(msc, index), index + 1);
    if (step.event != KSYNC_NONE)
        list_event(text, msc, &msc->events.at[step.event]);
    else if (step.lost != KSYNC_NONE && !story->is_of_model)
        ksync__text_format(text, "%s sends %s on channel %u, which loses it",
                           ks_line_name(msc, step.process), ks_told(story, step.lost),
                           step.channel);
    else
        ksync__text_format(text, "%s %s", ks_line_name(msc, step.process),
                           step.action == KSYNC_NONE ? "moves silently"
                                                     : ks_told(story, step.action));
    if (story->is_of_model && step.aside != KSYNC_NONE)
        ksync__text_add(text, ks_told(story, step.aside));
    size_t used = text->bytes.count - start;
    const char *effect = ks_told(story, step.changes == KSYNC_NONE ? step.state : step.changes);
    bool is_bare = story->is_of_model && !*effect && !step.line;
    ksync__say(page, "%*s%s%s", used < STATE_COLUMN && !is_bare ? (int)(STATE_COLUMN - used) : 0,
               "", *effect ? "  -> " : "", effect);
    if (step.line && story->names_files && step.file != KSYNC_NONE)
        ksync__say(page, "  (%s:%u)", ks_told(story, step.file), step.line);
    else if (step.line)
        ksync__say(page, "  (line %u)", step.line);
    ksync__say(page, "\n");
}

/* The step that makes a fault certain is shown wherever it is. */
void ksync__list_steps(ks_page *page, const ksync_msc *msc) {
    const ks_story *story = &msc->story;
    uint32_t count = (uint32_t)story->steps.count;
    uint32_t skipped = 0;
    if (!count)
        ksync__say(page, "  (no steps: it is so from the start)\n");
    for (uint32_t i = 0; i < count; i++) {
        if (i >= MOST_STEPS_SHOWN / 2 && i + MOST_STEPS_SHOWN / 2 < count &&
            !ks_turns_at(story, i)) {
            skipped++;
            continue;
        }
        if (skipped)
            ksync__say(page, "         ... %u more steps, which %s lists\n", skipped,
                       story->is_of_model ? "the JSON report" : "--json");
        skipped = 0;
        list_step(page, msc, i);
    }
}

static void list_end(ks_page *page, const ksync_msc *msc) {
    const ks_story *story = &msc->story;
    size_t shown = 0;
    ksync__say(page, "Then:\n");
    for (size_t i = 0; i < story->endings.count && shown < MOST_ENDINGS_SHOWN; i++) {
        ks_ending ending = story->endings.at[i];
        const char *remark = ks_name(&story->texts, ending.remark);
        if (!ending.at_fault && story->endings.count > MOST_ENDINGS_SHOWN)
            continue;
        ksync__say(page, "  %c %s is in state %s", ending.at_fault ? '*' : ' ',
                   ks_line_name(msc, ending.process), ks_name(&story->texts, ending.state));
        if (ending.line)
            ksync__say(page, " (line %u)", ending.line);
        ksync__say(page, "%s%s\n", *remark ? " and " : "", remark);
        shown++;
    }
    if (shown < story->endings.count)
        ksync__say(page, "    ... and %zu more processes\n", story->endings.count - shown);
    for (size_t i = 0; i < story->leftovers.count && i < MOST_ENDINGS_SHOWN; i++)
        ksync__say(page, "    %s holds %s\n", ks_name(&story->texts, story->leftovers.at[i].queue),
                   ks_name(&story->texts, story->leftovers.at[i].contents));
    if (story->leftovers.count > MOST_ENDINGS_SHOWN)
        ksync__say(page, "    ... and %zu more queues hold messages\n",
                   story->leftovers.count - MOST_ENDINGS_SHOWN);
}

static void list_announcements(ks_page *page, const ksync_msc *msc) {
    const ks_story *story = &msc->story;
    size_t count = story->announcements.count;
    size_t first = ks_first_heard(story, MOST_STEPS_SHOWN);
    ksync__say(page, count ? "The monitor heard, by step:\n" : "The monitor heard nothing.\n");
    if (first)
        ksync__say(page, "         ... %zu earlier events, which the JSON report lists\n", first);
    for (size_t i = first; i < count; i++) {
        ks_announcement told = story->announcements.at[i];
        ksync__say(page, "    %3u  %s: %s\n", told.step + 1,
                   ks_line_name(msc, story->steps.at[told.step].process),
                   ks_name(&story->texts, told.name));
    }
}

void ksync__list_execution(ks_page *page, const ksync_msc *execution) {
    if (ks_is_told(&execution->story)) {
        ksync__list_steps(page, execution);
        list_end(page, execution);
        if (execution->story.is_of_monitor)
            list_announcements(page, execution);
        return;
    }
    if (!execution->events.count)
        ksync__say(page, "  (no messages)\n");
    for (uint32_t i = 0; i < ks_event_count(execution); i++) {
        const ks_event *event = &execution->events.at[i];
        ksync__say(page, "  %c %3u  ", sign_of(event->marks), i + 1);
        list_event(&page->text, execution, event);
        ksync__say(page, "%s\n", event->partner == KSYNC_NONE ? " (not received)" : "");
    }
}
