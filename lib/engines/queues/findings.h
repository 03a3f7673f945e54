/* The nodes of a search, in breadth-first order, and its edges. */
#ifndef KS_QUEUES_FINDINGS_H
#define KS_QUEUES_FINDINGS_H

#include "engines/engine.h"
#include "engines/queues/worker.h"

enum {
    KS_CACHE_LINE = 128
};

typedef struct {
    uint32_t from, to, move;
} ks_edge;

typedef struct {
    ks_task task;
    ks_rules rules;
    ks_known known;
    uint32_t expanded;         /* the nodes below it are */
    char apart[KS_CACHE_LINE]; /* other threads read what is above while the rest is written */

    ks_intern nodes;
    bool has_doubtful_edges;
    bool keeps_edges; /* else only those that first led to a node */
    KS_VECTOR(ks_edge) edges;
    ks_indices came_by;       /* by node: that edge */
    ks_indices onward;        /* by node: another one that a sure edge leads to, or else itself */
    ks_bytes is_taken;        /* by move: by some edge */
    ks_indices closing_edges; /* which close a cycle of the conflict graph */
    ks_indices held_back;
    uint32_t longest, nodes_at_longest; /* the longest queue, and the size when it first was */
    uint64_t effort;

    ks_queue_worker worker; /* of the calling thread */
} ks_queue_graph;

bool ksync__queue_graph_start(ks_task task, uint32_t reductions, uint32_t measured,
                              ks_queue_graph *graph);
void ksync__queue_graph_release(ks_queue_graph *graph);

static inline uint32_t ks_node_total(const ks_queue_graph *graph) {
    return ks_intern_count(&graph->nodes);
}

/* Expands some more nodes on the calling thread. */
bool ksync__expand_some(ks_queue_graph *graph);

/* Adds the edges to some successors, whose bytes start at `bytes`, and the nodes that are new. */
bool ksync__add_successors(ks_queue_graph *graph, const ks_successors *successors, ks_span which,
                           size_t bytes);

/* Takes over all that a worker has noted, other than its successors. */
bool ksync__debrief(ks_queue_graph *graph, ks_queue_worker *worker);

/* Adds more edges to a node that was expanded. */
bool ksync__expand_again(ks_queue_graph *graph, uint32_t node, const uint8_t *excused);

size_t ksync__depth_of(const ks_queue_graph *graph, uint32_t node);

/* Adds the moves from the initial node to this one. The path belongs to no budget. */
bool ksync__trace_path(const ks_queue_graph *graph, uint32_t node, ks_path *path);

/* Tells the answer that a goal is met at a node. Goals of one node in a row share `path`. */
void ksync__report_sighting(ks_queue_graph *graph, ks_arc sighting, ks_arc *path);

#endif
