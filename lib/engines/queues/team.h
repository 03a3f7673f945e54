/*
 * Expands a graph with several threads. While the calling one adds the successors of one batch of
 * nodes, the others expand the next; then it joins them.
 *
 *     caller:   expand 1 | add 1, expand 2 | add 2, expand 3 | add 3
 *     helper:   expand 1 | expand 2        | expand 3        |
 *
 * Successors are added in the order of their nodes, so the graph is the one that one thread makes.
 */
#ifndef KS_QUEUES_TEAM_H
#define KS_QUEUES_TEAM_H

#include "engines/queues/findings.h"

/* A part of a batch: who expanded it, and where its successors are. */
typedef struct {
    uint32_t member;
    ks_span successors;
    size_t bytes;
} ks_share;

typedef KS_VECTOR(ks_share) ks_shares;

typedef struct {
    char before[KS_CACHE_LINE]; /* one thread writes the worker while another reads the rest */
    ks_queue_worker worker;
    char after[KS_CACHE_LINE];
    ks_successors ready; /* from the batch before */
} ks_team_member;

typedef struct {
    ks_queue_graph *graph;
    KS_VECTOR(ks_team_member) members;
    KS_VECTOR(ks_slice) batch; /* a copy, since the list of nodes grows meanwhile */
    ks_shares shares, ready_shares;
    char apart[KS_CACHE_LINE];
    _Atomic uint32_t next_share;
} ks_team;

/* Whether enough nodes are waiting to keep so many threads busy. */
bool ksync__is_work_for_a_team(const ks_queue_graph *graph, uint32_t threads);

/* Expands batches while there is such work, until the graph's effort reaches `last_effort`. */
bool ksync__expand_together(ks_team *team, ks_queue_graph *graph, ks_crew *crew,
                            uint64_t last_effort);
void ksync__team_release(ks_budget *budget, ks_team *team);

#endif
