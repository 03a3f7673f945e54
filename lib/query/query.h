/* What all queries share: the budget, the queues, and the step from a failure to "unknown". */
#ifndef KS_QUERY_QUERY_H
#define KS_QUERY_QUERY_H

#include "portfolio/schedule.h"
#include "query/result.h"

typedef struct {
    const ksync_system *system;
    ks_budget budget;
    ks_wiring wiring;
    ks_partition groups;
    bool acts_as_pairs;
    uint64_t explaining_effort; /* spent on turning points */
    ksync_result *result;
} ks_query;

/*
 * A query's own work. It gives false if it was stopped, by a limit or for lack of memory. The
 * verdict starts as unknown, and it may be set even then.
 */
typedef bool (*ks_query_body)(ks_query *query, const void *argument);

/* Clears the out-parameters of a public query. False, with the error set, if `given` is. */
bool ksync__query_arguments(bool given, ksync_result **result, ksync_error **error);

/* Fails unless each process whose mail may stay unread is one of the system. */
ksync_status ksync__check_excused(const ksync_system *system, const ksync_options *options,
                                  ksync_error **error);

ksync_status ksync__run_query(const ksync_system *system, const ksync_options *options,
                              ks_query_kind kind, ks_query_body body, const void *argument,
                              ksync_result **result, ksync_error **error);

static inline ks_schedule ks_schedule_for(ks_query *query, bool exchanges_lead, ks_review review,
                                          void *data) {
    return (ks_schedule){&query->budget, &query->wiring, &query->groups,
                         exchanges_lead, review,         data};
}

bool ksync__add_note(ks_query *query, const char *format, ...) KS_PRINTF(2, 3);

/* Adds a queue of the wiring to the result, under its name. */
bool ksync__list_queue(ks_query *query, uint32_t queue, ks_queue_size size);

#endif
