/* What all queries share: the budget, the queues, and the ways to add to the result. */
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
    ks_narrator narrator;
    ksync_result *result;
} ks_query;

/* Fails unless each process whose mail may stay unread is one of the system. */
ksync_status ksync__check_excused(const ksync_system *system, const ksync_options *options,
                                  ksync_error **error);

static inline ks_schedule ks_schedule_for(ks_query *query, bool exchanges_lead, ks_review review,
                                          void *data) {
    return (ks_schedule){&query->budget, &query->wiring, &query->groups,
                         exchanges_lead, review,         data};
}

#define KS_ADD_NOTE(query, ...)                                                                    \
    ks_got_memory(&(query)->budget, ksync__note(&(query)->result->notes, __VA_ARGS__))

/* Adds a queue of the wiring to the result, under its name. */
bool ksync__list_queue(ks_query *query, uint32_t queue, ks_queue_size size);

/* Adds a group's path to `moves`, even if it is one of exchanges. */
bool ksync__append_moves(ks_query *query, const ks_question *group, const ks_path *path,
                         ks_subject subject, ks_path *moves);

/* Adds the witness of a path of moves. `group` has the fault, and is NULL for a target. */
bool ksync__show(ks_query *query, const ks_question *group, const ks_path *moves,
                 ks_subject subject);

/* Adds a fault that the end of that path shows. */
bool ksync__add_fault(ks_query *query, ks_subject subject, bool implied);

#endif
