/* The configurations of a network, as a space to search. */
#ifndef KS_QUEUES_EXPANSION_H
#define KS_QUEUES_EXPANSION_H

#include "engines/queues/inspection.h"

/* What an expansion notes of its node. */
typedef enum {
    KS_MEETS_GOAL,
    KS_HAS_LONGER_QUEUE, /* than its peak so far */
    KS_IS_HELD_BACK,     /* it has a send that the length forbids */
    KS_HAS_SEND,         /* these three come with a move */
    KS_CLOSES_CYCLE,
    KS_CLOSES_RS_CYCLE
} ks_note_kind;

/* What the workers of one search read. */
typedef struct {
    ks_rules rules;
    ks_bytes sighted; /* by goal */
    ks_indices peaks; /* by queue, if they are asked for: the greatest lengths so far */
    bool wants_send;  /* any message shows the degree 1 */
    uint32_t length;  /* that no queue may exceed, or 0 */
    uint32_t pending; /* the most messages in all queues, or 0; a send may then be unmatched */
} ks_known;

typedef struct {
    const ks_known *known;
    ks_stepper stepper;
    ks_inspector inspector;
    const uint8_t *excused; /* as for ksync__choose_moves() */
} ks_queue_worker;

/* Its workers start from a ks_known. The label of an edge is its move. */
const ks_space *ksync__configuration_space(void);

#endif
