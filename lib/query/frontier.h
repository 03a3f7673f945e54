/* Whether the frontier of an unfolding can be reached. Nothing else is looked for. */
#ifndef KS_QUERY_FRONTIER_H
#define KS_QUERY_FRONTIER_H

#include "query/query.h"

typedef struct {
    ksync_verdict verdict; /* yes, no or unknown */
    ksync_reason reason;
    uint32_t process, state;
    uint32_t moves; /* of that process, on the way there */
} ks_frontier_search;

bool ksync__find_frontier(ks_query *query, uint64_t effort, ks_frontier_search *search);

/* Sets `is_incomplete`, with a note, unless the frontier is out of reach on the query's queues. */
bool ksync__mind_frontier(ks_query *query);

/* Whether even an execution that the query finds might be none of the programs. */
bool ksync__could_mislead(const ks_query *query);

/* Takes back all that a result claims of every execution. */
void ksync__withdraw_proofs(ksync_result *result);

#endif
