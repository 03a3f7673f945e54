/* Seeded random models of actors, as the oracle's tables. */
#ifndef RANDOM_MODELS_H
#define RANDOM_MODELS_H

#include "oracle/models/faults.h"
#include "support/random.h"

typedef enum {
    SORT_EVERYTHING,
    SORT_NETWORKS,
    SORT_SELECTIVE,
    SORT_FAILURES,
    SORT_TIMERS,
    SORT_FAIRNESS,
    SORT_PROPERTIES,
    SORT_ROUNDS, /* requests and replies, in which late messages no longer matter */
    SORT_WATCHED_ROUNDS,
    SORT_FAILING_ROUNDS,
    SORT_ROUNDS_OF_EVERYTHING,
    SORT_GROWING, /* an actor may send at any moment */
    SORT_COUNT
} model_sort;

/* Fills `m`, and gives what the oracle finds in it within `most_nodes`. */
plain_faults random_model(dice *d, model_sort sort, int most_nodes, plain_model *m);

#endif
