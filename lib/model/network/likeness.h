/*
 * Which states and labels are alike. Two labels of a queue are if, in every state, receiving them
 * leads to like states. Two states of a machine are if they have like moves to like states, and
 * neither a target nor being final tells them apart. Each depends on the other:
 *
 *     the voter treats commit and abort alike  ->  the boss's states that send them are alike
 *                                              ->  the boss treats yes and no alike
 *
 * so classes are split, from the coarsest, until both hold.
 */
#ifndef KS_MODEL_NETWORK_LIKENESS_H
#define KS_MODEL_NETWORK_LIKENESS_H

#include "model/network/network.h"

/* Gives a class to each state, and after the states to each label. Like labels have one column. */
bool ksync__find_likeness(ks_budget *budget, const ks_network *network, const ks_indices *columns,
                          ks_indices *classes);

/* From each state to the moves into it, and then from each label to its moves. */
bool ksync__group_moves(ks_budget *budget, const ks_network *network, ks_graph *moves);

#endif
