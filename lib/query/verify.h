#ifndef KS_QUERY_VERIFY_H
#define KS_QUERY_VERIFY_H

#include "query/query.h"

/* Gives the result the verdict and the faults of the queues as they are wired. */
bool ksync__look_for_faults(ks_query *query, uint64_t effort_after_finding);

#endif
