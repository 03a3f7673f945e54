/* Whole machines for the actors: each state with every letter that its actor can be sent. */
#ifndef KS_ACTORS_PAIRS_H
#define KS_ACTORS_PAIRS_H

#include "actors/behaviour.h"
#include "support/map.h"

typedef struct {
    ks_stimulus stimulus;
    ks_response response;
} ks_pair_met;

typedef struct {
    ks_behaviour *behaviour;
    ks_indices states, letters;
    ks_map is_listed;
    KS_VECTOR(ks_pair_met) met;
    bool is_closed;
    bool has_doubtful_steps;   /* a loss, a mishap or a patient timer */
    bool needs_more_than_fifo; /* a watch or an unordered letter */
} ks_pairs;

/* `behaviour` must be set. It gives up after `most` pairs, or once FIFO queues are not enough. */
bool ksync__find_all_pairs(ks_pairs *pairs, uint64_t most);
void ksync__pairs_release(ks_pairs *pairs);

#endif
