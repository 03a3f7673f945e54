/*
 * Weak fairness. An agent is a queue, an unordered letter, an action, or the starts or the sends of
 * an actor. A loop of sure steps is fair if it puts off no agent that could move all along it.
 */
#ifndef KS_ACTORS_FAIRNESS_H
#define KS_ACTORS_FAIRNESS_H

#include "actors/round.h"

typedef KS_VECTOR(ks_edge) ks_edges;

typedef struct {
    ks_round *round;
    ks_components components;
    ks_graph members; /* of those that have a fair loop */
} ks_fair_components;

/* Among the nodes where `party` waits, or with KSYNC_NONE among all. `round` must be set. */
bool ksync__find_fair_components(ks_fair_components *fair, uint32_t party);
void ksync__fair_components_release(ks_fair_components *fair);

/* Adds a fair loop through a member. */
bool ksync__add_fair_loop(const ks_fair_components *fair, uint32_t node, ks_edges *loop);

#endif
