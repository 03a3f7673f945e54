#include "network/network.h"

static int compare_moves(const void *left, const void *right) {
    const ks_net_move *a = left;
    const ks_net_move *b = right;
    int order = ks_compare(ks_pair(a->source, a->action), ks_pair(b->source, b->action));
    return order ? order : ks_compare(ks_pair(a->label, a->target), ks_pair(b->label, b->target));
}

/* Labels are numbered by queue, so the moves on one queue are neighbours. */
static void find_stretches(ks_network *network, ks_span moves) {
    for (uint32_t i = moves.end; i > moves.first; i--) {
        ks_net_move *move = &network->moves.at[i - 1];
        bool goes_on =
            i < moves.end && move[1].action == move->action && move[1].queue == move->queue;
        move->past = goes_on ? move[1].past : i;
    }
}

bool ksync__index_moves(ks_budget *budget, ks_network *network) {
    uint32_t count = 0;
    for (size_t i = 0; i < network->states.count; i++) {
        ks_net_state *state = &network->states.at[i];
        ks_net_move *own = network->moves.at + state->moves.first;
        size_t size = ksync__make_set(own, ks_span_size(state->moves), sizeof *own, compare_moves);
        state->moves.first = count;
        state->waits = size > 0;
        for (size_t j = 0; j < size; j++) {
            state->waits &= own[j].action == KSYNC_ACTION_RECEIVE;
            network->moves.at[count++] = own[j];
        }
        state->moves.end = count;
        find_stretches(network, state->moves);
        if (!ks_tick(budget, i))
            return false;
    }
    network->moves.count = count;
    return true;
}

ks_span ksync__receives_of(const ks_network *network, uint32_t state, uint32_t label) {
    const ks_net_move *moves = network->moves.at;
    ks_span all = network->states.at[state].moves;
    ks_span found = all;
    while (found.first < found.end) {
        uint32_t middle = found.first + ks_span_size(found) / 2;
        if (moves[middle].action == KSYNC_ACTION_SEND || moves[middle].label < label)
            found.first = middle + 1;
        else
            found.end = middle;
    }
    while (found.end < all.end && moves[found.end].label == label)
        found.end++;
    return found;
}

void ksync__network_free(ks_network *network) {
    while (network) {
        ks_network *unmerged = network->unmerged;
        KS_FREE(&network->processes);
        KS_FREE(&network->states);
        KS_FREE(&network->moves);
        KS_FREE(&network->queues);
        KS_FREE(&network->labels);
        KS_FREE(&network->uses);
        KS_FREE(&network->targets);
        KS_FREE(&network->demands);
        KS_FREE(&network->allowed);
        KS_FREE_INDICES(&network->queue_of_channel, &network->state_of, &network->label_of);
        ksync__deallocate(network);
        network = unmerged;
    }
}
