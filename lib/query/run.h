/* What comes before and after the work of each query. A limit becomes the answer "unknown". */
#ifndef KS_QUERY_RUN_H
#define KS_QUERY_RUN_H

#include "query/query.h"

/*
 * A query's own work. It gives false if it was stopped, by a limit or for lack of memory. The
 * verdict starts as unknown, and it may be set even then.
 */
typedef bool (*ks_query_body)(ks_query *query, const void *argument);

/* Clears the out-parameters of a public query. False, with the error set, if `given` is. */
static inline bool ks_query_arguments(bool given, ksync_result **result, ksync_error **error) {
    KS_GIVE(result, NULL);
    return ks_are_given(given && result, error);
}

ksync_status ksync__run_query(const ksync_system *system, const ksync_options *options,
                              ks_query_kind kind, ks_query_body body, const void *argument,
                              ksync_result **result, ksync_error **error);

#endif
