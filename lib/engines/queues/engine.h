/* The search on real queues. It runs on a network, in one of these ways. */
#ifndef KS_QUEUES_ENGINE_H
#define KS_QUEUES_ENGINE_H

#include "engines/engine.h"

typedef enum {
    /* With all reductions. If it ends, it has settled every goal however long the queues grow. */
    KS_REDUCED_SEARCH,

    /* Every move, breadth first. It finds the shortest witnesses, and all that the first misses. */
    KS_PLAIN_SEARCH,

    /* Every move, with queues of length 1, then 2, and so on. It says how far an "unknown" got. */
    KS_BOUNDED_SEARCH,

    /*
     * For the degree, where each queue has one writer and one reader. If the largest prime so far
     * has k messages, a shortest execution with a larger one or an RS cycle can be ordered so that
     * at most k + 1 messages are on their way at once (Di Giusto, Laversa and Lozes, 2020). So this
     * one ends.
     */
    KS_CAPPED_SEARCH,
} ks_queue_search;

const ks_engine *ksync__queues_engine(void);

/* One execution, where that stands for all. It takes linear time in the number of processes. */
const ks_engine *ksync__single_run_engine(void);

/* Random executions, for what lies too deep for those. It rules nothing out. */
const ks_engine *ksync__sampling_engine(void);

#endif
