/*
 * A finite graph that covers every reachable configuration. A node is the states of the scope's
 * members and the shapes of its queues. Its windows are the union of all that arrive there, and it
 * is expanded again whenever they grow. States, first messages and emptiness stay exact.
 * The width is at least each promised capacity, so a node also tells whether a send is sure.
 */
#ifndef KS_WINDOWS_ABSTRACTION_H
#define KS_WINDOWS_ABSTRACTION_H

#include "engines/windows/scope.h"
#include "engines/windows/shapes.h"

/* For a move that the network need not be able to make: it is beyond the promise, or needs an
 * outsider. */
#define KS_DOUBTFUL_EDGE KS_SEVERAL

typedef struct {
    uint32_t move, to;
    uint32_t taker; /* the receive of a handover, KS_DOUBTFUL_EDGE, or else KSYNC_NONE */
} ks_outcome_edge;

typedef struct {
    ks_budget *budget;
    const ks_scope *scope;
    ks_shapes shapes;
    ks_intern nodes;
    ks_indices windows;          /* by node, then queue */
    KS_VECTOR(ks_span) edges_of; /* by node; those of one move are neighbours */
    KS_VECTOR(ks_outcome_edge) edges;
    ks_indices waiting, next_waiting; /* to be expanded, in this round and the next */
    size_t done;                      /* of `waiting` */
    ks_bytes is_waiting;
    ks_indices key, key_windows;
    uint64_t effort;

    /* A process that only sends, and then can receive again, moves alone. That keeps the faults. */
    bool lets_senders_go_first;
} ks_abstraction;

bool ksync__abstraction_start(ks_budget *budget, const ks_scope *scope, uint32_t width,
                              ks_recall recall, ks_abstraction *a);

/* Expands a node and gives its number, which is KSYNC_NONE at the fixpoint. */
bool ksync__expand_next(ks_abstraction *a, uint32_t *node);

static inline uint32_t ks_abstraction_size(const ks_abstraction *a) {
    return ks_intern_count(&a->nodes);
}

/* By member, and after those the shapes by slot. */
static inline const uint32_t *ks_parts_of(const ks_abstraction *a, uint32_t node) {
    return (const uint32_t *)(const void *)ks_name(&a->nodes, node);
}

static inline ks_abstract_queue ks_queue_in(const ks_abstraction *a, uint32_t node, size_t slot) {
    return (ks_abstract_queue){ks_parts_of(a, node)[a->scope->members.count + slot],
                               a->windows.at[node * a->scope->queues.count + slot]};
}

static inline const ks_shape *ks_shape_in(const ks_abstraction *a, uint32_t node, size_t slot) {
    return &a->shapes.shapes.at[ks_parts_of(a, node)[a->scope->members.count + slot]];
}

/* KSYNC_UNBOUNDED unless the queue is kept exactly. */
static inline uint32_t ks_length_of(const ks_shapes *shapes, const ks_shape *shape) {
    return shape->is_exact ? ks_word_of(shapes, shape->first).length : KSYNC_UNBOUNDED;
}

#endif
