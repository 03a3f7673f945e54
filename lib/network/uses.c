#include "network/uses.h"

static bool find_components(ks_budget *budget, ks_network *network) {
    ks_budget scratch = ks_scope_of(budget);
    ks_arcs arcs = {0};
    ks_graph graph = {0};
    ks_components components = {0};
    ks_words ahead = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < network->moves.count; i++)
        ok = ks_add_arc(&scratch, &arcs, network->moves.at[i].source, network->moves.at[i].target);
    ok = ok && ksync__graph_build(&scratch, &graph, (uint32_t)network->states.count, &arcs) &&
         ksync__graph_components(&scratch, &graph, &components) &&
         KS_FILL(&scratch, &ahead, components.count, 0);
    for (size_t i = 0; ok && i < network->states.count; i++) {
        uint32_t own = components.of.at[components.order.at[i]];
        ahead.at[own] |= ks_bit(own);
        KS_EACH (m, network->states.at[components.order.at[i]].moves)
            ahead.at[own] |= ahead.at[components.of.at[network->moves.at[m].target]];
    }
    for (size_t i = 0; ok && i < network->states.count; i++) {
        network->states.at[i].component = components.of.at[i];
        network->states.at[i].ahead = ahead.at[components.of.at[i]];
    }
    ksync__budget_end(&scratch);
    return ok;
}

/* The moves are in the order of their processes. */
static bool add_uses(ks_budget *budget, ks_network *network, const ks_graph *moves, uint32_t key,
                     ks_span *uses) {
    uses->first = (uint32_t)network->uses.count;
    KS_EACH (i, ks_arcs_of(moves, key)) {
        const ks_net_move *move = &network->moves.at[moves->to.at[i]];
        uint32_t component = network->states.at[move->source].component;
        if ((network->uses.count == uses->first ||
             network->uses.at[network->uses.count - 1].process != move->process) &&
            !KS_PUSH(budget, &network->uses, (ks_use){move->process, component}))
            return false;
        ks_use *use = &network->uses.at[network->uses.count - 1];
        use->lowest = component < use->lowest ? component : use->lowest;
        use->components |= ks_bit(component);
    }
    uses->end = (uint32_t)network->uses.count;
    return true;
}

/* The keys are two for each queue, its sends and its receives, and then the sends of each label. */
bool ksync__find_uses(ks_budget *budget, ks_network *network) {
    uint32_t labels = 2 * (uint32_t)network->queues.count;
    ks_arcs arcs = {0};
    ks_graph moves = {0};
    bool ok = find_components(budget, network);
    for (uint32_t i = 0; ok && i < network->moves.count; i++) {
        const ks_net_move *move = &network->moves.at[i];
        bool sends = move->action == KSYNC_ACTION_SEND;
        ok = move->action == KSYNC_ACTION_SILENT ||
             (ks_add_arc(budget, &arcs, 2 * move->queue + !sends, i) &&
              (!sends || ks_add_arc(budget, &arcs, labels + move->label, i)));
    }
    ok = ok && ksync__graph_build(budget, &moves, labels + (uint32_t)network->labels.count, &arcs);
    for (uint32_t i = 0; ok && i < network->queues.count; i++) {
        ks_net_queue *queue = &network->queues.at[i];
        uint32_t sent = 0;
        ok = add_uses(budget, network, &moves, 2 * i, &queue->writers) &&
             add_uses(budget, network, &moves, 2 * i + 1, &queue->readers);
        KS_EACH (label, queue->labels) {
            ok = ok && add_uses(budget, network, &moves, labels + label,
                                &network->labels.at[label].senders);
            sent += ks_span_size(network->labels.at[label].senders) > 0;
        }
        queue->has_one_message = sent == 1;
    }
    KS_FREE(&arcs);
    ksync__graph_release(&moves);
    return ok;
}
