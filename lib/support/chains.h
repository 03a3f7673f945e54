/*
 * A graph in which each vertex leads on to at most one, cut into chains. Each of many walkers has
 * vertices at which it stops, and gets to the next of those by a binary search, not step by step.
 */
#ifndef KS_SUPPORT_CHAINS_H
#define KS_SUPPORT_CHAINS_H

#include "support/graph.h"

typedef struct {
    ks_indices place;  /* by vertex; the places of a chain are consecutive */
    ks_indices vertex; /* by place */
    ks_indices last;   /* by place: that of its chain's end */
    ks_graph stops;    /* from each walker to its places, sorted */
} ks_chains;

/* `next` is KSYNC_NONE where no chain goes on. `stops` lead from walkers to vertices. */
bool ksync__chains_build(ks_budget *budget, const ks_indices *next, uint32_t walkers,
                         const ks_arcs *stops, ks_chains *chains);
void ksync__chains_release(ks_budget *budget, ks_chains *chains);

/* The walker's first stop in the chain from this vertex on, or else the end of the chain. */
uint32_t ksync__skip_along(const ks_chains *chains, uint32_t walker, uint32_t vertex);

#endif
