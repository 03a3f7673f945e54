/* The reductions. The manual says why each is sound, and reductions.c where it may be used. */
#ifndef KS_ENGINES_REDUCTIONS_H
#define KS_ENGINES_REDUCTIONS_H

#include "support/options.h"

typedef enum {
    /* Of the search over exchanges. */
    KS_REDUCE_LAZY_SENDS = 1 << 0,
    KS_REDUCE_SHUT_MAILBOXES = 1 << 1,
    KS_REDUCE_HOPELESS_NODES = 1 << 2,
    KS_REDUCE_STUBBORN_SETS = 1 << 3,
    KS_REDUCE_AWAITED_MESSAGES = 1 << 4,
    KS_REDUCE_CEILING = 1 << 5,
    KS_REDUCE_SUPPLY = 1 << 6,
    KS_REDUCE_ANTICHAIN = 1 << 7,

    /* Of the model, for the other engines. */
    KS_REDUCE_MERGING = 1 << 8,
    KS_REDUCE_POOLING = 1 << 9,

    /* Of the search on real queues. */
    KS_REDUCE_STUBBORN_PROCESSES = 1 << 10,
    KS_REDUCE_CUTTING = 1 << 11,
    KS_REDUCE_FREEZING = 1 << 12,
    KS_REDUCE_COLLECTING = 1 << 13,
    KS_REDUCE_FORESIGHT = 1 << 14,
    KS_REDUCE_LAZY_BUFFERING = 1 << 15,
    KS_REDUCE_EAGER_HANDOVER = 1 << 16,

    /* Of the search over reactions. */
    KS_REDUCE_CONFLUENCE = 1 << 17,
    KS_REDUCE_SYMMETRY = 1 << 18,
    KS_REDUCE_LOOSENING = 1 << 19,
    KS_REDUCE_POSTPONING = 1 << 20,

    /* Of the wiring. */
    KS_REDUCE_CROWDS = 1 << 21,

    /* Of the search of a model. Spent requests and one-offs need spent messages, and eager crashes
     * eager steps. */
    KS_REDUCE_SPENT_MESSAGES = 1 << 24,
    KS_REDUCE_SPENT_REQUESTS = 1 << 25,
    KS_REDUCE_EAGER_STEPS = 1 << 26,
    KS_REDUCE_EAGER_CRASHES = 1 << 27,
    KS_REDUCE_LEAN_EDGES = 1 << 28,
    KS_REDUCE_ONE_OFFS = 1 << 29,
    KS_ACTOR_REDUCTIONS = (KS_REDUCE_ONE_OFFS << 1) - KS_REDUCE_SPENT_MESSAGES,

    KS_ALL_REDUCTIONS = (KS_REDUCE_POSTPONING << 1) - 1,
    KS_EXCHANGE_REDUCTIONS = KS_REDUCE_MERGING - 1,
    KS_REACTION_REDUCTIONS = KS_ALL_REDUCTIONS & ~(KS_REDUCE_CONFLUENCE - 1),
    KS_QUEUE_REDUCTIONS = (KS_REDUCE_CONFLUENCE - 1) & ~(KS_REDUCE_STUBBORN_PROCESSES - 1),
    KS_CAPACITY_REDUCTIONS = KS_REDUCE_LAZY_BUFFERING | KS_REDUCE_EAGER_HANDOVER,
} ks_reduction;

/* Those that name all these bits of ks_feature, and that the options leave on. */
uint32_t ksync__reductions_for(uint32_t features, const ksync_options *options);

#endif
