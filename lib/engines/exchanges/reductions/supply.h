/*
 * A pinned process needs some least number of receives to finish. If those who can still send
 * it a matched message do not have that many sends left, the goal is out of reach.
 */
#ifndef KS_EXCHANGES_REDUCTIONS_SUPPLY_H
#define KS_EXCHANGES_REDUCTIONS_SUPPLY_H

#include "engines/exchanges/goal.h"

/* Counts stop at 255, which for sends also stands for "no end". */
typedef struct {
    ks_mask hungry;                /* the processes that need a receive in some state */
    ks_bytes needs[KS_MAX_GROUP];  /* by process, then state */
    ks_bytes offers[KS_MAX_GROUP]; /* by sender, then state and receiver */
} ks_supply;

bool ksync__supply_count(ks_budget *budget, const ks_group *group, const ks_goal *goal,
                         ks_supply *supply);

/* Marks as drained each process that cannot end before it has taken all that can be sent to it. */
bool ksync__find_drained(ks_budget *budget, const ks_group *group, ks_goal *goal);

/* Whether one of `processes` starves. Sends start from `sending`, and receives from `receiving`. */
bool ksync__starves(const ks_supply *supply, const ks_group *group, const ks_config *config,
                    const uint16_t *sending, const uint16_t *receiving, ks_mask processes);

#endif
