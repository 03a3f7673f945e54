/* The search of one group for one goal. */
#ifndef KS_EXCHANGES_SEARCH_H
#define KS_EXCHANGES_SEARCH_H

#include "engines/engine.h"
#include "engines/exchanges/worker.h"

/* Zeroed, it has not begun. It must not move once it has. */
typedef struct {
    ks_shared_search search;
    ks_context context; /* that each worker starts with */
    KS_VECTOR(ks_worker) workers;
    uint32_t next; /* the first node that has not been in a batch */
    ks_partials batch, unfinished;
    atomic_size_t claimed;
    ks_ignoring ignoring;
    ks_indices node_of_fresh;
    uint64_t credit;   /* the ticks that it may use */
    uint64_t patience; /* those that an inner search gets at least */
} ks_exploration;

bool ksync__begin_search(const ks_task *task, const ks_group *group, const ks_goal *goal,
                         ks_exploration *e);

/* True once the search has ended, which it has not if the budget stopped it. */
bool ksync__continue_search(ks_exploration *e, ks_task *task);

/* The worker that has met the goal, or the one with the largest prime. NULL if there is none. */
const ks_worker *ksync__goal_finder(const ks_exploration *e);
const ks_worker *ksync__prime_finder(const ks_exploration *e);

/* The path from the initial state to what a worker saw. It belongs to no budget. */
bool ksync__follow_sighting(const ks_exploration *e, const ks_sighting *sighting, ks_path *path);

/* Forgets the search. Its memory goes with the scope of the task. */
void ksync__end_search(ks_exploration *e);

#endif
