#include "engines/windows/game.h"

bool ksync__game_start(const ks_abstraction *abstraction, ks_game *game) {
    ks_budget *budget = abstraction->budget;
    uint32_t size = ks_abstraction_size(abstraction);
    ks_arcs arcs = {0};
    bool ok = true;
    game->abstraction = abstraction;
    for (uint32_t node = 0; ok && node < size; node++) {
        ks_span edges = abstraction->edges_of.at[node];
        for (uint32_t i = edges.first; ok && i < edges.end; i++) {
            ks_outcome_edge edge = abstraction->edges.at[i];
            if (edge.taker == KS_DOUBTFUL_EDGE)
                continue;
            if (i == edges.first || edge.move != abstraction->edges.at[i - 1].move ||
                edge.taker != abstraction->edges.at[i - 1].taker)
                ok = KS_PUSH(budget, &game->choices,
                             (ks_choice){node, edge.move, edge.taker, {i, i}});
            if ((ok = ok && ks_add_arc(budget, &arcs, edge.to, game->choices.count - 1) &&
                      ks_tick(budget, i)))
                game->choices.at[game->choices.count - 1].outcomes.end++;
        }
    }
    ok = ok && ksync__graph_build(budget, &game->leading_to, size, &arcs) &&
         KS_FILL(budget, &game->missing, game->choices.count, 0) &&
         KS_RESERVE(budget, &game->fresh, size) && KS_FILL(budget, &game->won, size, 0) &&
         KS_FILL(budget, &game->hoped, size, 0) && KS_FILL(budget, &game->shown, size, 0);
    game->effort += 2 * arcs.count;
    KS_FREE(&arcs);
    return ok;
}

bool ksync__is_owed(const ks_abstraction *abstraction, ks_obligation obligation, uint32_t node) {
    const ks_scope *scope = abstraction->scope;
    if (obligation.process == KSYNC_NONE)
        return ks_shape_in(abstraction, node, scope->slot_of.at[obligation.queue])->head !=
               KSYNC_NONE;
    const ks_net_state *state =
        &scope->network->states
             .at[ks_parts_of(abstraction, node)[scope->member_of.at[obligation.process]]];
    return ks_hangs(state);
}

static const ks_net_move *move_of(const ks_game *g, size_t choice) {
    return &g->abstraction->scope->network->moves.at[g->choices.at[choice].move];
}

static bool receives_from(const ks_net_move *move, uint32_t queue) {
    return move->action == KSYNC_ACTION_RECEIVE && move->queue == queue;
}

/* Adds to `set` the nodes whose choices lead into it, given how many outcomes each still needs. */
static void spread(ks_game *g, ks_bytes *set) {
    for (uint32_t node = 0; node < set->count; node++)
        if (set->at[node])
            g->fresh.at[g->fresh.count++] = node;
    while (g->fresh.count) {
        uint32_t node = g->fresh.at[--g->fresh.count];
        KS_EACH (i, ks_arcs_of(&g->leading_to, node)) {
            uint32_t choice = g->leading_to.to.at[i];
            uint32_t from = g->choices.at[choice].node;
            if (!--g->missing.at[choice] && !set->at[from]) {
                set->at[from] = true;
                g->fresh.at[g->fresh.count++] = from;
            }
        }
    }
    g->effort += set->count + g->leading_to.to.count;
}

/* Without the sends on `barred`. */
static void attract(ks_game *g, ks_bytes *set, uint32_t barred) {
    for (size_t i = 0; i < g->choices.count; i++) {
        const ks_net_move *move = move_of(g, i);
        bool is_allowed = !(move->action == KSYNC_ACTION_SEND && move->queue == barred);
        g->missing.at[i] = is_allowed ? ks_span_size(g->choices.at[i].outcomes) : UINT32_MAX;
    }
    spread(g, set);
}

static void grant(ks_game *g, ks_obligation obligation) {
    memset(g->won.at, 0, g->won.count);
    for (size_t i = 0; i < g->choices.count; i++) {
        const ks_net_move *move = move_of(g, i);
        uint32_t taker = g->choices.at[i].taker;
        if ((move->process == obligation.process &&
             !ks_is_in_vain(g->abstraction->scope->network, move)) ||
            receives_from(move, obligation.queue) ||
            (taker != KSYNC_NONE &&
             g->abstraction->scope->network->moves.at[taker].process == obligation.process))
            g->won.at[g->choices.at[i].node] = true;
    }
}

static bool leads_into(const ks_game *g, const ks_choice *choice, const ks_bytes *set) {
    KS_EACH (i, choice->outcomes)
        if (!set->at[g->abstraction->edges.at[i].to])
            return false;
    return true;
}

/* Wins the nodes from which we either win, or drain the queue for ever, which cannot be. */
static bool drain(ks_game *g, uint32_t queue, bool *gained) {
    size_t size = g->won.count;
    memset(g->shown.at, true, size);
    do {
        memcpy(g->hoped.at, g->shown.at, size);
        memcpy(g->shown.at, g->won.at, size);
        for (size_t i = 0; i < g->choices.count; i++)
            if (receives_from(move_of(g, i), queue) && leads_into(g, &g->choices.at[i], &g->hoped))
                g->shown.at[g->choices.at[i].node] = true;
        attract(g, &g->shown, queue);
        if (!ksync__budget_poll(g->abstraction->budget))
            return false;
    } while (memcmp(g->shown.at, g->hoped.at, size) != 0);
    if (memcmp(g->shown.at, g->won.at, size) != 0) {
        *gained = true;
        memcpy(g->won.at, g->shown.at, size);
        attract(g, &g->won, KSYNC_NONE);
    }
    return true;
}

static bool is_forced(const ks_game *g, ks_obligation obligation) {
    for (uint32_t node = 0; node < g->won.count; node++)
        if (!g->won.at[node] && ksync__is_owed(g->abstraction, obligation, node))
            return false;
    return true;
}

/* Draining gains nothing unless the queue is long in a node that is not won. */
static bool is_worth_draining(const ks_game *g, size_t slot) {
    for (uint32_t node = 0; node < g->won.count; node++)
        if (!g->won.at[node] && !ks_shape_in(g->abstraction, node, slot)->is_exact)
            return true;
    return false;
}

bool ksync__play(ks_game *game, ks_obligation obligation, bool *forced) {
    const ks_indices *queues = &game->abstraction->scope->queues;
    grant(game, obligation);
    attract(game, &game->won, KSYNC_NONE);
    *forced = is_forced(game, obligation);
    for (bool gained = true; gained && !*forced;) {
        gained = false;
        for (size_t slot = 0; slot < queues->count && !*forced; slot++) {
            if (is_worth_draining(game, slot) && !drain(game, queues->at[slot], &gained))
                return false;
            *forced = gained && is_forced(game, obligation);
            game->effort += game->won.count / 2;
        }
    }
    return true;
}

void ksync__find_hopes(ks_game *game, ks_obligation obligation) {
    grant(game, obligation);
    for (size_t i = 0; i < game->choices.count; i++)
        game->missing.at[i] = 1;
    spread(game, &game->won);
}
