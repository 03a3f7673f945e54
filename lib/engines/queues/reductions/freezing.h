/*
 * Freezing. A process is frozen if it cannot move and only frozen processes could change that: they
 * wait for each other, or behind a wrong message. It never moves again, so if it waits it is stuck,
 * and what is sent to it need not be kept.
 */
#ifndef KS_QUEUES_REDUCTIONS_FREEZING_H
#define KS_QUEUES_REDUCTIONS_FREEZING_H

#include "engines/queues/configuration.h"

typedef struct {
    ks_bytes frozen;  /* by process */
    ks_indices first; /* by process: the last entry of `waiters` for it, or KSYNC_NONE */
    ks_arcs waiters;  /* from a process that waits to the entry before */
    ks_indices thawed;
} ks_freezer;

bool ksync__freezer_start(ks_budget *budget, const ks_network *network, ks_freezer *freezer);

bool ksync__find_frozen(ks_budget *budget, const ks_configuration *c, ks_freezer *freezer);

/* Whether all that could still receive from a queue are frozen. */
bool ksync__is_abandoned(const ks_configuration *c, const ks_freezer *freezer, uint32_t queue);

#endif
