/* The goals that local states and the first message of each queue are enough to tell. */
#ifndef KS_SEMANTICS_FAULTS_H
#define KS_SEMANTICS_FAULTS_H

#include "engines/answer.h"
#include "network/network.h"

/* In place of a first label, where KSYNC_NONE is an empty queue: one that no receive takes. */
#define KS_FOREIGN (UINT32_MAX - 1)

typedef struct {
    const ks_network *network;
    const uint32_t *states; /* by process */
    const uint32_t *heads;  /* by queue */
} ks_fronts;

/* Adds error states and unspecified receptions, and without the latter what a halt is. */
bool ksync__list_halts(ks_budget *budget, ks_fronts fronts, bool halted, ks_indices *goals);

/* Whether the states are those of a target. */
bool ksync__meets_target(const ks_network *network, const uint32_t *states, uint32_t target);

/* Tells the answer which processes never move, given the moves that any execution may take. */
bool ksync__note_idle(ks_budget *budget, const ks_network *network, const uint8_t *is_taken,
                      ks_answer *answer);

/* The queue that holds the messages of each channel, or KSYNC_NONE. */
bool ksync__find_channels(ks_budget *budget, const ks_question *question, ks_indices *queues);

#endif
