#include "engines/windows/abstraction.h"

#include "semantics/sending.h"

enum {
    NODE_EFFORT = 4,
    EDGE_EFFORT = 10
};

static bool wake(ks_abstraction *a, uint32_t node) {
    bool sleeps = !a->is_waiting.at[node];
    a->is_waiting.at[node] = true;
    return !sleeps || KS_PUSH(a->budget, &a->next_waiting, node);
}

/* Numbers the node in `key`, and gives it the windows in `key_windows`. */
static uint32_t arrive(ks_abstraction *a) {
    size_t count = a->key_windows.count;
    uint32_t node = ksync__intern_add(a->budget, &a->nodes, KS_SLICE_OF_VECTOR(&a->key));
    a->effort += EDGE_EFFORT + a->key.count / 2;
    if (node == a->edges_of.count) {
        ks_account(a->budget)->nodes++;
        return KS_APPEND(a->budget, &a->windows, a->key_windows.at, count) &&
                       KS_PUSH(a->budget, &a->edges_of, (ks_span){0}) &&
                       KS_PUSH(a->budget, &a->is_waiting, false) && wake(a, node)
                   ? node
                   : KSYNC_NONE;
    }
    for (size_t slot = 0; node != KSYNC_NONE && slot < count; slot++) {
        uint32_t *windows = &a->windows.at[node * count + slot];
        if (*windows == a->key_windows.at[slot])
            continue;
        uint32_t joined = ksync__join_windows(&a->shapes, *windows, a->key_windows.at[slot]);
        if (joined == KSYNC_NONE || (joined != *windows && !wake(a, node)))
            return KSYNC_NONE;
        *windows = joined;
    }
    return node;
}

bool ksync__abstraction_start(ks_budget *budget, const ks_scope *scope, uint32_t width,
                              ks_recall recall, ks_abstraction *a) {
    *a = (ks_abstraction){budget, scope};
    if (!ksync__shapes_start(budget, width, recall, &a->shapes) ||
        !KS_FILL(budget, &a->key, scope->members.count + scope->queues.count, 0) ||
        !KS_FILL(budget, &a->key_windows, scope->queues.count, 0) ||
        !KS_RESERVE(budget, &a->edges, 1))
        return false;
    for (size_t i = 0; i < scope->members.count; i++)
        a->key.at[i] = scope->network->processes.at[scope->members.at[i]].initial;
    return arrive(a) != KSYNC_NONE;
}

static bool add_edge(ks_abstraction *a, uint32_t move, uint32_t taker) {
    uint32_t to = arrive(a);
    return to != KSYNC_NONE && KS_PUSH(a->budget, &a->edges, (ks_outcome_edge){move, to, taker});
}

static bool hand_over(ks_abstraction *a, uint32_t index) {
    const ks_network *network = a->scope->network;
    const ks_net_move *send = &network->moves.at[index];
    bool ok = true;
    KS_EACH (use, network->queues.at[send->queue].readers) {
        uint32_t *state = &a->key.at[a->scope->member_of.at[network->uses.at[use].process]];
        ks_span receives = ks_takers_of(network, send, *state);
        KS_EACH (taker, receives) {
            *state = network->moves.at[taker].target;
            ok = ok && add_edge(a, index, taker);
            *state = network->moves.at[taker].source;
        }
    }
    return ok;
}

static bool take_move(ks_abstraction *a, uint32_t index) {
    const ks_net_move *move = &a->scope->network->moves.at[index];
    if (move->action == KSYNC_ACTION_SILENT)
        return add_edge(a, index, KSYNC_NONE);
    const ks_net_queue *queue = &a->scope->network->queues.at[move->queue];
    bool sends = move->action == KSYNC_ACTION_SEND;
    bool may_wait = sends && ks_is_limited(queue);
    uint32_t slot = a->scope->slot_of.at[move->queue];
    if (slot == KSYNC_NONE)
        return add_edge(a, index, !sends || may_wait ? KS_DOUBTFUL_EDGE : KSYNC_NONE);
    uint32_t *shape = &a->key.at[a->scope->members.count + slot];
    uint32_t ways = may_wait
                        ? ks_ways_to_send(ks_length_of(&a->shapes, &a->shapes.shapes.at[*shape]),
                                          queue->promised, queue->greatest)
                        : KS_BUFFERS | KS_HAS_PROMISE;
    if ((ways & KS_HANDS_OVER) && !hand_over(a, index))
        return false;
    if (!(ways & KS_BUFFERS))
        return true;
    ks_abstract_queue before = {*shape, a->key_windows.at[slot]};
    ks_span outcomes = {0};
    bool ok = ksync__operate(&a->shapes, before, sends ? move->label : KSYNC_NONE, &outcomes);
    for (; ok && outcomes.first < outcomes.end; outcomes.first++) {
        *shape = a->shapes.outcomes.at[outcomes.first].shape;
        a->key_windows.at[slot] = a->shapes.outcomes.at[outcomes.first].windows;
        ok = add_edge(a, index, ways & KS_HAS_PROMISE ? KSYNC_NONE : KS_DOUBTFUL_EDGE);
    }
    *shape = before.shape;
    a->key_windows.at[slot] = before.windows;
    return ok;
}

/* A queue outside the scope may start with anything. */
static ks_span allowed_from(const ks_abstraction *a, uint32_t first) {
    const ks_net_move *move = &a->scope->network->moves.at[first];
    uint32_t slot =
        move->action == KSYNC_ACTION_RECEIVE ? a->scope->slot_of.at[move->queue] : KSYNC_NONE;
    return slot == KSYNC_NONE
               ? (ks_span){first, move->past}
               : ks_receives_from(
                     a->scope->network, first,
                     a->shapes.shapes.at[a->key.at[a->scope->members.count + slot]].head);
}

static bool can_receive(const ks_network *network, uint32_t state) {
    KS_EACH_STRETCH (move, network, state)
        if (network->moves.at[move].action == KSYNC_ACTION_RECEIVE)
            return true;
    return false;
}

/* Its moves are a stubborn set, and lead to states that are not like that, so nobody is ignored. */
static bool is_fleeting(const ks_network *network, uint32_t state) {
    ks_span moves = network->states.at[state].moves;
    KS_EACH (i, moves) {
        const ks_net_move *move = &network->moves.at[i];
        if (move->action == KSYNC_ACTION_RECEIVE || !can_receive(network, move->target) ||
            (move->action == KSYNC_ACTION_SEND &&
             ks_span_size(network->queues.at[move->queue].writers) > 1))
            return false;
    }
    return ks_span_size(moves);
}

static ks_span members_to_move(const ks_abstraction *a) {
    uint32_t count = (uint32_t)a->scope->members.count;
    for (uint32_t member = 0; a->lets_senders_go_first && member < count; member++)
        if (is_fleeting(a->scope->network, a->key.at[member]))
            return (ks_span){member, member + 1};
    return (ks_span){0, count};
}

static bool expand(ks_abstraction *a, uint32_t node) {
    const ks_network *network = a->scope->network;
    uint32_t first = (uint32_t)a->edges.count;
    ks_copy(a->key.at, ks_parts_of(a, node), a->key.count * sizeof *a->key.at);
    ks_copy(a->key_windows.at, a->windows.at + node * a->key_windows.count,
            a->key_windows.count * sizeof *a->windows.at);
    ks_span members = members_to_move(a);
    KS_EACH (member, members) {
        uint32_t state = a->key.at[member];
        KS_EACH_STRETCH (stretch, network, state) {
            ks_span moves = allowed_from(a, stretch);
            KS_EACH (move, moves) {
                a->key.at[member] = network->moves.at[move].target;
                if (!take_move(a, move))
                    return false;
            }
        }
        a->key.at[member] = state;
    }
    if (a->edges.count > INT32_MAX)
        return ks_give_up(a->budget, KSYNC_ERROR_MEMORY_LIMIT);
    /* Edges only ever get more, so as many as before are the same ones. */
    if (a->edges.count - first == ks_span_size(a->edges_of.at[node]))
        a->edges.count = first;
    else
        a->edges_of.at[node] = (ks_span){first, (uint32_t)a->edges.count};
    return true;
}

bool ksync__expand_next(ks_abstraction *a, uint32_t *node) {
    if (a->done == a->waiting.count) {
        ks_swap_indices(&a->waiting, &a->next_waiting);
        a->next_waiting.count = a->done = 0;
    }
    *node = a->waiting.count ? a->waiting.at[a->done++] : KSYNC_NONE;
    if (*node == KSYNC_NONE)
        return true;
    a->is_waiting.at[*node] = false;
    bool ok = expand(a, *node);
    a->effort += NODE_EFFORT + a->shapes.work * 4;
    a->shapes.work = 0;
    return ok;
}
