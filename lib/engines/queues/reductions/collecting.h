/*
 * Collecting. If no more messages can arrive than a collector is going to take, it takes them all,
 * and ends in the same state in whatever order they come. So one order will do, both of its
 * receives and of the sends to it, in place of all subsets of the senders.
 *
 * A message that it cannot take does no harm once it is queued: what is behind it is never read in
 * any order. One that may yet be sent does, and the supply allows for that.
 */
#ifndef KS_QUEUES_REDUCTIONS_COLLECTING_H
#define KS_QUEUES_REDUCTIONS_COLLECTING_H

#include "engines/queues/configuration.h"
#include "engines/queues/reductions/collectors.h"

/* The collector that a process now is, if it is sure to take all that can arrive; else NULL. */
const ks_collector *ksync__takes_all(const ks_configuration *c, const ks_collectors *collectors,
                                     uint32_t process);

#endif
