/* What the threads of a search share, and what each has to itself while it expands a node. */
#ifndef KS_WORKER_H
#define KS_WORKER_H

#include "search/explore.h"
#include "search/liveness.h"
#include "search/nodes.h"
#include "search/reductions.h"
#include "search/rounds.h"
#include "search/runs.h"
#include "search/step.h"
#include "search/supply.h"

/* Workers only read it, except for `over`. Nodes are added between batches. */
typedef struct {
    ks_budget *budget;
    const ks_group *group;
    const ks_goal *goal;
    ks_layout layout;
    uint32_t reductions;
    ks_mask eager; /* processes whose unmatched sends make nodes of their own */
    bool uses_heads;
    uint64_t ceiling;    /* no prime is larger */
    uint64_t known_size; /* grows as primes are found */
    ks_supply supply;
    ks_nodes nodes;
    atomic_bool over;
} ks_search;

/* Steps that continue the path to a node. */
typedef struct {
    uint32_t node;
    uint64_t size; /* 0 while there is none */
    ks_indices steps;
} ks_lead;

typedef struct {
    uint32_t parent, first_step;
} ks_origin;

/* A node that was expanded in part, and the senders that were left out. */
typedef struct {
    uint32_t node;
    ks_mask ignored;
} ks_partial;
typedef KS_VECTOR(ks_partial) ks_partials;

/* Marks a node or sets as numbered in a worker's harvest, since they are not stored yet. */
#define KS_FRESH 0x80000000U

/* What a worker made during one batch. */
typedef struct {
    ks_table fresh; /* each a key followed by the number of its sets */
    ks_table fresh_sets;
    KS_VECTOR(ks_origin) origins;
    ks_indices steps;
    ks_partials partials;
    ks_arcs arcs; /* from those nodes to their successors */
} ks_harvest;

typedef struct ks_worker {
    ks_search *search;
    ks_budget *budget;
    const ks_group *group;
    size_t ticks;
    uint32_t fired; /* the reductions that had an effect */

    uint32_t index; /* of the node being expanded */
    ks_config node;
    uint32_t sets; /* their number, or KSYNC_NONE if simplifying the node has changed them */
    ks_liveness live;
    ks_mask ignored;

    ks_prospects prospects;
    ks_runs runs;
    ks_rounds rounds;
    KS_VECTOR(ks_bytes) head_tables; /* by label, made on demand */

    ks_harvest harvest;
    ks_lead goal, prime;
} ks_worker;

static inline bool ks_reduces(const ks_worker *worker, uint32_t reductions) {
    return (worker->search->reductions & reductions) != 0;
}

/* Every loop of a worker asks this. Failures are left in the budget, and noticed here. */
static inline bool ks_working(ks_worker *worker) {
    return ks_tick(worker->budget, worker->ticks++) &&
           atomic_load_explicit(&worker->budget->status, memory_order_relaxed) == KSYNC_OK &&
           !atomic_load_explicit(&worker->search->over, memory_order_relaxed);
}

static inline bool ks_may_choose_head(const ks_worker *worker) {
    return worker->search->uses_heads && !ks_has_head(&worker->node);
}

/* Whether anything is left to find once a prime of this size is known. */
static inline bool ks_size_ends_search(const ks_search *search, uint64_t size) {
    return search->goal->kind == KS_GOAL_CYCLE && size >= search->ceiling && !search->uses_heads;
}

/* `required` is 0, or the senders that an earlier expansion of this node left out. */
void ksync__expand(ks_worker *worker, uint32_t node, ks_mask required);

/*
 * Ends an exchange and simplifies `next`. If that gives a new successor, the result is true, and
 * the caller must append the exchange to `harvest.steps`.
 */
bool ksync__offer(ks_worker *worker, ks_config *next, ks_mask senders, ks_mask receivers);

void ksync__worker_release(ks_worker *worker);

#endif
