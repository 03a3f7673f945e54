/* What the threads of a search share, and what each has to itself while it expands a node. */
#ifndef KS_EXCHANGES_WORKER_H
#define KS_EXCHANGES_WORKER_H

#include "engines/exchanges/prefixes.h"
#include "engines/exchanges/reductions/ignoring.h"
#include "engines/exchanges/reductions/supply.h"
#include "engines/exchanges/step.h"

/* Workers only read it, except for `over`. Nodes are added between batches. */
typedef struct {
    ks_layout layout;
    uint64_t known_size; /* grows as primes are found */
    ks_supply supply;
    ks_nodes nodes;
    atomic_bool over;
} ks_shared_search;

/* Something that a worker saw, and the steps to it from a node. */
typedef struct {
    uint32_t node;
    uint64_t size; /* 0 while there is none */
    ks_indices steps;
} ks_sighting;

typedef struct {
    uint32_t parent, first_step;
} ks_origin;

/* Marks a node or sets as numbered in a worker's successors, since they are not stored yet. */
#define KS_FRESH 0x80000000U

/* What a worker made during one batch. */
typedef struct {
    ks_table fresh; /* each a key followed by the number of its sets */
    ks_table fresh_sets;
    KS_VECTOR(ks_origin) origins;
    ks_indices steps;
    ks_partials partials;
    ks_arcs arcs;           /* from those nodes to their successors */
    ks_partials unfinished; /* nodes whose inner search gave way */
} ks_successors;

typedef struct {
    ks_shared_search *search;
    ks_context context;
    size_t last_tick; /* at which an inner search gives way, to be begun anew in a later turn */

    uint32_t index; /* of the node being expanded */
    ks_config node;
    uint32_t sets; /* their number, or KSYNC_NONE if simplifying the node has changed them */
    ks_live_channels live;
    ks_mask ignored;

    ks_peer_cache peer_cache;
    ks_heads heads;
    ks_runs runs;
    ks_prefixes prefixes;

    ks_successors successors;
    ks_sighting goal, prime;
    uint32_t hanging; /* in a halt that is the goal */
} ks_worker;

/* The worker must not move afterwards. */
void ksync__worker_start(ks_worker *worker, ks_shared_search *search, const ks_context *context);

#endif
