/* The reductions, which the tests can switch off one by one. doc/algorithm.md says why each is
 * sound. */
#ifndef KS_REDUCTIONS_H
#define KS_REDUCTIONS_H

typedef enum {
    KS_REDUCE_LAZY_SENDS = 1 << 0, /* R1, runs.c */
    KS_REDUCE_SHUT = 1 << 1,       /* R2, simplify.c */
    KS_REDUCE_HOPELESS = 1 << 2,   /* R3, simplify.c */
    KS_REDUCE_FORCED = 1 << 3,     /* R4, stubborn.c */
    KS_REDUCE_STUBBORN = 1 << 4,   /* R5, stubborn.c */
    KS_REDUCE_FORGET = 1 << 5,     /* R6, simplify.c */
    KS_REDUCE_PIVOTS = 1 << 6,     /* R7, pivots.c */
    KS_REDUCE_AWAITED = 1 << 7,    /* R8, primes.c */
    KS_REDUCE_CEILING = 1 << 8,    /* R9, explore.c */
    KS_REDUCE_SUPPLY = 1 << 9,     /* R10, supply.c */
    KS_REDUCE_ANTICHAIN = 1 << 10, /* nodes.c */
} ks_reduction;

enum {
    KS_REDUCTION_COUNT = 11,
    KS_ALL_REDUCTIONS = (1 << KS_REDUCTION_COUNT) - 1
};

#endif
