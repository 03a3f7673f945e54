/*
 * Collecting. A machine collects where its next `depth` moves are receives of the same labels, from
 * several senders, and lead to the same state in any order. A boss that counts votes does.
 *
 * If no more messages can arrive than a collector is going to take, it takes them all, and ends in
 * the same state in whatever order they come. So one order will do, both of its receives and of the
 * sends to it, in place of all subsets of the senders.
 *
 * A message that it cannot take does no harm once it is queued: what is behind it is never read in
 * any order. One that may yet be sent does, and the supply allows for that.
 */
#ifndef KS_QUEUES_REDUCTIONS_COLLECTING_H
#define KS_QUEUES_REDUCTIONS_COLLECTING_H

#include "engines/queues/configuration.h"

#define KS_ENDLESS_SUPPLY UINT32_MAX

typedef struct {
    uint32_t process;
    ks_indices queues;  /* sorted */
    ks_indices senders; /* the other processes that write to these queues */

    /*
     * By state of a sender: the most that it can send there while it hears nothing from the
     * collector. Endless if that includes a label that is not collected.
     */
    ks_indices supply;
} ks_collector;

typedef struct {
    KS_VECTOR(ks_collector) all;
    ks_indices collector_of, depth; /* by state; the first is KSYNC_NONE where the depth is 1 */
} ks_collectors;

/* With `leaves_only`, the senders must talk to nobody but the collector, and each write to only one
 * of the queues that it collects from. */
bool ksync__find_collectors(ks_budget *budget, const ks_network *network, bool leaves_only,
                            ks_collectors *collectors);

/* The collector that a process now is, if it is sure to take all that can arrive; else NULL. */
const ks_collector *ksync__takes_all(const ks_configuration *c, const ks_collectors *collectors,
                                     uint32_t process);

#endif
