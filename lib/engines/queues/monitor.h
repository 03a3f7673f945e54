/*
 * Follows the conflict graph of an execution with finite memory, as long as the queues are bounded.
 *
 * A message is pending while it is in a queue and may yet be received. It reaches a process if it
 * reaches a message with an event there. Only the receive of a pending message can close a cycle,
 * so all that matters of a message is
 *
 *     from:  the pending messages that reach it
 *     to:    the processes and the pending messages that it reaches
 *
 * Messages with equal sets form a class, and are not counted. One that nothing pending reaches is
 * forgotten. For RS edges, each pending message also has
 *
 *     heard:    the processes at which it reaches a receive
 *     crossed:  what it reaches through an RS edge
 *
 * A set has a bit for each process, and then for each pending message in the order of the queues.
 */
#ifndef KS_QUEUES_MONITOR_H
#define KS_QUEUES_MONITOR_H

#include "network/network.h"

/* What a move does to the pending messages, by their places among all of them. */
typedef struct {
    ksync_action action;
    uint32_t process;
    uint32_t place;    /* of the message that is received, or at which the new one is put in */
    ks_span forgotten; /* afterwards: that message if it is received, and any that never will be */
} ks_effect;

typedef struct {
    uint32_t processes;

    /* What the last step did. A send's message is one more class, after the old ones. */
    ks_indices class_after; /* by class: its number afterwards, or KSYNC_NONE */
    ks_indices component;   /* the classes on the cycles that a receive closed, if it closed any */
    bool has_rs_cycle;

    uint32_t pending, classes, words; /* `words` in a set */
    ks_words sets;                    /* two for each pending message, then for each class */
    ks_words scratch;
    ks_indices order;
} ks_monitor;

/* Takes a step from the monitor `before`, which has `pending` messages, and adds it to `after`. */
bool ksync__monitor_step(ks_budget *budget, ks_monitor *monitor, ks_slice before, uint32_t pending,
                         ks_effect effect, ks_bytes *after);

#endif
