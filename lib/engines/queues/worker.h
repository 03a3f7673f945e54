/* Expands nodes without changing the graph, so that several threads can do it at once. */
#ifndef KS_QUEUES_WORKER_H
#define KS_QUEUES_WORKER_H

#include "engines/queues/inspection.h"

/* Which moves a search leaves out, beside those that its reductions do. */
typedef struct {
    uint32_t length;  /* that no queue may exceed, or 0 */
    uint32_t pending; /* the most messages in all queues, or 0; a send may then be unmatched */
} ks_bounds;

typedef struct {
    uint32_t from, move;
    uint32_t hash, size; /* of its bytes, which follow those of the one before */
    bool closes_cycle, closes_rs_cycle;
} ks_successor;

typedef struct {
    KS_VECTOR(ks_successor) all;
    ks_bytes bytes;
} ks_successors;

typedef struct {
    ks_stepper stepper;
    ks_inspector inspector;

    ks_successors made;
    ks_arcs sightings;    /* from a node to a goal */
    ks_indices held_back; /* nodes with a send that the length forbids */
} ks_queue_worker;

/* What workers read of the search. */
typedef struct {
    ks_bytes sighted; /* by goal */
    ks_indices peaks; /* by queue, if they are asked for: the greatest lengths so far */
    ks_bounds bounds;
} ks_known;

/* `excused` is as for ksync__choose_moves(). */
bool ksync__expand_node(ks_queue_worker *worker, const ks_known *known, uint32_t node,
                        ks_slice bytes, const uint8_t *excused);

void ksync__successors_release(ks_budget *budget, ks_successors *successors);
void ksync__queue_worker_release(ks_budget *budget, ks_queue_worker *worker);

#endif
