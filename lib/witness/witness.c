#include "witness/witness.h"

#include "chart/order.h"
#include "network/capacities.h"
#include "witness/blame.h"
#include "witness/fields.h"
#include "witness/turning_point.h"

typedef struct {
    const ks_wiring *wiring;
    ks_path *moves;
    ks_subject subject;
    ks_witness witness;
    ks_ending_place end;
    ks_bytes at_fault; /* by process, beside those of the subject */
    ks_text text;
    bool failed;
} teller;

/* Nobody sees a pick, so it moves up to just before its send, or else to the very end. */
static bool delay_picks(teller *t) {
    ks_path *moves = t->moves;
    size_t count = 0;
    if (!KS_FILL(NULL, &t->end.picks, ks_process_count(t->wiring->system), KS_NONE_BYTE))
        return false;
    for (size_t i = 0; i < moves->count; i++) {
        ks_step step = moves->at[i];
        uint32_t *pick = &t->end.picks.at[t->wiring->moves.at[step.move].process];
        if (*pick != KSYNC_NONE)
            moves->at[count++] = (ks_step){*pick, KS_STEP_PICK, step.marks};
        *pick = step.kind == KS_STEP_PICK ? step.move : KSYNC_NONE;
        if (step.kind != KS_STEP_PICK)
            moves->at[count++] = step;
    }
    for (size_t p = 0; p < t->end.picks.count; p++)
        if (t->end.picks.at[p] != KSYNC_NONE)
            moves->at[count++] = (ks_step){t->end.picks.at[p], KS_STEP_PICK};
    return true;
}

static bool run(teller *t) {
    const ksync_system *system = t->wiring->system;
    const ksync_msc *chart = &t->witness.chart;
    ks_script script = {0};
    ks_arcs left = {0};
    ksync__witness_release(&t->witness);
    bool ok = delay_picks(t) && ksync__script_add(&script, t->wiring, t->moves) &&
              ksync__script_chart(&script, 1, &t->witness.chart);
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++)
        ok = KS_PUSH(NULL, &t->witness.states, system->processes.at[p].initial);
    for (size_t i = 0; ok && i < t->moves->count; i++)
        if (t->moves->at[i].kind != KS_STEP_PICK)
            t->witness.states.at[t->wiring->moves.at[t->moves->at[i].move].process] =
                ks_wired_transition(t->wiring, t->moves->at[i].move)->target;
    for (uint32_t i = 0; ok && i < ks_event_count(chart); i++)
        ok = chart->events.at[i].partner != KSYNC_NONE ||
             ks_add_arc(NULL, &left, script.steps.at[i].queue, i);
    for (uint32_t i = 0; ok && i < ks_event_count(chart); i++)
        chart->events.at[i].marks = script.steps.at[i].event.marks & KSYNC_MARK_REPEATABLE;
    ok = ok && ksync__graph_build(NULL, &t->end.left, (uint32_t)t->wiring->queues.count, &left);
    ok = ok && KS_FILL(NULL, &t->end.heads, t->wiring->queues.count, KS_NONE_BYTE);
    for (size_t i = left.count; ok && i--;)
        t->end.heads.at[left.at[i].from] = script.steps.at[left.at[i].to].label;
    t->end.states = t->witness.states.at;
    ksync__script_release(&script);
    KS_RELEASE(NULL, &left);
    return ok;
}

static void mark_messages(teller *t) {
    ksync_msc *chart = &t->witness.chart;
    ksync_fault kind = t->subject.kind;
    const ks_graph *left = &t->end.left;
    for (uint32_t queue = 0; queue < left->size; queue++) {
        uint32_t count = !ksync__is_queue_at_fault(&t->end, t->subject, queue) ? 0
                         : kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION           ? 1
                                                                     : ks_out_degree(left, queue);
        for (uint32_t i = 0; i < count; i++)
            chart->events.at[left->to.at[left->first.at[queue] + i]].marks = KSYNC_MARK_OFFENDING;
    }
}

static bool mark_last_events(teller *t) {
    ksync_msc *chart = &t->witness.chart;
    ks_bytes seen = {0};
    bool ok = KS_FILL(NULL, &seen, ks_line_count(chart), 0);
    for (uint32_t i = ks_event_count(chart); ok && i--;) {
        uint32_t process = ks_event_process(&chart->events.at[i]);
        if (!seen.at[process] && ksync__is_at_fault(&t->end, t->subject, process))
            chart->events.at[i].marks = KSYNC_MARK_OFFENDING;
        seen.at[process] = true;
    }
    KS_RELEASE(NULL, &seen);
    return ok;
}

/* Keeps the moves that the messages and the processes at fault depend on. */
static bool drop_needless_moves(teller *t) {
    const ksync_msc *chart = &t->witness.chart;
    ks_bytes needed = {0};
    ks_bytes lines = {0};
    mark_messages(t);
    bool ok = mark_last_events(t) && KS_FILL(NULL, &needed, chart->events.count, 0) &&
              KS_FILL(NULL, &lines, ks_line_count(chart), 0);
    for (uint32_t i = 0; ok && i < ks_event_count(chart); i++)
        needed.at[i] = chart->events.at[i].marks != 0;
    for (uint32_t p = 0; ok && p < lines.count; p++)
        lines.at[p] = ksync__is_at_fault(&t->end, t->subject, p);
    ok = ok && ksync__mark_causal_past(chart, &needed);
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
    KS_RELEASE(NULL, &needed);
    KS_RELEASE(NULL, &lines);
    return ok;
}

/* Moves the text under construction into the story. */
static uint32_t take_text(teller *t) {
    uint32_t index = ksync__text_intern(&t->text, &t->witness.chart.story.texts);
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
    ks_story *story = &t->witness.chart.story;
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
            t->witness.chart.events.at[told.event].marks = KSYNC_MARK_OFFENDING;
        t->failed |= !KS_PUSH(NULL, &story->steps, told);
    }
}

static void tell_block(teller *t, ks_ending *ending) {
    const ks_wiring *wiring = t->wiring;
    uint32_t send = ksync__blocked_send(&t->end, ending->process);
    ending->blocked = ending->queue = KSYNC_NONE;
    if (send == KSYNC_NONE)
        return;
    ending->blocked = tell_name(t, &wiring->system->messages,
                                wiring->labels.at[wiring->moves.at[send].label].message);
    ending->receiver = ks_wired_transition(wiring, send)->peer;
    ksync__spell_queue(wiring, ks_queue_of(wiring, send), &t->text);
    ending->queue = take_text(t);
}

static void tell_end(teller *t) {
    const ksync_system *system = t->wiring->system;
    ks_story *story = &t->witness.chart.story;
    uint32_t count = ks_process_count(system) -
                     (t->wiring->kind == KSYNC_QUEUES_CHANNELS ? system->added_count : 0);
    for (uint32_t p = 0; !t->failed && p < count; p++) {
        ks_ending ending = {p, tell_name(t, &system->processes.at[p].states, t->end.states[p])};
        ksync__describe_state(&t->end, p, &t->text);
        ending.remark = take_text(t);
        ending.at_fault =
            ksync__is_at_fault(&t->end, t->subject, p) || (t->at_fault.count && t->at_fault.at[p]);
        tell_block(t, &ending);
        ending.line = ks_line_of_state(&system->processes.at[p], t->end.states[p]);
        t->failed |= !KS_PUSH(NULL, &story->endings, ending);
    }
    for (uint32_t queue = 0; !t->failed && queue < t->end.left.size; queue++) {
        ks_leftover leftover = {.length = ks_out_degree(&t->end.left, queue)};
        if (!leftover.length)
            continue;
        ksync__name_queue(&t->end, queue, &t->text);
        leftover.queue = take_text(t);
        ksync__list_contents(&t->end, queue, &t->text);
        leftover.contents = take_text(t);
        t->failed |= !KS_PUSH(NULL, &story->leftovers, leftover);
    }
    if (t->subject.kind != KS_GROWTH && (!t->subject.target || t->subject.line))
        ksync__text_format(&t->text, "%s: ", ksync_fault_name(t->subject.kind));
    ksync__describe_subject(&t->end, t->subject, &t->text);
    story->caption = take_text(t);
}

/* An execution with a loop shows only that. */
static bool mark_fault(teller *t, ks_query *query, const ks_question *group) {
    uint32_t process = t->subject.process;
    ks_escape escape = {t->subject.kind, ks_member_count(group)};
    if (process != KSYNC_NONE)
        escape =
            (ks_escape){escape.kind, group->partition->place.at[process], t->end.states[process]};
    ksync_msc *chart = &t->witness.chart;
    for (size_t i = 0; i < t->moves->count; i++)
        if (t->moves->at[i].marks & KSYNC_MARK_REPEATABLE)
            return true;
    chart->story.is_of_fault = true;
    mark_messages(t);
    return ksync__blame_evident(&t->end, query->budget.options, chart, &t->at_fault) &&
           ksync__find_turning_point(query, group, escape, t->moves, &chart->story.turning_point);
}

bool ksync__show(ks_query *query, const ks_question *group, ks_path *moves, ks_subject subject,
                 ks_shown *shown) {
    ksync_result *result = query->result;
    teller t = {&query->wiring, moves, subject};
    t.end = (ks_ending_place){t.wiring, &t.witness.chart};
    bool is_bad_state = subject.kind == KSYNC_FAULT_BAD_STATE;
    /* A move that nothing depends on may still have made room. */
    bool is_local =
        !query->wiring.has_bounds &&
        (subject.target ? !ks_is_conditional(subject.target)
                        : is_bad_state || subject.kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION);
    t.failed =
        !run(&t) || (is_local && !(drop_needless_moves(&t) && run(&t))) ||
        !(is_bad_state || subject.kind == KSYNC_FAULT_OFF_PROTOCOL ? mark_last_events(&t)
                                                                   : mark_fault(&t, query, group));
    if (!t.failed) {
        tell_steps(&t);
        tell_end(&t);
    }
    ksync__text_release(&t.text);
    KS_RELEASE(NULL, &t.at_fault);
    *shown = (ks_shown){(uint32_t)result->witnesses.count, t.end};
    if (!t.failed && KS_PUSH(NULL, &result->witnesses, t.witness)) {
        shown->end.chart = &result->witnesses.at[shown->witness].chart;
        return true;
    }
    ksync__witness_release(&t.witness);
    return ks_got_memory(&query->budget, false);
}

bool ksync__add_fault(ks_query *query, const ks_shown *shown, ks_subject subject, bool implied) {
    ksync_result *result = query->result;
    ks_text text = {0};
    ksync__describe_subject(&shown->end, subject, &text);
    ks_found_fault fault = {subject.kind, subject.process, implied,
                            ksync__text_intern(&text, &result->descriptions), shown->witness};
    ksync__text_release(&text);
    ks_story *story = &result->witnesses.at[shown->witness].chart.story;
    if (subject.process < story->endings.count) {
        story->endings.at[subject.process].at_fault = true;
        fault.is_idle =
            (subject.kind == KSYNC_FAULT_DEADLOCK || subject.kind == KSYNC_FAULT_STUCK_PROCESS) &&
            shown->end.states[subject.process] ==
                query->system->processes.at[subject.process].initial &&
            story->endings.at[subject.process].blocked == KSYNC_NONE;
        fault.is_after_end = (subject.kind == KSYNC_FAULT_ORPHAN_MESSAGE ||
                              subject.kind == KSYNC_FAULT_UNREAD_MESSAGE) &&
                             ks_is_terminal(&query->system->processes.at[subject.process],
                                            shown->end.states[subject.process]);
    }
    return ks_got_memory(&query->budget,
                         fault.description != KSYNC_NONE && KS_PUSH(NULL, &result->faults, fault));
}

void ksync__shown_release(ks_shown *shown) {
    ksync__graph_release(NULL, &shown->end.left);
    KS_RELEASE_INDICES(NULL, &shown->end.heads, &shown->end.picks);
}
