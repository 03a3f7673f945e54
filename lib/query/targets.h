/* Trials for some targets. Groups are independent, so each must reach its part of a target. */
#ifndef KS_QUERY_TARGETS_H
#define KS_QUERY_TARGETS_H

#include "query/query.h"

typedef struct {
    KS_VECTOR(ks_resolved_target) all;
    ks_indices bad_states; /* which one each is, if they are the system's */
    bool some_unchecked;
    ks_partition whole; /* a condition may speak of every group */
    ks_span trials;
    uint32_t reached; /* in `all`, or KSYNC_NONE */
} ks_targets;

/* Takes those that can be checked; without `with_conditions`, only those that have none. Only
 * a query for targets takes error states, which are else goals of the question for faults. */
bool ksync__take_bad_states(ks_query *query, bool with_conditions, ks_targets *targets);

/* Whether no channel is spread over several queues, so that its contents have an order. */
bool ksync__keeps_channel_order(ks_query *query, bool *keeps);

bool ksync__add_target_trials(ks_query *query, ks_schedule *schedule, ks_targets *targets);
void ksync__review_targets(ks_schedule *schedule, void *data); /* a ks_review, for ks_targets */

/* Says whether a target is reached. If so it adds the witness, and if asked, a fault. */
bool ksync__report_targets(ks_query *query, ks_schedule *schedule, const ks_targets *targets,
                           bool as_fault, ks_kind_outcome *outcome);

void ksync__targets_release(ks_targets *targets);

#endif
