/* Tells whether a node, with some last unmatched sends, meets the goal. */
#ifndef KS_EXCHANGES_GOAL_TEST_H
#define KS_EXCHANGES_GOAL_TEST_H

#include "engines/exchanges/worker.h"

/* If the worker's node does, this fills `worker->goal` and ends the search. */
bool ksync__test_goal(ks_worker *worker);

#endif
