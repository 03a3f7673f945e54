/* What all queries share: the budget, the groups, and the step from a failure to "unknown". */
#ifndef KS_QUERY_H
#define KS_QUERY_H

#include "search/explore.h"
#include "search/result.h"

typedef struct {
    const ksync_system *system;
    ks_budget budget;
    ks_partition partition;
    ks_group group; /* the one opened last */
    uint32_t group_index;
    ksync_result *result;
} ks_query;

/*
 * A query's own work. It gives false if it was stopped, by a limit or for lack of memory. The
 * verdict starts as unknown, and it may be set even then.
 */
typedef bool (*ks_query_body)(ks_query *query, const void *argument);

/* Clears the out-parameters of a public query. False, with the error set, if `given` is. */
bool ksync__query_arguments(bool given, ksync_result **result, ksync_error **error);

ksync_status ksync__run_query(const ksync_system *system, const ksync_options *options,
                              ks_query_body body, const void *argument, ksync_result **result,
                              ksync_error **error);

static inline uint32_t ks_group_count(const ks_query *query) {
    return query->partition.members.size;
}

bool ksync__open_group(ks_query *query, uint32_t index);

/* Passes on whether an allocation outside the budget worked. */
bool ksync__allocated(ks_query *query, bool allocated);

/* Pins a process of the open group, with no finishing state yet. NULL on failure. */
uint8_t *ksync__pin(ks_query *query, ks_goal *goal, uint32_t process);

/* Completes the goal's tables and searches the open group. A path is added to `script`. */
bool ksync__pursue(ks_query *query, ks_goal *goal, ks_script *script, bool *reached);

/* Makes the result's witness from its script. */
bool ksync__make_witness(ks_query *query, uint64_t repeats);

/* Finds out whether the nodes cover every execution. If they do not, it sets the result's
 * reason. */
bool ksync__check_coverage(ks_query *query);

#endif
