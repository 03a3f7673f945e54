/* Tells whether a node, with some last unmatched sends, meets the goal. */
#ifndef KS_GOAL_H
#define KS_GOAL_H

#include "search/worker.h"

/* If the worker's node does, this fills `worker->goal` and ends the search. */
bool ksync__test_goal(ks_worker *worker);

/* How the receiver of a head can get from `state` to receiving it, or to refusing it if that is the
 * goal. */
uint8_t ksync__head_finish(ks_worker *worker, uint32_t label, uint32_t state);

/* Whether the head's receiver can meet the goal alone, given the result of the above. */
bool ksync__head_ends_goal(const ks_worker *worker, const ks_config *config, uint8_t finish);

/* False if this send, as the head, can never meet the goal while its receiver starts from
 * `state`. */
bool ksync__is_worth_a_head(ks_worker *worker, uint32_t label, uint32_t state);

#endif
