/*
 * In a halt every process has ended, or waits at an empty mailbox. So only those that end may be
 * left with a message, also by the last runs of the others.
 */
#ifndef KS_SEARCH_HALT_H
#define KS_SEARCH_HALT_H

#include "search/worker.h"

/* Whether last runs lead from the node to a halt that the goal wants. They go to `steps`. */
bool ksync__test_halt(ks_worker *worker, const ks_config *node, ks_indices *steps);

/* Notes who must end, as far as the goal cares. False if one of them never can. */
static inline bool ks_may_still_halt(const ks_goal *goal, ks_config *config) {
    config->leftover &= goal->needs_leftover;
    config->must_end &= goal->may_wait;
    return !(config->must_end & goal->drained);
}

#endif
