#include "protocol/executions.h"

#include "protocol/runs.h"

bool ksync__post(const ks_wiring *wiring, ks_mail *mail, uint32_t move) {
    ks_wired_move own = wiring->moves.at[move];
    ksync_action action = ks_wired_transition(wiring, move)->action;
    if (action != KSYNC_ACTION_RECEIVE &&
        (mail->handing != KSYNC_NONE || action == KSYNC_ACTION_SILENT))
        return mail->handing == KSYNC_NONE;
    uint32_t queue = ks_queue_of(wiring, move);
    uint32_t greatest = wiring->queues.at[queue].greatest;
    uint32_t *labels = mail->labels.at;
    size_t first = 0;
    size_t end = 0;
    for (; end < mail->labels.count && wiring->labels.at[labels[end]].queue <= queue; end++)
        first += wiring->labels.at[labels[end]].queue < queue;
    if (action == KSYNC_ACTION_SEND) {
        if (end > first && end - first >= greatest)
            return false;
        memmove(labels + end + 1, labels + end, (mail->labels.count++ - end) * sizeof *labels);
        labels[end] = own.label;
        mail->handing = greatest ? KSYNC_NONE : own.process;
        return true;
    }
    if (first == end || labels[first] != own.label ||
        (mail->handing != KSYNC_NONE && (greatest || mail->handing == own.process)))
        return false;
    memmove(labels + first, labels + first + 1, (--mail->labels.count - first) * sizeof *labels);
    mail->handing = KSYNC_NONE;
    return true;
}

static bool is_witness(ks_inquest *inquest, const ks_path *path, bool *is) {
    ks_mail mail = {.handing = KSYNC_NONE};
    bool ok = KS_RESERVE(inquest->budget, &mail.labels, path->count + 1);
    bool is_possible = true;
    for (size_t i = 0; ok && is_possible && i < path->count; i++) {
        is_possible = ksync__post(inquest->wiring, &mail, path->at[i].move);
        ok = ks_spend(inquest, 1 + mail.labels.count / 4);
    }
    KS_RELEASE(inquest->budget, &mail.labels);
    *is = false;
    return ok && (!is_possible || mail.handing != KSYNC_NONE ||
                  ksync__is_off_protocol(inquest, path, is));
}

/* A machine may have several ways to do its events. A node is a number of events and a state. */
typedef struct {
    ks_inquest *inquest;
    const ks_acts *acts;
    ks_graph lines; /* from each role to its events */
    ks_table nodes;
    ks_arcs came_by; /* by node: from its parent, by a move */
    ks_arcs moves;   /* from each event to a move that belongs to it, last first */
} performer;

static bool add_node(performer *p, uint32_t done, uint32_t state, ks_arc came_by) {
    uint32_t node =
        ksync__table_add(p->inquest->budget, &p->nodes, &(uint64_t){ks_pair(done, state)});
    return node != KSYNC_NONE &&
           (node < p->came_by.count || KS_PUSH(p->inquest->budget, &p->came_by, came_by));
}

static bool perform_line(performer *p, uint32_t role) {
    const ks_wiring *wiring = p->inquest->wiring;
    const uint32_t *line = p->lines.to.at + p->lines.first.at[role];
    uint32_t process = p->inquest->global->first_process + role;
    uint32_t node = 0;
    ksync__table_clear(p->inquest->budget, &p->nodes);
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
                ks_same_act(ks_act_of(p->inquest, move), p->acts->at[line[ks_high(key)]]))
                ok =
                    ok && add_node(p, ks_high(key) + !is_silent,
                                   ks_wired_transition(wiring, move)->target, (ks_arc){node, move});
        }
        ok = ok && ks_spend(p->inquest, 4 + ks_span_size(moves));
    }
    for (; ok && node && node < p->came_by.count; node = p->came_by.at[node].from)
        ok = ks_add_arc(p->inquest->budget, &p->moves,
                        line[ks_high(*ks_table_key(&p->nodes, p->came_by.at[node].from))],
                        p->came_by.at[node].to);
    return ok;
}

/* The silent moves before a receive go before the event ahead of that, which may be its rendezvous.
 */
static bool join_lines(performer *p, ks_path *path) {
    ks_graph moves = {0};
    bool ok = ksync__graph_build(p->inquest->budget, &moves, (uint32_t)p->acts->count, &p->moves);
    for (uint32_t event = 0; ok && event < moves.size; event++) {
        bool goes_first = event && p->acts->at[event].kind == KS_RECEIVES &&
                          p->acts->at[event - 1].kind == KS_SENDS &&
                          p->acts->at[event - 1].role != p->acts->at[event].role && path->count;
        for (uint32_t i = moves.first.at[event + 1]; ok && i-- > moves.first.at[event];) {
            ks_step step = {moves.to.at[i], KS_STEP_MOVE};
            ok = KS_PUSH(NULL, path, step) || ks_give_up(p->inquest->budget, KSYNC_ERROR_NO_MEMORY);
            if (ok && goes_first && i > moves.first.at[event]) {
                path->at[path->count - 1] = path->at[path->count - 2];
                path->at[path->count - 2] = step;
            }
        }
    }
    ksync__graph_release(p->inquest->budget, &moves);
    return ok;
}

bool ksync__try_acts(ks_inquest *inquest, const ks_acts *acts) {
    performer p = {inquest, acts, .nodes.width = 1};
    ks_indices roles = {0};
    bool ok = ks_spend(inquest, acts->count + inquest->global->role_count);
    for (size_t i = 0; ok && i < acts->count; i++)
        ok = KS_PUSH(inquest->budget, &roles, acts->at[i].role);
    ok = ok && ksync__graph_group(inquest->budget, &p.lines, inquest->global->role_count, &roles);
    for (uint32_t role = 0; ok && role < p.lines.size; role++)
        ok = !ks_out_degree(&p.lines, role) || perform_line(&p, role);
    inquest->witness.count = 0;
    ok = ok && join_lines(&p, &inquest->witness) &&
         is_witness(inquest, &inquest->witness, &inquest->has_witness);
    KS_RELEASE(inquest->budget, &roles);
    ksync__graph_release(inquest->budget, &p.lines);
    ksync__table_release(inquest->budget, &p.nodes);
    KS_RELEASE(inquest->budget, &p.came_by);
    KS_RELEASE(inquest->budget, &p.moves);
    return ok;
}

/* Only a role's last move can go, so a role is done with at the first that must stay. */
void ksync__shorten_witness(ks_inquest *inquest) {
    ks_path *path = &inquest->witness;
    ks_bytes is_done = {0};
    bool ok = KS_FILL(inquest->budget, &is_done, ks_process_count(inquest->wiring->system), 0);
    for (size_t i = path->count; ok && i--;) {
        ks_step step = path->at[i];
        uint8_t *done = &is_done.at[inquest->wiring->moves.at[step.move].process];
        bool is_needless = false;
        if (*done)
            continue;
        memmove(path->at + i, path->at + i + 1, (--path->count - i) * sizeof step);
        ok = is_witness(inquest, path, &is_needless);
        if ((*done = !is_needless)) {
            memmove(path->at + i + 1, path->at + i, (path->count++ - i) * sizeof step);
            path->at[i] = step;
        }
    }
    KS_RELEASE(inquest->budget, &is_done);
}
