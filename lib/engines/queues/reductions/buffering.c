#include "engines/queues/reductions/buffering.h"

/* Moves are sorted by action and label, and so by queue. */
bool ksync__is_next_receive(const ks_configuration *c, const ks_net_move *send) {
    const ks_network *network = c->network;
    uint32_t reader = ks_reader_of(network, send->queue);
    if (reader >= KS_SEVERAL || !(ksync__ways_to_send(c, send) & KS_HANDS_OVER))
        return false;
    const ks_net_state *state = ks_state_of(c, reader);
    return state->waits && network->moves.at[state->moves.first].queue == send->queue &&
           network->moves.at[state->moves.end - 1].queue == send->queue;
}

static bool is_offered(const ks_configuration *c, uint32_t label) {
    const ks_network *network = c->network;
    KS_EACH (use, network->labels.at[label].senders)
        KS_EACH (i, ks_state_of(c, network->uses.at[use].process)->moves)
            if (network->moves.at[i].label == label &&
                network->moves.at[i].action == KSYNC_ACTION_SEND)
                return true;
    return false;
}

bool ksync__is_needless_yet(const ks_configuration *c, const ks_net_move *send) {
    const ks_network *network = c->network;
    const ks_net_state *next = &network->states.at[send->target];
    const ks_net_state *state = &network->states.at[send->source];
    if (ks_span_size(state->moves) > 1 || !ks_hangs(state) || next->is_error ||
        ks_span_size(network->queues.at[send->queue].writers) > 1)
        return false;
    KS_EACH (i, next->moves) {
        const ks_net_move *move = &network->moves.at[i];
        if (move->action != KSYNC_ACTION_RECEIVE || c->heads.at[move->queue] == move->label ||
            (c->heads.at[move->queue] == KSYNC_NONE && is_offered(c, move->label)))
            return false;
    }
    return true;
}
