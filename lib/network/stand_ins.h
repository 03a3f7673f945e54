/*
 * Merging for an engine that keeps the system's own states and messages, and only leaves some out.
 * A state can stand in for one that has the very same moves, to states that are alike in turn. A
 * message is spare if, in every state, its senders and its readers treat an earlier one the same.
 *
 *     s --!yes--> y --?done--> t          y stands in for n,
 *     s --!no---> n --?done--> t          and "no" is spare if its reader does not care either
 *
 * So whatever is done without them is an execution of the system as it stands.
 */
#ifndef KS_NETWORK_STAND_INS_H
#define KS_NETWORK_STAND_INS_H

#include "network/question.h"

typedef struct {
    ks_indices classes;      /* for the states of each member in turn; all are below its count */
    ks_indices spare_labels; /* of the wiring, sorted */
} ks_stand_ins;

bool ksync__find_stand_ins(ks_budget *budget, const ks_question *question, ks_stand_ins *found);

#endif
