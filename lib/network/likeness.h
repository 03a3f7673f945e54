/*
 * Which states and labels are alike. Two labels of a queue are if, in every state, receiving them
 * leads to like states. Two states of a machine are if they have like moves to like states, and
 * neither a target nor being final or an error tells them apart. Each depends on the other:
 *
 *     the voter treats commit and abort alike  ->  the boss's states that send them are alike
 *                                              ->  the boss treats yes and no alike
 *
 * so classes are split, from the coarsest, until both hold.
 */
#ifndef KS_NETWORK_LIKENESS_H
#define KS_NETWORK_LIKENESS_H

#include "network/network.h"

typedef struct {
    ks_indices classes; /* by state, and after the states by label */
    ks_graph moves;     /* from each state to the moves into it, and from each label to its moves */
} ks_likeness;

/* Like labels have one column. */
bool ksync__find_likeness(ks_budget *budget, const ks_network *network, const ks_indices *columns,
                          ks_likeness *likeness);
void ksync__likeness_release(ks_likeness *likeness);

/* The sorted set of a label's receives: from which state, to which class. */
bool ksync__sign_label(ks_budget *budget, const ks_network *network, const ks_likeness *likeness,
                       uint32_t label, ks_words *signature);

#endif
