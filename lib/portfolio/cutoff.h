/* The limit on the length of queues. One method keeps to it, and the others may still find proofs.
 */
#ifndef KS_PORTFOLIO_CUTOFF_H
#define KS_PORTFOLIO_CUTOFF_H

#include "engines/engine.h"

/* Whether all within the limit was visited, and more lies beyond it. */
static inline bool ks_is_cut_off(const ks_question *question, const ks_answer *answer,
                                 const ksync_options *options) {
    uint32_t limit = ks_queue_limit_for(question, options);
    return limit && answer->searched_length >= limit;
}

/* Whether the paths that a method found in its last turn are known to keep to the limit. */
bool ksync__keeps_queue_limit(const ks_task *task);

#endif
