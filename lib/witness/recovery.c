#include "witness/recovery.h"

#include "chart/script.h"
#include "support/worklist.h"

enum {
    MOST_SILENT_STEPS = 1 << 20
};

/* A state that an event can leave a process in. Entry 0 is the initial state. */
typedef struct {
    uint32_t state, move, previous;
} entry;

typedef struct {
    ks_budget *budget;
    const ks_wiring *wiring;
    ks_subject subject;
    ksync_msc chart;
    ks_indices labels; /* of the wiring, by event */
    ks_indices heads;  /* by process: the label that its mailbox is left starting with */
    ks_indices moves;  /* by event */
    ks_indices ends;   /* by process */

    KS_VECTOR(entry) entries;
    ks_indices reached;         /* by silent moves, from the last entries */
    ks_indices origin, came_by; /* by state: that entry, or KSYNC_NONE, and the last silent move */
    ks_worklist entered;        /* the states of the last entries */
    size_t ticks;
    bool is_abridged;
} recovery;

/* The chart reorders the path's sends, but keeps their order on each process. */
static bool make_chart(recovery *r, const ks_path *path) {
    const ks_wired_move *moves = r->wiring->moves.at;
    ks_script script = {0};
    ks_mail sent = {0}; /* a queue of labels for each sender */
    bool ok = ksync__script_add(&script, r->wiring, path) &&
              ksync__script_chart(&script, 1, &r->chart) &&
              KS_FILL(NULL, &r->heads, ks_line_count(&r->chart), KS_NONE_BYTE) &&
              KS_FILL(NULL, &r->labels, r->chart.events.count, 0);
    for (const ks_step *step = path->at; ok && step < KS_END(path); step++)
        ok = step->kind > KS_STEP_HEAD ||
             ksync__enqueue(NULL, &sent, moves[step->move].process, moves[step->move].label);
    for (size_t i = 0; ok && i < r->chart.events.count; i++) {
        const ks_event *event = &r->chart.events.at[i];
        r->labels.at[i] = event->is_receive ? r->labels.at[event->partner]
                                            : ksync__dequeue(&sent, event->label.sender);
        if (event->partner == KSYNC_NONE && r->heads.at[event->label.receiver] == KSYNC_NONE)
            r->heads.at[event->label.receiver] = r->labels.at[i];
    }
    ksync__script_release(&script);
    ksync__mail_release(&sent);
    return ks_got_memory(r->budget, ok);
}

static void reach(recovery *r, uint32_t state, uint32_t origin, uint32_t move) {
    if (r->origin.at[state] != KSYNC_NONE)
        return;
    r->origin.at[state] = origin;
    r->came_by.at[state] = move;
    r->reached.at[r->reached.count++] = state;
}

/* Finds what silent moves lead to from the entries from `first` on, until `wanted` is among it. */
static bool close_silently(recovery *r, uint32_t process, size_t first, uint32_t wanted) {
    while (r->reached.count)
        r->origin.at[r->reached.at[--r->reached.count]] = KSYNC_NONE;
    for (size_t i = first; i < r->entries.count; i++)
        reach(r, r->entries.at[i].state, (uint32_t)i, KSYNC_NONE);
    for (size_t i = 0; i < r->reached.count && r->reached.at[i] != wanted; i++) {
        uint32_t state = r->reached.at[i];
        KS_EACH (wired, ks_wired_moves(r->wiring, process, state)) {
            if (!ks_tick(r->budget, r->ticks++))
                return false;
            if (r->wiring->moves.at[wired].label == KSYNC_NONE)
                reach(r, ks_wired_transition(r->wiring, wired)->target, r->origin.at[state], wired);
        }
    }
    return true;
}

static bool take_event(recovery *r, uint32_t process, uint32_t event) {
    size_t first = r->entries.count;
    for (size_t i = 0; i < r->reached.count; i++) {
        KS_EACH (wired, ks_wired_moves(r->wiring, process, r->reached.at[i])) {
            const ks_transition *move = ks_wired_transition(r->wiring, wired);
            if (r->wiring->moves.at[wired].label != r->labels.at[event] ||
                (move->action == KSYNC_ACTION_RECEIVE) != r->chart.events.at[event].is_receive ||
                !ks_worklist_add(&r->entered, move->target))
                continue;
            if (!KS_PUSH(r->budget, &r->entries,
                         (entry){move->target, wired, r->origin.at[r->reached.at[i]]}))
                return false;
        }
    }
    ks_worklist_clear(&r->entered);
    return close_silently(r, process, first, KSYNC_NONE);
}

static bool accepts(const recovery *r, uint32_t process, uint32_t state, uint32_t label) {
    KS_EACH (wired, ks_wired_moves(r->wiring, process, state))
        if (r->wiring->moves.at[wired].label == label)
            return true;
    return false;
}

/* How well a state suits the subject as a place to end in. */
static int fit(const recovery *r, uint32_t index, uint32_t state) {
    const ks_process *process = &r->wiring->system->processes.at[index];
    ksync_fault kind = r->subject.kind;
    bool waits = ksync__is_waiting(process, state);
    if (r->subject.target)
        return ks_has_arc(&r->subject.target->allowed, index, state);
    if (kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION)
        return index == r->subject.process && waits &&
               !accepts(r, index, state, r->heads.at[index]);
    if (!waits || r->heads.at[index] != KSYNC_NONE)
        return 2 * ks_is_terminal(process, state);
    return ks_is_final(process, state) ? 1 : 3 * (kind == KSYNC_FAULT_DEADLOCK);
}

static bool recover_process(recovery *r, uint32_t process, const ks_graph *lines) {
    r->entries.count = 0;
    bool ok = KS_PUSH(r->budget, &r->entries,
                      (entry){r->wiring->system->processes.at[process].initial}) &&
              close_silently(r, process, 0, KSYNC_NONE);
    for (uint32_t i = lines->first.at[process]; ok && i < lines->first.at[process + 1]; i++)
        ok = take_event(r, process, lines->to.at[i]);
    if (!ok)
        return false;
    uint32_t best = r->reached.at[0];
    for (size_t i = 1; i < r->reached.count; i++)
        if (fit(r, process, r->reached.at[i]) > fit(r, process, best))
            best = r->reached.at[i];
    r->ends.at[process] = best;
    for (uint32_t i = lines->first.at[process + 1], at = r->origin.at[best]; at;
         at = r->entries.at[at].previous)
        r->moves.at[lines->to.at[--i]] = r->entries.at[at].move;
    return true;
}

static bool move_silently(recovery *r, uint32_t process, uint32_t from, uint32_t to,
                          ks_path *moves) {
    r->entries.count = 0;
    if (from == to)
        return true;
    if (!KS_PUSH(r->budget, &r->entries, (entry){from}) || !close_silently(r, process, 0, to))
        return false;
    size_t count = 0;
    for (uint32_t state = to; state != from; count++)
        state = ks_wired_transition(r->wiring, r->came_by.at[state])->source;
    if (!KS_RESERVE(NULL, moves, moves->count + count))
        return ks_got_memory(r->budget, false);
    moves->count += count;
    for (ks_step *step = moves->at + moves->count; to != from;
         to = ks_wired_transition(r->wiring, step->move)->source)
        *--step = (ks_step){r->came_by.at[to], KS_STEP_MOVE};
    return true;
}

/* Silent moves can far outnumber the events, so past a limit only the last are listed. */
static bool list_moves(recovery *r, const ks_question *group, ks_indices *states, ks_path *moves) {
    size_t most = moves->count + r->moves.count + MOST_SILENT_STEPS;
    for (size_t i = 0; i < r->moves.count; i++) {
        uint32_t process = r->wiring->moves.at[r->moves.at[i]].process;
        const ks_transition *move = ks_wired_transition(r->wiring, r->moves.at[i]);
        r->is_abridged |= moves->count >= most;
        if ((!r->is_abridged &&
             !move_silently(r, process, states->at[process], move->source, moves)) ||
            !ks_got_memory(r->budget,
                           KS_PUSH(NULL, moves, (ks_step){r->moves.at[i], KS_STEP_MOVE})))
            return false;
        states->at[process] = move->target;
    }
    for (uint32_t i = 0; i < ks_member_count(group); i++) {
        uint32_t process = ks_member(group, i);
        if (!move_silently(r, process, states->at[process], r->ends.at[process], moves))
            return false;
    }
    return true;
}

bool ksync__recover_moves(ks_budget *budget, const ks_question *group, const ks_path *path,
                          ks_subject subject, ks_path *moves, bool *is_abridged) {
    ks_budget scratch = ks_scope_of(budget);
    const ksync_system *system = group->wiring->system;
    recovery r = {&scratch, group->wiring, subject};
    ks_graph lines = {0};
    ks_indices states = {0};
    size_t most = 0;
    bool ok =
        make_chart(&r, path) && ks_got_memory(budget, ksync__group_by_line(&r.chart, &lines)) &&
        KS_FILL(&scratch, &r.moves, r.chart.events.count, 0) &&
        KS_FILL(&scratch, &r.ends, lines.size, 0) && KS_FILL(&scratch, &states, lines.size, 0);
    for (uint32_t i = 0; ok && i < ks_member_count(group); i++) {
        const ks_process *process = &system->processes.at[ks_member(group, i)];
        states.at[ks_member(group, i)] = process->initial;
        most = ks_state_count(process) > most ? ks_state_count(process) : most;
    }
    ok = ok && KS_RESERVE(&scratch, &r.reached, most) &&
         KS_FILL(&scratch, &r.origin, most, KS_NONE_BYTE) &&
         KS_FILL(&scratch, &r.came_by, most, 0) && ks_worklist_start(&scratch, &r.entered, most);
    for (uint32_t i = 0; ok && i < ks_member_count(group); i++)
        ok = recover_process(&r, ks_member(group, i), &lines);
    ok = ok && list_moves(&r, group, &states, moves);
    *is_abridged = r.is_abridged;
    ksync__msc_release(&r.chart);
    ksync__graph_release(&lines);
    KS_FREE_INDICES(&r.labels, &r.heads);
    ksync__budget_end(&scratch);
    return ok;
}
