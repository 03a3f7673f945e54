/* All that a search knows of what it explores: how to make the successors of a node. */
#ifndef KS_EXPLORE_SPACE_H
#define KS_EXPLORE_SPACE_H

#include "support/intern.h"

/* In the label of an edge: the step is possible, but nobody may count on it. */
#define KS_DOUBTFUL (UINT32_C(1) << 30)

enum {
    KS_CACHE_LINE = 128 /* bytes that keep what one thread writes from what another reads */
};

/* What an expansion has to tell its engine, in the engine's own numbers. */
typedef struct {
    uint32_t node, kind, value;
} ks_note;

typedef KS_VECTOR(ks_note) ks_notes;

typedef struct {
    uint32_t from, label;
    uint32_t hash, size; /* of its bytes, which follow those of the one before */
} ks_successor;

typedef struct {
    ks_budget *budget;
    uint32_t node, label; /* that is being expanded, and of the edge that first led to it */
    ks_bytes bytes;
    KS_VECTOR(ks_successor) successors;
    ks_notes notes;
    uint64_t effort;
} ks_expansion;

/* Each thread has a worker, which is zeroed at first. It changes nothing that others can see. */
typedef struct {
    size_t worker_size;
    bool (*start)(void *worker, void *data);
    bool (*expand)(void *worker, ks_slice node, ks_expansion *made);
} ks_space;

/* The successor is what `made->bytes` holds from `start` on. */
bool ksync__add_successor(ks_expansion *made, size_t start, uint32_t label);

static inline bool ks_add_note(ks_expansion *made, uint32_t kind, uint32_t value) {
    return KS_PUSH(made->budget, &made->notes, (ks_note){made->node, kind, value});
}

#endif
