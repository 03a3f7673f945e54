/*
 * Unfolds on demand: it runs the system on real queues, and asks a program only about the states
 * and messages that meet. Capacities are left out, which can only add executions.
 */
#ifndef KS_UNFOLD_DEMAND_H
#define KS_UNFOLD_DEMAND_H

#include "unfold/meetings.h"

/* Nodes in the order of their arrival, of which the first `done` are expanded. */
typedef struct {
    ks_indices nodes;
    size_t done;
} ks_backlog;

typedef struct {
    ks_meetings meetings;
    ks_budget part;  /* for the nodes, which give way if memory runs out */
    ks_intern nodes; /* the state of each process, and then the letters, queue by queue */
    ks_backlog with_short_queues, with_long_queues;
    ks_indices next;
    uint64_t edges;
    bool has_mailboxes;
    bool seems_endless; /* a queue can grow without limit, so only a proof can end the search */
    bool has_given_up;
} ks_demand_search;

/* The unfolding must be started, and is of no use for anything else. */
bool ksync__demand_start(ks_demand_search *search, ks_unfolding *unfolding);
void ksync__demand_release(ks_demand_search *search);

/* Goes on until it has followed this many edges, or the unfolding has done this much work. */
bool ksync__demand_on(ks_demand_search *search, uint64_t edges, uint64_t work);

static inline size_t ks_backlog_size(const ks_backlog *backlog) {
    return backlog->nodes.count - backlog->done;
}

static inline bool ks_has_met_all(const ks_demand_search *search) {
    return !search->has_given_up && !ks_backlog_size(&search->with_short_queues) &&
           !ks_backlog_size(&search->with_long_queues);
}

#endif
