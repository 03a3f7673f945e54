/* Which sends are possible, and which are sure. Receives and silent moves are always sure. */
#ifndef KS_SEMANTICS_SENDING_H
#define KS_SEMANTICS_SENDING_H

#include "network/network.h"

/* How a send can be made, as bits. One that can only be buffered is doubtful. */
enum {
    KS_BUFFERS = 1,
    KS_HAS_PROMISE = 2,
    KS_HANDS_OVER = 4 /* if another process is ready to take the message */
};

/* A length that is not known counts as KSYNC_UNBOUNDED. */
static inline uint32_t ks_ways_to_send(uint32_t length, uint32_t promised, uint32_t greatest) {
    if (length < promised)
        return KS_BUFFERS | KS_HAS_PROMISE;
    return (length < greatest || greatest == KSYNC_UNBOUNDED ? KS_BUFFERS : 0) |
           (length ? 0 : KS_HANDS_OVER);
}

/* The receives by which a process in this state could take part in a handover. */
static inline ks_span ks_takers_of(const ks_network *network, const ks_net_move *send,
                                   uint32_t state) {
    return network->states.at[state].process == send->process
               ? (ks_span){0}
               : ksync__receives_of(network, state, send->label);
}

#endif
