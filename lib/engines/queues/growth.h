/* A path to a queue that is longer than any before may hold a loop that fills it for ever. */
#ifndef KS_QUEUES_GROWTH_H
#define KS_QUEUES_GROWTH_H

#include "engines/engine.h"

/* The first few lengths, and then ever fewer. */
static inline bool ks_is_worth_pumping(uint32_t length) {
    uint32_t odd = length >> __builtin_ctz(length);
    return odd <= 5;
}

/* Takes over a path of the network, and finds the goals of the queues that grow. */
void ksync__look_for_growth(ks_task *task, ks_path *path, uint32_t queue);

#endif
