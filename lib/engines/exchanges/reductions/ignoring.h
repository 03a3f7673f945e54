/*
 * Stubborn sets could put a sender off for ever. That happens exactly when the reduced graph has a
 * component that nothing leaves and in which every node ignores the same sender.
 */
#ifndef KS_EXCHANGES_REDUCTIONS_IGNORING_H
#define KS_EXCHANGES_REDUCTIONS_IGNORING_H

#include "engines/exchanges/nodes.h"

/* A node that was expanded in part, and the senders that were left out. */
typedef struct {
    uint32_t node;
    ks_mask ignored;
} ks_partial;
typedef KS_VECTOR(ks_partial) ks_partials;

/* The partly expanded nodes since the last check, and the arcs out of them. */
typedef struct {
    ks_partials partials;
    ks_arcs arcs;
    ks_indices place; /* by node: during a check, its place in `partials`; else KSYNC_NONE */
} ks_ignoring;

/* Lists one node of each such component, to be expanded in full, and starts afresh. */
bool ksync__find_ignored(ks_budget *budget, const ks_nodes *nodes, ks_ignoring *ignoring,
                         ks_partials *revisits);

#endif
