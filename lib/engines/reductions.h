/* The reductions, which the tests switch off one by one. The manual says why each is sound. */
#ifndef KS_ENGINES_REDUCTIONS_H
#define KS_ENGINES_REDUCTIONS_H

typedef enum {
    /* Of the search over exchanges. */
    KS_REDUCE_LAZY_SENDS = 1 << 0,
    KS_REDUCE_SHUT_MAILBOXES = 1 << 1,
    KS_REDUCE_HOPELESS_NODES = 1 << 2,
    KS_REDUCE_FORCED_MESSAGES = 1 << 3,
    KS_REDUCE_STUBBORN_SETS = 1 << 4,
    KS_REDUCE_FORGETTING = 1 << 5,
    KS_REDUCE_PIVOTS = 1 << 6,
    KS_REDUCE_AWAITED_MESSAGES = 1 << 7,
    KS_REDUCE_CEILING = 1 << 8,
    KS_REDUCE_SUPPLY = 1 << 9,
    KS_REDUCE_ANTICHAIN = 1 << 10,

    /* Of the model, for the other engines. */
    KS_REDUCE_MERGING = 1 << 11,
    KS_REDUCE_POOLING = 1 << 12,

    /* Of the search on real queues. */
    KS_REDUCE_STUBBORN_PROCESSES = 1 << 13,
    KS_REDUCE_CUTTING = 1 << 14,
    KS_REDUCE_FREEZING = 1 << 15,
    KS_REDUCE_EQUAL_SENDS = 1 << 16,
    KS_REDUCE_COLLECTING = 1 << 17,
    KS_REDUCE_FORESIGHT = 1 << 18,
    KS_REDUCE_LAZY_BUFFERING = 1 << 19,
    KS_REDUCE_EAGER_HANDOVER = 1 << 20,

    /* Of the search over reactions. */
    KS_REDUCE_CONFLUENCE = 1 << 21,
    KS_REDUCE_SYMMETRY = 1 << 22,
    KS_REDUCE_LOOSENING = 1 << 23,
    KS_REDUCE_POSTPONING = 1 << 24,
} ks_reduction;

enum {
    KS_EXCHANGE_REDUCTION_COUNT = 11,
    KS_MOVE_REDUCTION_COUNT = 21, /* those before the reactions' */
    KS_REDUCTION_COUNT = 25,
    KS_ALL_REDUCTIONS = (1 << KS_REDUCTION_COUNT) - 1,

    KS_CAPACITY_REDUCTIONS = KS_REDUCE_LAZY_BUFFERING | KS_REDUCE_EAGER_HANDOVER,
    KS_REACTION_REDUCTIONS =
        KS_REDUCE_CONFLUENCE | KS_REDUCE_SYMMETRY | KS_REDUCE_LOOSENING | KS_REDUCE_POSTPONING,

    /* The degree depends on whose message a receive takes, and knows no capacities. */
    KS_DEGREE_REDUCTIONS = KS_ALL_REDUCTIONS & ~(KS_REDUCE_POOLING | KS_REDUCE_EQUAL_SENDS |
                                                 KS_CAPACITY_REDUCTIONS | KS_REACTION_REDUCTIONS)
};

#endif
