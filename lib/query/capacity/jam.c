#include "query/capacity/jam.h"

#include "semantics/pumping.h"
#include "semantics/replay.h"

enum {
    EFFORT = 200000 /* about 2 ms */
};

typedef struct {
    ks_budget *budget;
    const ks_wiring *wiring;
    ks_replay end;
    ks_graph users;   /* from twice each queue to those who can still send, and one more, receive */
    ks_bytes is_held; /* by process */
    uint32_t stuck;
} prover;

static bool find_users(prover *p) {
    const ks_wiring *wiring = p->wiring;
    ks_arcs arcs = {0};
    ks_bytes is_reached = {0};
    bool ok = true;
    for (uint32_t index = 0; ok && index < p->end.states.count; index++) {
        const ks_process *process = &wiring->system->processes.at[index];
        ok = KS_FILL(p->budget, &is_reached, ks_state_count(process), 0) &&
             ksync__mark_states_from(p->budget, process, p->end.states.at[index], is_reached.at);
        KS_EACH (i, ks_all_moves_of(wiring, index)) {
            const ks_transition *move = ks_wired_transition(wiring, i);
            if (ok && move->action != KSYNC_ACTION_SILENT && is_reached.at[move->source])
                ok = ks_add_arc(p->budget, &arcs,
                                2 * ks_queue_of(wiring, i) + (move->action == KSYNC_ACTION_RECEIVE),
                                index);
        }
    }
    ok = ok && ksync__graph_build(p->budget, &p->users, 2 * (uint32_t)wiring->queues.count, &arcs);
    KS_FREE(&arcs);
    KS_FREE(&is_reached);
    return ok;
}

static bool are_held(const prover *p, uint32_t users) {
    KS_EACH (i, ks_arcs_of(&p->users, users))
        if (!p->is_held.at[p->users.to.at[i]])
            return false;
    return true;
}

static bool is_barred(const prover *p, const ks_pump *pump, uint32_t process, uint32_t move) {
    const ks_wiring *wiring = p->wiring;
    ksync_action action = ks_wired_transition(wiring, move)->action;
    if (action == KSYNC_ACTION_SILENT)
        return false;
    uint32_t queue = ks_queue_of(wiring, move);
    if (action == KSYNC_ACTION_SEND)
        return ks_set_has(&pump->growing, queue) && are_held(p, 2 * queue + 1) &&
               (p->end.picks.at[process] != KSYNC_NONE || !wiring->queues.at[queue].lossy);
    const ks_message *first = ks_first_message(&p->end, queue);
    if (!first)
        return are_held(p, 2 * queue);
    return are_held(p, 2 * queue + 1) &&
           wiring->moves.at[first->move].label != wiring->moves.at[move].label;
}

static bool is_jammed(void *data, const ks_pump *pump) {
    prover *p = data;
    /* What is taken from a filled queue, and what it then starts with, is the same after any
     * repeats. */
    for (size_t i = 0; i < pump->growing.count; i++) {
        const ks_message *first = ks_first_message(&p->end, pump->growing.at[i]);
        if (!first || first->step >= pump->steps.end)
            return false;
    }
    memset(p->is_held.at, true, p->is_held.count);
    for (bool freed = true; freed;) {
        freed = false;
        for (uint32_t process = 0; process < p->is_held.count; process++) {
            KS_EACH (move, ks_options_of(&p->end, process)) {
                if (p->is_held.at[process] && !is_barred(p, pump, process, move)) {
                    p->is_held.at[process] = false;
                    freed = true;
                }
            }
        }
    }
    for (uint32_t i = (uint32_t)p->is_held.count; i--;)
        if (p->is_held.at[i] && !ks_is_at_rest(&p->end, i) &&
            (p->stuck == KSYNC_NONE || !ks_only_receives(&p->end, i)))
            p->stuck = i;
    return p->stuck != KSYNC_NONE;
}

bool ksync__find_jam(ks_query *query, ks_path *path, uint32_t *process) {
    ks_budget scratch = ks_scope_of(&query->budget);
    prover p = {&scratch, &query->wiring, {&scratch, &query->wiring}, .stuck = KSYNC_NONE};
    ks_pump pump = {0};
    bool ok = ksync__replay(&p.end, path) && KS_FILL(p.budget, &p.is_held, p.end.states.count, 0) &&
              find_users(&p) &&
              ksync__find_pump(p.budget, p.wiring, path, is_jammed, &p, &(uint64_t){EFFORT}, &pump);
    ksync__mark_pump(path, pump.steps);
    *process = p.stuck;
    ksync__budget_end(&scratch);
    return ok;
}
