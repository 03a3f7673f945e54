/*
 * Cutting. Run a queue's contents through its one reader, and let all other moves pass freely. The
 * first message at which that fails is never read, and nor is any behind it, so the queue is closed
 * there. This ends floods.
 */
#ifndef KS_QUEUES_REDUCTIONS_CUTTING_H
#define KS_QUEUES_REDUCTIONS_CUTTING_H

#include "semantics/fifo.h"
#include "support/worklist.h"

typedef struct {
    uint64_t symbols;
    uint32_t state, queue, length, readable;
} ks_known_cut;

typedef struct {
    KS_VECTOR(ks_known_cut) known; /* a cache */
    ks_worklist states, next;
    uint64_t work;
} ks_cutter;

bool ksync__cutter_start(ks_budget *budget, const ks_network *network, ks_cutter *cutter);

/* How many of the messages, of which there must be one, the reader could take from this state. */
uint32_t ksync__readable_length(const ks_network *network, ks_cutter *cutter, uint32_t state,
                                uint32_t queue, const ks_contents *contents);

#endif
