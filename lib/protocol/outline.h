/*
 * The protocol as a deterministic automaton over whole messages. Where some roles go on after an
 * endless loop, a fork splits the run in two, and each role takes one side. It comes after the
 * loop's first message, since that may be what tells the loop from another branch.
 */
#ifndef KS_PROTOCOL_OUTLINE_H
#define KS_PROTOCOL_OUTLINE_H

#include "protocol/check.h"
#include "support/chains.h"

typedef struct {
    uint32_t source, target;
    uint32_t sender, receiver, message;
    /* Of a fork, whose sender is KSYNC_NONE: its loop, and where those outside that go. */
    uint32_t loop, after;
} ks_outline_edge;

typedef struct {
    KS_VECTOR(ks_outline_edge) edges;
    ks_indices first; /* by state, and one more; state 0 is the start */
    ks_table strays;  /* messages that are sent, after a fork, to a role in the loop */
    ks_chains chains; /* of states with one message to go; a role stops at its own */
} ks_outline;

bool ksync__make_outline(ks_protocol_check *check, ks_outline *outline);

static inline bool ks_may_stray(const ks_outline *outline, ks_act receive) {
    return ksync__table_find(&outline->strays, (uint64_t[]){ks_pair(receive.peer, receive.role),
                                                            receive.message}) != KSYNC_NONE;
}

static inline ks_span ks_edges_from(const ks_outline *outline, uint32_t state) {
    return (ks_span){outline->first.at[state], outline->first.at[state + 1]};
}

static inline uint32_t ks_target_for(const ks_global *global, const ks_outline_edge *edge,
                                     uint32_t role) {
    return edge->sender == KSYNC_NONE && !ks_has_part(global, edge->loop, role) ? edge->after
                                                                                : edge->target;
}

#endif
