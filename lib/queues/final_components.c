#include "queues/final_components.h"

enum {
    EFFORT_PER_EDGE = 4
};

typedef struct {
    ks_queue_graph *graph;
    ks_budget *budget;
    ks_components components;
    ks_bytes is_left;        /* by component: by an edge, or by one that is yet to be made */
    ks_graph inner_edges;    /* from each final component to its edges */
    ks_bytes moves, is_read; /* by process and by queue, in the component at hand */
} examiner;

static bool find_components(examiner *e) {
    const ks_queue_graph *g = e->graph;
    ks_graph graph = {ks_node_total(g)};
    bool ok = KS_FILL(e->budget, &graph.first, (size_t)graph.size + 2, 0) &&
              KS_FILL(e->budget, &graph.to, g->edges.count, 0);
    for (size_t i = 0; ok && i < g->edges.count; i++)
        graph.first.at[g->edges.at[i].from + 2]++;
    for (size_t i = 2; ok && i < graph.first.count; i++)
        graph.first.at[i] += graph.first.at[i - 1];
    for (size_t i = 0; ok && i < g->edges.count; i++)
        graph.to.at[graph.first.at[g->edges.at[i].from + 1]++] = g->edges.at[i].to;
    ok = ok && ksync__graph_components(e->budget, &graph, &e->components);
    ksync__graph_release(e->budget, &graph);
    return ok;
}

static bool find_final(examiner *e) {
    const ks_queue_graph *g = e->graph;
    const uint32_t *of = e->components.of.at;
    if (!KS_FILL(e->budget, &e->is_left, e->components.count, 0))
        return false;
    for (uint32_t node = g->expanded; node < ks_node_total(g); node++)
        e->is_left.at[of[node]] = true;
    for (size_t i = 0; i < g->held_back.count; i++)
        e->is_left.at[of[g->held_back.at[i]]] = true;
    for (size_t i = 0; i < g->edges.count; i++)
        e->is_left.at[of[g->edges.at[i].from]] |= of[g->edges.at[i].from] != of[g->edges.at[i].to];
    ks_arcs arcs = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < g->edges.count; i++)
        ok = e->is_left.at[of[g->edges.at[i].from]] ||
             ks_add_arc(e->budget, &arcs, of[g->edges.at[i].from], i);
    ok = ok && ksync__graph_build(e->budget, &e->inner_edges, e->components.count, &arcs);
    KS_RELEASE(e->budget, &arcs);
    return ok;
}

static void report_faults(examiner *e, const ks_configuration *c, uint32_t node) {
    ks_arc path = {KSYNC_NONE};
    for (uint32_t p = 0; p < c->states.count; p++)
        if (!e->moves.at[p] && ks_state_of(c, p)->waits && !ks_state_of(c, p)->is_final)
            ksync__report_sighting(
                e->graph, (ks_arc){node, ks_fault_goal(KSYNC_FAULT_STUCK_PROCESS, p)}, &path);
    for (size_t i = 0; i < c->in_use.count; i++) {
        uint32_t owner = c->network->queues.at[c->in_use.at[i]].owner;
        if (!e->is_read.at[c->in_use.at[i]])
            ksync__report_sighting(
                e->graph, (ks_arc){node, ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE, owner)}, &path);
    }
}

/* A process that never moves in a component is enabled in all its nodes or in none. */
static bool examine(examiner *e, uint32_t component, bool *extended) {
    ks_queue_graph *g = e->graph;
    const ks_network *network = g->task.question->network;
    if (!KS_FILL(e->budget, &e->moves, network->processes.count, 0) ||
        !KS_FILL(e->budget, &e->is_read, network->queues.count, 0))
        return false;
    uint32_t node = KSYNC_NONE;
    for (uint32_t i = e->inner_edges.first.at[component];
         i < e->inner_edges.first.at[component + 1]; i++) {
        ks_edge edge = g->edges.at[e->inner_edges.to.at[i]];
        const ks_net_move *move = &network->moves.at[edge.move];
        node = edge.from < node ? edge.from : node;
        e->moves.at[move->process] = true;
        if (move->action == KSYNC_ACTION_RECEIVE)
            e->is_read.at[move->queue] = true;
    }
    ks_configuration *c = &g->workers.at[0]->stepper.here;
    ksync__unpack_node(c, ks_intern_slice(&g->known.nodes, node));
    for (size_t p = 0; p < c->states.count; p++) {
        if (c->choices.at[p] && !e->moves.at[p]) {
            *extended = true;
            return ksync__expand_again(g, node, e->moves.at);
        }
    }
    if (g->task.question->kind == KS_ASK_FAULTS)
        report_faults(e, c, node);
    return true;
}

/* A node without edges was inspected as a halt. */
bool ksync__examine_final_components(ks_queue_graph *graph, bool *extended) {
    examiner e = {graph, graph->task.budget};
    graph->effort += EFFORT_PER_EDGE * graph->edges.count;
    bool ok = find_components(&e) && find_final(&e);
    for (uint32_t component = 0; ok && component < e.components.count; component++)
        ok = (!ks_out_degree(&e.inner_edges, component) || examine(&e, component, extended)) &&
             ks_tick(e.budget, component);
    ksync__components_release(e.budget, &e.components);
    KS_RELEASE(e.budget, &e.is_left);
    ksync__graph_release(e.budget, &e.inner_edges);
    KS_RELEASE(e.budget, &e.moves);
    KS_RELEASE(e.budget, &e.is_read);
    return ok;
}
