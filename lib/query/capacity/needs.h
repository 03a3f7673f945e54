/* The least capacity of one group, and of each of its queues. Safety at c+ is monotone in c. */
#ifndef KS_QUERY_CAPACITY_NEEDS_H
#define KS_QUERY_CAPACITY_NEEDS_H

#include "query/capacity/attempt.h"

typedef struct {
    uint32_t group;
    ks_indices queues; /* that are written to */
    uint32_t at_least; /* all less was shown to fail */
    uint32_t enough;   /* or KSYNC_UNBOUNDED */
    uint32_t stuck;    /* the process at the end of a jam, or KSYNC_NONE */
    ks_attempt last;   /* which holds that jam, or says why the search gave up */
    ksync_engine engine;
    uint64_t most_effort; /* of any attempt that was settled */
} ks_needs;

/* Goes on until the two bounds meet, there is a jam, or a limit is reached. */
bool ksync__find_needs(ks_query *query, ks_needs *needs);

/*
 * Lowers what the wiring promises to each queue, from what is enough for all. `is_least` is by
 * queue, and is cleared where an attempt to lower one stayed unknown.
 */
bool ksync__lower_each(ks_query *query, const ks_needs *needs, uint8_t *is_least);

#endif
