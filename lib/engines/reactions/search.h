/*
 * The graph of steps, breadth first. Each round adds the successors of one batch of nodes while the
 * next is expanded, so threads have work and the graph does not depend on their number.
 */
#ifndef KS_REACTIONS_SEARCH_H
#define KS_REACTIONS_SEARCH_H

#include "engines/reactions/walker.h"
#include "support/crew.h"
#include "support/graph.h"

enum {
    KS_SHARES_PER_BATCH = 32,
    KS_CACHE_LINES = 128 /* bytes that keep what one thread writes from what another does */
};

/* What one thread expands at a time. */
typedef struct {
    KS_VECTOR(ks_slice) nodes;
    ks_indices degrees; /* by node: its successors, doubled, plus one if it is suspect */
    ks_words headers;   /* by successor: its hash, and its number of words */
    ks_words words;
    char padding[KS_CACHE_LINES];
} ks_share;

typedef struct {
    ks_share shares[KS_SHARES_PER_BATCH];
    uint32_t count;
} ks_batch;

typedef struct {
    ks_walker walker;
    char padding[KS_CACHE_LINES];
} ks_search_hand;

typedef struct {
    const ks_terrain *terrain;
    ks_budget *budget;
    KS_VECTOR(ks_search_hand) hands; /* by member of the crew */
    ks_batch batches[2];
    uint32_t round, handed_out;
    _Atomic uint32_t claimed; /* shares of this round */
    _Atomic bool has_failed;

    ks_intern nodes;
    ks_indices parents;
    ks_graph edges;      /* of the nodes that are done, whose number is its size */
    ks_indices suspects; /* among those, since the caller last emptied it */
    ks_mask moved;
    bool has_postponed;
    uint32_t longest_link, size_when_longer; /* in bits, and how many nodes there were then */
    uint64_t effort;
} ks_reaction_search;

/* Both are false on failure, and if a link gets too long. */
bool ksync__reaction_search_start(const ks_terrain *terrain, ks_reaction_search *search);
bool ksync__search_round(ks_reaction_search *search, ks_crew *crew);

void ksync__reaction_search_release(ks_reaction_search *search);

static inline bool ks_is_searched(const ks_reaction_search *search) {
    return search->edges.size == ks_intern_count(&search->nodes);
}

#endif
