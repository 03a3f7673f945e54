/* One execution with no reduction, step by step. Each witness is one. */
#ifndef KS_ACTORS_WALK_H
#define KS_ACTORS_WALK_H

#include "actors/judging.h"

typedef struct {
    ks_properties *properties;
    ks_locals locals;
    ks_actor_stepper stepper; /* has listed the steps of the node */
    ks_indices node, next;
    ks_deeds deeds;   /* that were taken */
    ks_stride stride; /* of the last; a failure ends the walk where it was */
    ks_leads leads;
} ks_walk;

/* Goes to the first node. `properties` must be set. */
bool ksync__walk_from_start(ks_walk *walk);
void ksync__walk_release(ks_walk *walk);

/* The enabled step that is this deed, or KSYNC_NONE. */
uint32_t ksync__find_step(const ks_walk *walk, ks_deed deed);

bool ksync__walk_on(ks_walk *walk, uint32_t step);

/* Fills `leads` with what the walk shows where it is, by a failure, a node or a halt. */
bool ksync__judge_walk(ks_walk *walk);

/* Likewise, and tells whether one of them is like `claim`, which then becomes that one. */
bool ksync__walk_shows(ks_walk *walk, ks_claim *claim, bool *shows);

/* Leaves out the deeds that a claim, which the walk shows, does not need. */
bool ksync__shorten_walk(ks_walk *walk, ks_claim *claim);

static inline bool ks_has_failed(const ks_walk *walk) {
    return walk->stride.failure != KSYNC_NONE;
}

#endif
