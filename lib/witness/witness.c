#include "witness/witness.h"

#include "chart/order.h"
#include "chart/script.h"
#include "network/capacities.h"
#include "witness/fields.h"
#include "witness/turning_point.h"

typedef struct {
    const ks_wiring *wiring;
    ks_path *moves;
    ks_subject subject;
    ksync_msc *chart;
    ks_replay *end;
    ks_bytes at_fault; /* by process, beside those of the subject */
    ks_text text;
    bool failed;
} teller;

/* Nobody sees a pick, so it moves up to just before its send, or else to the very end. */
static bool delay_picks(teller *t, const ks_path *path) {
    ks_path *moves = t->moves;
    ks_indices picks = {0};
    bool ok = KS_FILL(NULL, &picks, ks_process_count(t->wiring->system), KS_NONE_BYTE) &&
              KS_RESERVE(NULL, moves, path->count);
    moves->count = 0;
    for (size_t i = 0; ok && i < path->count; i++) {
        ks_step step = path->at[i];
        uint32_t *pick = &picks.at[t->wiring->moves.at[step.move].process];
        if (*pick != KSYNC_NONE)
            moves->at[moves->count++] = (ks_step){*pick, KS_STEP_PICK, step.marks};
        *pick = step.kind == KS_STEP_PICK ? step.move : KSYNC_NONE;
        if (step.kind != KS_STEP_PICK)
            moves->at[moves->count++] = step;
    }
    for (size_t p = 0; ok && p < picks.count; p++)
        if (picks.at[p] != KSYNC_NONE)
            moves->at[moves->count++] = (ks_step){picks.at[p], KS_STEP_PICK};
    KS_FREE(&picks);
    return ok;
}

static bool run(teller *t) {
    ks_script script = {0};
    ksync__msc_release(t->chart);
    bool ok = ksync__replay(t->end, t->moves) && ksync__script_add(&script, t->wiring, t->moves) &&
              ksync__script_chart(&script, 1, t->chart);
    for (uint32_t i = 0; ok && i < ks_event_count(t->chart); i++)
        t->chart->events.at[i].marks = script.steps.at[i].event.marks & KSYNC_MARK_REPEATABLE;
    ksync__script_release(&script);
    return ok;
}

static void mark_messages(teller *t) {
    bool only_first = t->subject.kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION;
    for (uint32_t queue = 0; queue < t->wiring->queues.count; queue++) {
        if (!ksync__is_queue_at_fault(t->end, t->subject, queue))
            continue;
        for (const ks_message *message = ks_first_message(t->end, queue); message;
             message = only_first ? NULL : ks_message_behind(t->end, message))
            t->chart->events.at[message->event].marks = KSYNC_MARK_OFFENDING;
    }
}

/*
 * Flags each process that refuses its mail, or has ended with some, and if nobody can move each
 * that hangs or has mail. It marks the messages that they leave unread.
 */
static bool blame_evident(teller *t, const ksync_options *options) {
    const ks_intern *names = &t->wiring->system->process_names;
    ks_bytes *at_fault = &t->at_fault;
    bool halted = true;
    if (!KS_FILL(NULL, at_fault, ks_process_count(t->wiring->system), 0))
        return false;
    for (uint32_t p = 0; p < at_fault->count; p++) {
        halted &= !ksync__has_sure_move(t->end, p);
        at_fault->at[p] = ksync__refuses_mail(t->end, p);
    }
    for (uint32_t queue = 0; queue < t->wiring->queues.count; queue++) {
        uint32_t owner = ks_owner_of(&t->wiring->queues.at[queue]);
        const ks_message *first = ks_first_message(t->end, queue);
        if (!first || owner == KSYNC_NONE ||
            !(at_fault->at[owner] || (!ks_excuses(options, ks_name(names, owner)) &&
                                      (halted || ks_has_ended(t->end, owner)))))
            continue;
        at_fault->at[owner] = true;
        t->chart->events.at[first->event].marks = KSYNC_MARK_OFFENDING;
    }
    for (uint32_t p = 0; halted && p < at_fault->count; p++)
        at_fault->at[p] |= !ks_is_at_rest(t->end, p);
    return true;
}

static bool mark_last_events(teller *t) {
    ksync_msc *chart = t->chart;
    ks_bytes seen = {0};
    bool ok = KS_FILL(NULL, &seen, ks_line_count(chart), 0);
    for (uint32_t i = ks_event_count(chart); ok && i--;) {
        uint32_t process = ks_event_process(&chart->events.at[i]);
        if (!seen.at[process] && ksync__is_at_fault(t->end, t->subject, process))
            chart->events.at[i].marks = KSYNC_MARK_OFFENDING;
        seen.at[process] = true;
    }
    KS_FREE(&seen);
    return ok;
}

/* Keeps the moves that the messages and the processes at fault depend on. */
static bool drop_needless_moves(teller *t) {
    const ksync_msc *chart = t->chart;
    ks_bytes needed = {0};
    ks_bytes lines = {0};
    mark_messages(t);
    bool ok = mark_last_events(t) && ksync__mark_causal_past(chart, &needed) &&
              KS_FILL(NULL, &lines, ks_line_count(chart), 0);
    for (uint32_t p = 0; ok && p < lines.count; p++)
        lines.at[p] = ksync__is_at_fault(t->end, t->subject, p);
    size_t kept = t->moves->count;
    for (size_t i = t->moves->count, event = chart->events.count; ok && i--;) {
        ks_step step = t->moves->at[i];
        uint8_t *line = &lines.at[t->wiring->moves.at[step.move].process];
        *line |= ks_is_event(t->wiring, step) && needed.at[--event];
        if (*line)
            t->moves->at[--kept] = step;
    }
    if (ok && kept) {
        t->moves->count -= kept;
        memmove(t->moves->at, t->moves->at + kept, t->moves->count * sizeof *t->moves->at);
    }
    KS_FREE(&needed);
    KS_FREE(&lines);
    return ok;
}

/* Moves the text under construction into the story. */
static uint32_t take_text(teller *t) {
    uint32_t index = ksync__text_intern(&t->text, &t->chart->story.texts);
    t->failed |= index == KSYNC_NONE;
    ks_text_clear(&t->text);
    return index;
}

static uint32_t tell_name(teller *t, const ks_intern *names, uint32_t name) {
    if (name == KSYNC_NONE)
        return KSYNC_NONE;
    ksync__text_add_slice(&t->text, ks_intern_slice(names, name));
    return take_text(t);
}

static void tell_steps(teller *t) {
    const ksync_system *system = t->wiring->system;
    ks_story *story = &t->chart->story;
    uint32_t events = 0;
    story->names_files = ks_intern_count(&system->files) > 1;
    uint32_t turning_point = story->is_of_fault ? story->turning_point : KSYNC_NONE;
    for (size_t i = 0; !t->failed && i < t->moves->count; i++) {
        ks_step step = t->moves->at[i];
        uint32_t number = (uint32_t)story->steps.count;
        if (i == turning_point)
            story->turning_point = number;
        if (step.kind == KS_STEP_PICK)
            continue;
        if (step.marks & KSYNC_MARK_REPEATABLE)
            story->loop = (ks_span){story->loop.end ? story->loop.first : number, number + 1};
        uint32_t index = t->wiring->moves.at[step.move].process;
        const ks_process *process = &system->processes.at[index];
        const ks_transition *move = ks_wired_transition(t->wiring, step.move);
        bool lost = step.kind == KS_STEP_LOSS;
        ks_told_step told = {index, tell_name(t, &process->states, move->target),
                             ks_is_event(t->wiring, step) ? events++ : KSYNC_NONE};
        told.lost = tell_name(t, &system->messages, lost ? move->channel_message : KSYNC_NONE);
        told.channel = lost ? move->channel : KSYNC_NONE;
        told.file = tell_name(t, &system->files, ks_place_of(process, move).file);
        told.line = move->line;
        told.action = tell_name(t, &system->remarks, move->remark - 1);
        told.changes =
            process->is_unfolded &&
                    ksync__list_changes(ks_name(&process->states, move->source),
                                        ks_name(&process->states, move->target), &t->text)
                ? take_text(t)
                : KSYNC_NONE;
        if (told.event != KSYNC_NONE && i >= turning_point && ks_turns_at(story, number))
            t->chart->events.at[told.event].marks = KSYNC_MARK_OFFENDING;
        t->failed |= !KS_PUSH(NULL, &story->steps, told);
    }
}

static void tell_block(teller *t, ks_ending *ending) {
    const ks_wiring *wiring = t->wiring;
    uint32_t send = ksync__blocked_send(t->end, ending->process);
    ending->blocked = ending->queue = KSYNC_NONE;
    if (send == KSYNC_NONE)
        return;
    ksync__text_add(&t->text, ks_message_name(wiring, send));
    ending->blocked = take_text(t);
    ending->receiver = ks_wired_transition(wiring, send)->peer;
    ksync__spell_queue(wiring, ks_queue_of(wiring, send), &t->text);
    ending->queue = take_text(t);
}

static void tell_end(teller *t) {
    const ksync_system *system = t->wiring->system;
    ks_story *story = &t->chart->story;
    uint32_t count = ks_process_count(system) -
                     (t->wiring->kind == KSYNC_QUEUES_CHANNELS ? system->added_count : 0);
    for (uint32_t p = 0; !t->failed && p < count; p++) {
        ks_ending ending = {p, tell_name(t, &system->processes.at[p].states, t->end->states.at[p])};
        ksync__describe_state(t->end, p, &t->text);
        ending.remark = take_text(t);
        ending.at_fault =
            ksync__is_at_fault(t->end, t->subject, p) || (t->at_fault.count && t->at_fault.at[p]);
        tell_block(t, &ending);
        ending.line = ks_line_of_state(&system->processes.at[p], t->end->states.at[p]);
        t->failed |= !KS_PUSH(NULL, &story->endings, ending);
    }
    for (uint32_t queue = 0; !t->failed && queue < t->wiring->queues.count; queue++) {
        ks_leftover leftover = {.length = ks_mail_length(&t->end->mail, queue)};
        if (!leftover.length)
            continue;
        ksync__name_queue(t->end, queue, &t->text);
        leftover.queue = take_text(t);
        ksync__list_contents(t->end, queue, &t->text);
        leftover.contents = take_text(t);
        t->failed |= !KS_PUSH(NULL, &story->leftovers, leftover);
    }
    if (t->subject.kind != KS_GROWTH && (!t->subject.target || t->subject.line))
        ksync__text_format(&t->text, "%s: ", ksync_fault_name(t->subject.kind));
    ksync__describe_subject(t->end, t->subject, &t->text);
    story->caption = take_text(t);
}

/* An execution with a loop shows only that. */
static bool mark_fault(teller *t, ks_narrator *narrator, const ks_question *group) {
    uint32_t process = t->subject.process;
    ks_escape escape = {t->subject.kind, ks_member_count(group)};
    if (process != KSYNC_NONE)
        escape = (ks_escape){escape.kind, group->partition->place.at[process],
                             t->end->states.at[process]};
    ksync_msc *chart = t->chart;
    for (size_t i = 0; i < t->moves->count; i++)
        if (t->moves->at[i].marks & KSYNC_MARK_REPEATABLE)
            return true;
    chart->story.is_of_fault = true;
    mark_messages(t);
    return blame_evident(t, narrator->budget->options) &&
           ksync__find_turning_point(narrator->budget, group, escape, t->moves, &narrator->effort,
                                     &chart->story.turning_point);
}

bool ksync__make_witness(ks_narrator *narrator, const ks_question *group, const ks_path *path,
                         ks_subject subject, ks_witness *witness) {
    teller t = {narrator->wiring, &narrator->moves, subject, &witness->chart, &narrator->end};
    t.end->wiring = t.wiring;
    bool is_bad_state = subject.kind == KSYNC_FAULT_BAD_STATE;
    /* A move that nothing depends on may still have made room. */
    bool is_local =
        !t.wiring->has_bounds &&
        (subject.target ? !ks_is_conditional(subject.target)
                        : is_bad_state || subject.kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION);
    bool ok = delay_picks(&t, path) && run(&t) &&
              (!is_local || (drop_needless_moves(&t) && run(&t))) &&
              (is_bad_state || subject.kind == KSYNC_FAULT_OFF_PROTOCOL
                   ? mark_last_events(&t)
                   : mark_fault(&t, narrator, group)) &&
              KS_APPEND(NULL, &witness->states, t.end->states.at, t.end->states.count);
    if (ok) {
        tell_steps(&t);
        tell_end(&t);
    }
    ksync__text_release(&t.text);
    KS_FREE(&t.at_fault);
    return ok && !t.failed;
}

void ksync__witness_release(ks_witness *witness) {
    ksync__msc_release(&witness->chart);
    KS_FREE(&witness->states);
}

void ksync__narrator_release(ks_narrator *narrator) {
    KS_FREE(&narrator->moves);
    ksync__replay_release(&narrator->end);
}
