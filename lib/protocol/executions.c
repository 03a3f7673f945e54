#include "protocol/executions.h"

#include "protocol/runs.h"

static bool is_witness(ks_protocol_check *check, const ks_path *path, bool *is) {
    ks_replay replay = {check->budget, check->wiring};
    bool ok = ksync__replay(&replay, &(ks_path){0});
    while (ok && replay.steps < path->count &&
           ksync__is_possible(&replay, path->at[replay.steps].move))
        ok = ksync__replay_step(&replay, path->at[replay.steps]) && ks_spend(check, 1);
    bool is_execution = replay.steps == path->count && replay.handing == KSYNC_NONE;
    ksync__replay_release(&replay);
    *is = false;
    return ok && (!is_execution || ksync__is_off_protocol(check, path, is));
}

/* A machine may have several ways to do its events. A node is a number of events and a state. */
typedef struct {
    ks_protocol_check *check;
    const ks_acts *acts;
    ks_graph lines; /* from each role to its events */
    ks_table nodes;
    ks_arcs came_by; /* by node: from its parent, by a move */
    ks_arcs moves;   /* from each event to a move that belongs to it, last first */
} performer;

static bool add_node(performer *p, uint32_t done, uint32_t state, ks_arc came_by) {
    return ks_arrive(p->check->budget, &p->nodes, &p->came_by, ks_pair(done, state), came_by);
}

static bool perform_line(performer *p, uint32_t role) {
    const ks_wiring *wiring = p->check->wiring;
    const uint32_t *line = p->lines.to.at + p->lines.first.at[role];
    uint32_t process = p->check->global->first_process + role;
    uint32_t node = 0;
    ksync__table_clear(&p->nodes);
    p->came_by.count = 0;
    bool ok = add_node(p, 0, wiring->system->processes.at[process].initial, (ks_arc){0});
    for (; ok && node < p->came_by.count &&
           ks_high(*ks_table_key(&p->nodes, node)) < ks_out_degree(&p->lines, role);
         node++) {
        uint64_t key = *ks_table_key(&p->nodes, node);
        ks_span moves = ks_wired_moves(wiring, process, ks_low(key));
        KS_EACH (move, moves) {
            bool is_silent = wiring->moves.at[move].label == KSYNC_NONE;
            if (is_silent ||
                ks_same_act(ks_act_of(p->check, move), p->acts->at[line[ks_high(key)]]))
                ok =
                    ok && add_node(p, ks_high(key) + !is_silent,
                                   ks_wired_transition(wiring, move)->target, (ks_arc){node, move});
        }
        ok = ok && ks_spend(p->check, 4 + ks_span_size(moves));
    }
    for (; ok && node && node < p->came_by.count; node = p->came_by.at[node].from)
        ok = ks_add_arc(p->check->budget, &p->moves,
                        line[ks_high(*ks_table_key(&p->nodes, p->came_by.at[node].from))],
                        p->came_by.at[node].to);
    return ok;
}

/* The silent moves before a receive go before the event ahead of that, which may be its rendezvous.
 */
static bool join_lines(performer *p, ks_path *path) {
    ks_graph moves = {0};
    bool ok = ksync__graph_build(p->check->budget, &moves, (uint32_t)p->acts->count, &p->moves);
    for (uint32_t event = 0; ok && event < moves.size; event++) {
        bool goes_first = event && p->acts->at[event].kind == KS_RECEIVES &&
                          p->acts->at[event - 1].kind == KS_SENDS &&
                          p->acts->at[event - 1].role != p->acts->at[event].role && path->count;
        for (uint32_t i = moves.first.at[event + 1]; ok && i-- > moves.first.at[event];) {
            ks_step step = {moves.to.at[i], KS_STEP_MOVE};
            ok = KS_PUSH(NULL, path, step) || ks_give_up(p->check->budget, KSYNC_ERROR_NO_MEMORY);
            if (ok && goes_first && i > moves.first.at[event]) {
                path->at[path->count - 1] = path->at[path->count - 2];
                path->at[path->count - 2] = step;
            }
        }
    }
    ksync__graph_release(&moves);
    return ok;
}

bool ksync__try_acts(ks_protocol_check *check, const ks_acts *acts) {
    performer p = {check, acts, .nodes.width = 1};
    ks_indices roles = {0};
    bool ok = ks_spend(check, acts->count + check->global->role_count);
    for (size_t i = 0; ok && i < acts->count; i++)
        ok = KS_PUSH(check->budget, &roles, acts->at[i].role);
    ok = ok && ksync__graph_group(check->budget, &p.lines, check->global->role_count, &roles);
    for (uint32_t role = 0; ok && role < p.lines.size; role++)
        ok = !ks_out_degree(&p.lines, role) || perform_line(&p, role);
    check->witness.count = 0;
    ok = ok && join_lines(&p, &check->witness) &&
         is_witness(check, &check->witness, &check->has_witness);
    KS_FREE(&roles);
    ksync__graph_release(&p.lines);
    ksync__table_release(&p.nodes);
    KS_FREE(&p.came_by);
    KS_FREE(&p.moves);
    return ok;
}

/* Only a role's last move can go, so a role is done with at the first that must stay. */
void ksync__shorten_witness(ks_protocol_check *check) {
    ks_path *path = &check->witness;
    ks_bytes is_done = {0};
    bool ok = KS_FILL(check->budget, &is_done, ks_process_count(check->wiring->system), 0);
    for (size_t i = path->count; ok && i--;) {
        ks_step step = path->at[i];
        uint8_t *done = &is_done.at[check->wiring->moves.at[step.move].process];
        bool is_needless = false;
        if (*done)
            continue;
        memmove(path->at + i, path->at + i + 1, (--path->count - i) * sizeof step);
        ok = is_witness(check, path, &is_needless);
        if ((*done = !is_needless)) {
            memmove(path->at + i + 1, path->at + i, (path->count++ - i) * sizeof step);
            path->at[i] = step;
        }
    }
    KS_FREE(&is_done);
}
