/* One test of one group: is it safe with the capacities that the wiring now promises? */
#ifndef KS_QUERY_CAPACITY_ATTEMPT_H
#define KS_QUERY_CAPACITY_ATTEMPT_H

#include "query/query.h"

/* The queues that the members of a group use, in the order of its network. */
bool ksync__queues_of_group(ks_query *query, uint32_t group, ks_indices *queues);

/* Gives these queues room for `size` or more. */
void ksync__promise(ks_query *query, const uint32_t *queues, size_t count, uint32_t size);

typedef struct {
    ksync_verdict verdict; /* safe, unsafe or unknown */
    ksync_reason reason;
    ksync_engine engine;
    uint64_t effort;
    ks_path path; /* to the fault; it belongs to no budget */
} ks_attempt;

/* The group must be safe on queues that never fill. */
bool ksync__attempt(ks_query *query, uint32_t group, uint64_t effort, ks_attempt *attempt);

#endif
