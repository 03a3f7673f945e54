/*
 * A breadth-first search of any state space. Nodes are strings of bytes, numbered as they are
 * found.
 *
 * With threads, the caller adds the successors of one batch of nodes while the others expand the
 * next, and then joins them:
 *
 *     caller:   expand 1 | add 1, expand 2 | add 2, expand 3 | add 3
 *     helper:   expand 1 | expand 2        | expand 3        |
 *
 * Successors are added in the order of their nodes, so the graph is the one that one thread makes.
 */
#ifndef KS_EXPLORE_SEARCH_H
#define KS_EXPLORE_SEARCH_H

#include "explore/space.h"
#include "network/path.h"
#include "support/crew.h"
#include "support/graph.h"

typedef enum {
    KS_KEEPS_PATHS, /* only how each node was first reached */
    KS_KEEPS_EDGES, /* also all sure edges */
    KS_KEEPS_LABELS /* and their labels; a doubtful edge is then kept as a loop */
} ks_record;

/* How a node is reached. */
typedef struct {
    uint32_t from, label;
} ks_arrival;

typedef struct {
    uint32_t from, to, label;
} ks_edge;

/* Some nodes that one thread expands. */
typedef struct {
    KS_VECTOR(ks_slice) nodes; /* a copy, since the list of all nodes grows meanwhile */
    KS_VECTOR(ks_arrival) arrivals;
    ks_expansion made;
    char apart[KS_CACHE_LINE];
} ks_share;

typedef KS_VECTOR(ks_share) ks_batch;

typedef struct {
    ks_budget *budget; /* which must end for the search to be freed */
    const ks_space *space;
    void *data;       /* that its workers start from */
    uint64_t *effort; /* to which the work is charged */
    ks_record record;
    KS_VECTOR(void *) workers; /* by thread */

    ks_intern nodes;
    KS_VECTOR(ks_arrival) arrivals; /* by node */
    ks_graph edges;                 /* its size is the number of nodes that are expanded */
    ks_indices labels;              /* by edge */
    KS_VECTOR(ks_edge) late_edges;  /* of nodes that were expanded again */
    bool has_doubtful_edges;
    ks_notes notes; /* in the order of their nodes, until the caller empties it */

    ks_expansion made;
    ks_batch batches[2];
} ks_search;

/* The first five fields must be set. This starts the first worker, which can make the first node.
 */
bool ksync__search_start(ks_search *search);
bool ksync__add_first_node(ks_search *search, ks_slice node);

static inline uint32_t ks_node_count(const ks_search *search) {
    return ks_intern_count(&search->nodes);
}
static inline ks_slice ks_node_bytes(const ks_search *search, uint32_t node) {
    return ks_intern_slice(&search->nodes, node);
}
static inline bool ks_is_complete(const ks_search *search) {
    return search->edges.size == ks_node_count(search);
}

/* Expands a few nodes; or with a crew and enough nodes, as many as fit until that effort. */
bool ksync__search_on(ks_search *search, ks_crew *crew, uint64_t last_effort);

/* Adds what the first worker now makes of a node. The graph has that once it is tidied. */
bool ksync__expand_again(ks_search *search, uint32_t node);
bool ksync__tidy_edges(ks_search *search);

size_t ksync__depth_of(const ks_search *search, uint32_t node);

/* Makes the labels from the first node to this one the moves of a path that belongs to no budget.
 * It has room for one more. */
bool ksync__trace_path(const ks_search *search, uint32_t node, ks_path *path);

#endif
