/* Conflict graphs with all their edges. Those into a message come from what precedes its events. */
#include "chart/conflicts.h"

#include <stdlib.h>

#include "chart/order.h"
#include "support/error.h"

typedef struct {
    ks_budget budget;
    ksync_graph *graph;
    ks_graph order;
    ks_reached earlier;
    ks_indices edge_from; /* by send: the last edge out of it */
} collector;

static bool add_label(collector *c, uint32_t from, uint32_t to) {
    ksync_graph *graph = c->graph;
    const ks_event *events = graph->msc.events.at;
    ks_conflict fresh = {ks_send_of(&graph->msc, from), ks_send_of(&graph->msc, to)};
    uint32_t *edge = &c->edge_from.at[fresh.source];
    if (*edge == KSYNC_NONE || graph->edges.at[*edge].target != fresh.target) {
        if (graph->edges.count >= INT32_MAX)
            return ks_give_up(&c->budget, KSYNC_ERROR_TOO_LARGE);
        if (!KS_PUSH(&c->budget, &graph->edges, fresh))
            return false;
        *edge = (uint32_t)graph->edges.count - 1;
    }
    uint8_t label =
        (uint8_t)(KSYNC_EDGE_SS << (2 * events[from].is_receive + events[to].is_receive));
    graph->edges.at[*edge].labels |= label;
    if (from < to && ks_event_process(&events[from]) == ks_event_process(&events[to]))
        graph->edges.at[*edge].direct |= label;
    return true;
}

static bool add_edges_into(collector *c, uint32_t event) {
    bool ok = ksync__graph_reach(&c->budget, &c->order, &event, 1, &c->earlier);
    for (size_t i = c->earlier.order.count; ok && i--;)
        ok = add_label(c, c->earlier.order.at[i], event);
    return ok;
}

static bool order_lines(ks_budget *budget, const ksync_msc *msc, ks_graph *order) {
    ks_arcs arcs = {0};
    bool ok = ksync__order_processes(budget, msc, &arcs) &&
              ksync__graph_build(budget, order, ks_event_count(msc), &arcs);
    KS_FREE(&arcs);
    return ok;
}

static ksync_status make_graph(const ksync_msc *msc, bool extended, const ksync_options *options,
                               ksync_graph **graph) {
    KS_GIVE(graph, NULL);
    KS_REQUIRE(msc && graph);
    collector c = {.graph = calloc(1, sizeof *c.graph)};
    ksync__budget_start(&c.budget, options);
    bool ok = c.graph && ksync__msc_append(&c.graph->msc, msc) &&
              (!msc->story.is_of_model || ksync__story_copy(&c.graph->msc.story, &msc->story)) &&
              KS_FILL(&c.budget, &c.edge_from, msc->events.count, KS_NONE_BYTE) &&
              (extended ? ksync__order_mailboxes(&c.budget, msc, KSYNC_NONE, &c.order)
                        : order_lines(&c.budget, msc, &c.order));
    for (uint32_t i = 0; ok && i < ks_event_count(msc); i++) {
        const ks_event *send = &msc->events.at[i];
        ok = ks_tick(&c.budget, i) &&
             (send->is_receive || (add_edges_into(&c, i) && (send->partner == KSYNC_NONE ||
                                                             add_edges_into(&c, send->partner))));
    }
    ksync__graph_release(&c.order);
    ksync__reached_release(&c.earlier);
    KS_FREE(&c.edge_from);
    ksync__budget_hand_over(&c.budget);
    if (ok)
        *graph = c.graph;
    else
        ksync_graph_free(c.graph);
    return ks_outcome(&c.budget, ok);
}

ksync_status ksync_msc_conflict_graph(const ksync_msc *msc, const ksync_options *options,
                                      ksync_graph **graph) {
    return make_graph(msc, false, options, graph);
}

ksync_status ksync_msc_extended_conflict_graph(const ksync_msc *msc, const ksync_options *options,
                                               ksync_graph **graph) {
    return make_graph(msc, true, options, graph);
}

void ksync_graph_free(ksync_graph *graph) {
    if (!graph)
        return;
    ksync__msc_release(&graph->msc);
    KS_FREE(&graph->edges);
    free(graph);
}

ksync_status ksync_graph_edge_count(const ksync_graph *graph, uint32_t *count) {
    KS_REQUIRE(graph && count);
    *count = (uint32_t)graph->edges.count;
    return KSYNC_OK;
}

ksync_status ksync_graph_edge(const ksync_graph *graph, uint32_t edge, uint32_t *source,
                              uint32_t *target, uint32_t *labels) {
    KS_REQUIRE(graph && edge < graph->edges.count);
    KS_GIVE(source, graph->edges.at[edge].source);
    KS_GIVE(target, graph->edges.at[edge].target);
    KS_GIVE(labels, graph->edges.at[edge].labels);
    return KSYNC_OK;
}
