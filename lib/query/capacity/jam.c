#include "query/capacity/jam.h"

#include "semantics/pumping.h"

enum {
    EFFORT = 200000 /* about 2 ms */
};

typedef struct {
    ks_budget *budget;
    const ks_wiring *wiring;
    const ks_path *path;
    ks_indices states, picks; /* by process, at the end */
    ks_graph sends;           /* from each queue to the steps that write to it */
    ks_indices taken;         /* by queue */
    ks_graph users;   /* from twice each queue to those who can still send, and one more, receive */
    ks_bytes is_held; /* by process */
    uint32_t stuck;
} prover;

static bool replay(prover *p) {
    const ks_wiring *wiring = p->wiring;
    ks_arcs sends = {0};
    bool ok = KS_FILL(p->budget, &p->picks, ks_process_count(wiring->system), KS_NONE_BYTE) &&
              KS_FILL(p->budget, &p->is_held, p->picks.count, 0) &&
              KS_FILL(p->budget, &p->taken, wiring->queues.count, 0);
    for (size_t i = 0; ok && i < p->picks.count; i++)
        ok = KS_PUSH(p->budget, &p->states, wiring->system->processes.at[i].initial);
    for (size_t i = 0; ok && i < p->path->count; i++) {
        ks_step step = p->path->at[i];
        const ks_transition *move = ks_wired_transition(wiring, step.move);
        uint32_t process = wiring->moves.at[step.move].process;
        p->picks.at[process] = step.kind == KS_STEP_PICK ? step.move : KSYNC_NONE;
        p->states.at[process] = step.kind == KS_STEP_PICK ? move->source : move->target;
        if (move->action == KSYNC_ACTION_RECEIVE)
            p->taken.at[ks_queue_of(wiring, step.move)]++;
        else if (move->action == KSYNC_ACTION_SEND && step.kind == KS_STEP_MOVE)
            ok = ks_add_arc(p->budget, &sends, ks_queue_of(wiring, step.move), i);
    }
    ok = ok && ksync__graph_build(p->budget, &p->sends, (uint32_t)wiring->queues.count, &sends);
    KS_RELEASE(p->budget, &sends);
    return ok;
}

static bool find_users(prover *p) {
    const ks_wiring *wiring = p->wiring;
    ks_arcs arcs = {0};
    ks_bytes is_reached = {0};
    ks_indices pending = {0};
    bool ok = KS_FILL(p->budget, &is_reached, wiring->first_move.count, 0);
    for (uint32_t process = 0; ok && process < p->states.count; process++) {
        uint8_t *reached = is_reached.at + wiring->first_state.at[process];
        reached[p->states.at[process]] = true;
        for (ok = KS_PUSH(p->budget, &pending, p->states.at[process]); ok && pending.count;) {
            for (ks_span moves = ks_wired_moves(wiring, process, pending.at[--pending.count]);
                 ok && moves.first < moves.end; moves.first++) {
                const ks_transition *move = ks_wired_transition(wiring, moves.first);
                ok = (reached[move->target] || KS_PUSH(p->budget, &pending, move->target)) &&
                     (move->action == KSYNC_ACTION_SILENT ||
                      ks_add_arc(p->budget, &arcs,
                                 2 * ks_queue_of(wiring, moves.first) +
                                     (move->action == KSYNC_ACTION_RECEIVE),
                                 process));
                reached[move->target] = true;
            }
        }
    }
    ok = ok && ksync__graph_build(p->budget, &p->users, 2 * (uint32_t)wiring->queues.count, &arcs);
    KS_RELEASE(p->budget, &arcs);
    KS_RELEASE(p->budget, &is_reached);
    KS_RELEASE(p->budget, &pending);
    return ok;
}

/* The step that sent a queue's message of this number, or KSYNC_NONE if there was none. */
static uint32_t send_of(const prover *p, uint32_t queue, uint32_t number) {
    return number < ks_out_degree(&p->sends, queue)
               ? p->sends.to.at[p->sends.first.at[queue] + number]
               : KSYNC_NONE;
}

static bool are_held(const prover *p, uint32_t users) {
    for (uint32_t i = p->users.first.at[users]; i < p->users.first.at[users + 1]; i++)
        if (!p->is_held.at[p->users.to.at[i]])
            return false;
    return true;
}

static bool is_barred(const prover *p, const ks_pump *pump, uint32_t move, bool is_picked) {
    const ks_wiring *wiring = p->wiring;
    ksync_action action = ks_wired_transition(wiring, move)->action;
    if (action == KSYNC_ACTION_SILENT)
        return false;
    uint32_t queue = ks_queue_of(wiring, move);
    uint32_t head = send_of(p, queue, p->taken.at[queue]);
    if (action == KSYNC_ACTION_SEND)
        return ks_set_has(&pump->growing, queue) && are_held(p, 2 * queue + 1) &&
               (is_picked || !wiring->queues.at[queue].lossy);
    return head == KSYNC_NONE
               ? are_held(p, 2 * queue)
               : are_held(p, 2 * queue + 1) &&
                     wiring->moves.at[p->path->at[head].move].label != wiring->moves.at[move].label;
}

static bool is_jammed(void *data, const ks_pump *pump) {
    prover *p = data;
    /* What is taken from a filled queue, and what it then starts with, is the same after any
     * repeats. */
    for (size_t i = 0; i < pump->growing.count; i++)
        if (send_of(p, pump->growing.at[i], p->taken.at[pump->growing.at[i]]) >= pump->steps.end)
            return false;
    memset(p->is_held.at, true, p->is_held.count);
    for (bool freed = true; freed;) {
        freed = false;
        for (uint32_t process = 0; process < p->states.count; process++) {
            uint32_t pick = p->picks.at[process];
            for (ks_span moves = pick == KSYNC_NONE
                                     ? ks_wired_moves(p->wiring, process, p->states.at[process])
                                     : (ks_span){pick, pick + 1};
                 p->is_held.at[process] && moves.first < moves.end; moves.first++) {
                p->is_held.at[process] = is_barred(p, pump, moves.first, pick != KSYNC_NONE);
                freed |= !p->is_held.at[process];
            }
        }
    }
    for (uint32_t i = (uint32_t)p->states.count; i--;) {
        const ks_process *process = &p->wiring->system->processes.at[i];
        if (p->is_held.at[i] && !ks_rests(process, p->states.at[i]) &&
            (p->stuck == KSYNC_NONE || !ksync__is_waiting(process, p->states.at[i])))
            p->stuck = i;
    }
    return p->stuck != KSYNC_NONE;
}

bool ksync__find_jam(ks_query *query, ks_path *path, uint32_t *process) {
    prover p = {&query->budget, &query->wiring, path, .stuck = KSYNC_NONE};
    ks_pump pump = {0};
    bool ok = replay(&p) && find_users(&p) &&
              ksync__find_pump(p.budget, p.wiring, path, is_jammed, &p, &(uint64_t){EFFORT}, &pump);
    ksync__mark_pump(path, pump.steps);
    *process = p.stuck;
    KS_RELEASE_INDICES(p.budget, &p.states, &p.picks, &p.taken, &pump.growing);
    KS_RELEASE(p.budget, &p.is_held);
    ksync__graph_release(p.budget, &p.sends);
    ksync__graph_release(p.budget, &p.users);
    return ok;
}
