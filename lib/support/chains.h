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

/* Where a walker goes from a vertex that it has come to, or KSYNC_NONE if it stays there. */
typedef uint32_t (*ks_walk_step)(const void *data, uint32_t vertex);

/* The first three fields must be set, and the rest zeroed. */
typedef struct {
    const ks_chains *chains;
    ks_walk_step step;
    const void *data;
    uint32_t walker;
    ks_indices ahead;  /* by vertex: where the walk from there ends, or KSYNC_NONE if not known */
    ks_indices passed; /* the vertices for which it is */
} ks_chain_walk;

/* Turns to another walker. That takes a step for each vertex that was passed. */
bool ksync__begin_walk(ks_budget *budget, ks_chain_walk *walk, uint32_t walker);

/* Where the walker comes to stay. A way that runs in a circle ends where it meets itself. */
uint32_t ksync__walk_from(ks_chain_walk *walk, uint32_t vertex);

#endif
