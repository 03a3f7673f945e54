/* Directed graphs as adjacency arrays, and the algorithms on them. None of them recurses. */
#ifndef KS_GRAPH_H
#define KS_GRAPH_H

#include "support/vector.h"

typedef struct {
    uint32_t from, to;
} ks_arc;
typedef KS_VECTOR(ks_arc) ks_arcs;

/* The arcs out of v lead to to[first[v]] up to to[first[v + 1] - 1], in the order given. */
typedef struct {
    uint32_t size;
    ks_indices first, to;
} ks_graph;

bool ksync__graph_build(ks_budget *budget, ks_graph *graph, uint32_t size, const ks_arcs *arcs);

/* Makes a graph from each key, below `size`, to the places in `keys` that hold it. */
bool ksync__graph_group(ks_budget *budget, ks_graph *graph, uint32_t size, const ks_indices *keys);

/* Makes a graph with each ks_pair(from, to) once, and sorted arcs. It sorts `pairs` too. */
bool ksync__graph_of_pairs(ks_budget *budget, ks_graph *graph, uint32_t size, ks_words *pairs);

void ksync__graph_release(ks_graph *graph);

static inline uint32_t ks_out_degree(const ks_graph *graph, uint32_t vertex) {
    return graph->first.at[vertex + 1] - graph->first.at[vertex];
}

/* Their places in `to`. */
static inline ks_span ks_arcs_of(const ks_graph *graph, uint32_t vertex) {
    return (ks_span){graph->first.at[vertex], graph->first.at[vertex + 1]};
}

static inline bool ks_has_arc(const ks_graph *graph, uint32_t from, uint32_t to) {
    KS_EACH (arc, ks_arcs_of(graph, from))
        if (graph->to.at[arc] == to)
            return true;
    return false;
}

static inline bool ks_add_arc(ks_budget *budget, ks_arcs *arcs, size_t from, size_t to) {
    return KS_PUSH(budget, arcs, (ks_arc){(uint32_t)from, (uint32_t)to});
}

/*
 * Strongly connected components, numbered so that no arc leads to a higher number. Vertices are
 * tried in increasing order, so a graph whose arcs all lead downwards keeps its numbering.
 */
typedef struct {
    uint32_t count;
    ks_indices of;    /* by vertex */
    ks_indices order; /* all vertices, by increasing component */
} ks_components;

bool ksync__graph_components(ks_budget *budget, const ks_graph *graph, ks_components *components);

/* The same, without the vertices that are flagged. Those are in no component. */
bool ksync__components_without(ks_budget *budget, const ks_graph *graph, const uint8_t *is_left_out,
                               ks_components *components);
void ksync__components_release(ks_components *components);

/* A breadth-first search. `parent` is KSYNC_NONE where it did not get to. */
typedef struct {
    ks_indices parent, order;
} ks_reached;

/*
 * Finds what one arc or more lead to from any of `sources`; so a source is reached only by a real
 * path. `reached` can be used again on a graph of the same size, at a cost that depends on what it
 * held.
 */
bool ksync__graph_reach(ks_budget *budget, const ks_graph *graph, const uint32_t *sources,
                        size_t source_count, ks_reached *reached);
void ksync__reached_release(ks_reached *reached);

/* Marks all that the arcs lead to from what is marked. `marks` is by vertex. */
bool ksync__spread_marks(ks_budget *budget, const ks_arcs *arcs, ks_bytes *marks);

/* The vertices after `from` on a shortest non-empty path to `to`, last first. One must exist. */
bool ksync__graph_path(ks_budget *budget, const ks_graph *graph, uint32_t from, uint32_t to,
                       ks_indices *path);

#endif
