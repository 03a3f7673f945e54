/* One search of a model, with one set of reductions. It is dropped if those turn out not to hold.
 */
#ifndef KS_ACTORS_ROUND_H
#define KS_ACTORS_ROUND_H

#include "actors/judging.h"
#include "explore/search.h"

/* The kinds of the search's notes. */
enum {
    KS_NOTE_LEAD,    /* ksync__judge_node() has one */
    KS_NOTE_FAILURE, /* of the step in its value */
    KS_NOTE_HALT,
    KS_NOTE_CUT,
    KS_NOTE_UNKNOWN /* a thread needed something that only the caller can learn */
};

/* The label of an edge is its step, with KS_DOUBTFUL and this bit. */
enum {
    KS_MAY_SWAP = KS_MOST_STEPS + 1 /* with a step that follows, if that was possible before it */
};

static inline uint32_t ks_step_in(uint32_t label) {
    return label & KS_MOST_STEPS;
}

typedef struct {
    ks_properties *properties;
    ks_locals locals;
    ks_actor_stepper stepper; /* the caller's */
    ks_search search;
    ks_indices cut;   /* nodes that lack a successor */
    bool is_in_order; /* the nodes are numbered by their depth */
} ks_round;

bool ksync__round_start(ks_round *round, ks_properties *properties, uint32_t reductions);
void ksync__round_release(ks_round *round);

/* Searches on for a little, and leaves the notes of the first three kinds. */
bool ksync__round_advance(ks_round *round, ks_crew *crew, uint64_t last_effort);

/* Finds the sure step of an edge. */
bool ksync__step_between(ks_round *round, uint32_t from, uint32_t to, uint32_t *step);

static inline const uint32_t *ks_node_at(const ks_round *round, uint32_t node) {
    return ks_interned_indices(&round->search.nodes, node).at;
}

#endif
