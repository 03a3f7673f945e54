/*
 * The nodes of a search, in breadth-first order. Threads expand a batch of them, and the calling
 * one then adds what they made, in that order. So the graph does not depend on their number.
 */
#ifndef KS_QUEUES_GRAPH_H
#define KS_QUEUES_GRAPH_H

#include "model/engine.h"
#include "queues/worker.h"
#include "support/crew.h"

typedef struct {
    uint32_t from, to, move;
} ks_edge;

/* A part of a batch: who expanded it, and where its results are. */
typedef struct {
    uint32_t worker;
    ks_span successors, sightings;
    size_t bytes;
} ks_share;

typedef struct {
    ks_task task;
    ks_rules rules;
    ks_known known;
    uint32_t expanded; /* the nodes below it are */
    bool keeps_edges;  /* else only those that first led to a node */
    KS_VECTOR(ks_edge) edges;
    ks_indices came_by;       /* by node: that edge */
    ks_indices closing_edges; /* which close a cycle of the conflict graph */
    ks_indices held_back;
    uint32_t longest, nodes_at_longest; /* the longest queue, and the size when it first was */
    uint64_t effort;

    KS_VECTOR(ks_queue_worker *) workers;
    uint32_t threads;
    ks_crew *crew;
    KS_VECTOR(ks_share) shares;
    uint32_t batch_end;
    _Atomic uint32_t next_share;
} ks_queue_graph;

bool ksync__queue_graph_start(ks_task task, uint32_t reductions, ks_queue_graph *graph);
void ksync__queue_graph_release(ks_queue_graph *graph);

static inline uint32_t ks_node_total(const ks_queue_graph *graph) {
    return ks_intern_count(&graph->known.nodes);
}

bool ksync__expand_batch(ks_queue_graph *graph);

/* Adds more edges to a node that was expanded. */
bool ksync__expand_again(ks_queue_graph *graph, uint32_t node, const uint8_t *excused);

/* Adds the moves from the initial node to this one. The path belongs to no budget. */
bool ksync__trace_path(const ks_queue_graph *graph, uint32_t node, ks_path *path);

/* Tells the answer that a goal is met at a node. Goals of one node in a row share `path`. */
void ksync__report_sighting(ks_queue_graph *graph, ks_arc sighting, ks_arc *path);

#endif
