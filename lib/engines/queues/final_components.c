#include "engines/queues/final_components.h"

enum {
    EFFORT_PER_EDGE = 4,
    MOST_SWEEPS = 6
};

typedef struct {
    ks_queue_graph *graph;
    ks_budget *budget;
    ks_bytes is_excluded; /* by node: it lies in no final component */
    ks_indices edges;     /* between the other nodes */
    ks_components components;
    ks_graph inner_edges;    /* from each final component to its edges */
    ks_bytes moves, is_read; /* by process and by queue, in the component at hand */
    ks_bytes gets_on;        /* by process: it has a move there that is not in vain */
    ks_bytes is_served;      /* by process: it has an edge from there, be that doubtful */
} examiner;

/* Marks the nodes that lead to a marked one; backwards, as most edges lead on. True if done. */
static bool sweep(ks_queue_graph *g, uint8_t *marks) {
    for (uint32_t node = ks_node_total(g); node--;)
        marks[node] |= marks[g->onward.at[node]];
    g->effort += ks_node_total(g) / EFFORT_PER_EDGE;
    bool grew = memchr(marks, false, ks_node_total(g)) != NULL;
    for (int i = 0; grew && i < MOST_SWEEPS; i++) {
        grew = false;
        for (const ks_edge *first = g->edges.at, *edge = first + g->edges.count; edge > first;) {
            edge--;
            if (!marks[edge->from] && marks[edge->to] && !(edge->move & KS_DOUBTFUL))
                marks[edge->from] = grew = true;
        }
        g->effort += g->edges.count / EFFORT_PER_EDGE;
        grew = grew && memchr(marks, false, ks_node_total(g));
    }
    return !grew;
}

/*
 * Excludes nearly all of a large graph cheaply: what leads to a node that lacks edges, or else what
 * leads back to the start. Unless that is everything, and then the whole graph is one component.
 */
static bool is_one_component(examiner *e) {
    ks_queue_graph *g = e->graph;
    uint8_t *marks = e->is_excluded.at;
    memset(marks + g->expanded, true, ks_node_total(g) - g->expanded);
    for (size_t i = 0; i < g->held_back.count; i++)
        marks[g->held_back.at[i]] = true;
    bool is_complete =
        g->expanded == ks_node_total(g) && !g->held_back.count && !g->has_doubtful_edges;
    marks[0] |= is_complete;
    if (!sweep(g, marks) && is_complete)
        memset(marks, false, e->is_excluded.count);
    return is_complete && !memchr(marks, false, e->is_excluded.count);
}

static bool find_final(examiner *e) {
    ks_queue_graph *g = e->graph;
    ks_arcs arcs = {0};
    ks_graph graph = {0};
    ks_bytes is_left = {0};
    bool ok = true;
    if (!memchr(e->is_excluded.at, false, e->is_excluded.count))
        return true;
    for (uint32_t i = 0; ok && i < g->edges.count; i++)
        ok = e->is_excluded.at[g->edges.at[i].from] ||
             (KS_PUSH(e->budget, &e->edges, i) &&
              ks_add_arc(e->budget, &arcs, g->edges.at[i].from,
                         g->edges.at[i].move & KS_DOUBTFUL ? g->edges.at[i].from
                                                           : g->edges.at[i].to));
    g->effort += EFFORT_PER_EDGE * arcs.count;
    ok = ok && ksync__graph_build(e->budget, &graph, arcs.count ? ks_node_total(g) : 0, &arcs) &&
         ksync__graph_components(e->budget, &graph, &e->components) &&
         KS_FILL(e->budget, &is_left, e->components.count, 0);
    const uint32_t *of = e->components.of.at;
    for (size_t i = 0; ok && i < arcs.count; i++)
        is_left.at[of[arcs.at[i].from]] |= of[arcs.at[i].from] != of[arcs.at[i].to];
    size_t kept = 0;
    for (size_t i = 0; ok && i < arcs.count; i++)
        if (!is_left.at[of[arcs.at[i].from]])
            arcs.at[kept++] = (ks_arc){of[arcs.at[i].from], e->edges.at[i]};
    arcs.count = kept;
    ok = ok && ksync__graph_build(e->budget, &e->inner_edges, e->components.count, &arcs);
    KS_RELEASE(e->budget, &arcs);
    ksync__graph_release(e->budget, &graph);
    KS_RELEASE(e->budget, &is_left);
    return ok;
}

static bool report_faults(examiner *e, const ks_configuration *c, uint32_t node) {
    const ks_question *question = e->graph->task.question;
    ks_indices *goals = &e->graph->worker.inspector.goals;
    ks_arc path = {KSYNC_NONE};
    bool ok = true;
    goals->count = 0;
    for (uint32_t p = 0; p < c->states.count; p++)
        if (!e->gets_on.at[p] && ks_hangs(ks_state_of(c, p)))
            ok = ok && KS_PUSH(e->budget, goals, ks_fault_goal(KSYNC_FAULT_STUCK_PROCESS, p));
    for (size_t i = 0; i < c->in_use.count; i++) {
        uint32_t owner = c->network->queues.at[c->in_use.at[i]].owner;
        if (!e->is_read.at[c->in_use.at[i]])
            ok = ok && KS_PUSH(e->budget, goals, ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE, owner));
    }
    if (question->kind == KS_ASK_ESCAPE && !ksync__is_doomed(&question->doom, c, goals))
        ksync__report_sighting(e->graph, (ks_arc){node, 0}, &path);
    for (size_t i = 0; question->kind == KS_ASK_FAULTS && i < goals->count; i++)
        ksync__report_sighting(e->graph, (ks_arc){node, goals->at[i]}, &path);
    return ok;
}

static void note_move(examiner *e, uint32_t index) {
    const ks_net_move *move = &e->graph->task.question->network->moves.at[ks_bare(index)];
    e->is_served.at[move->process] = true;
    if (index & KS_DOUBTFUL)
        return;
    e->moves.at[move->process] = true;
    e->gets_on.at[move->process] |= !ks_is_in_vain(e->graph->task.question->network, move);
    if (move->action == KSYNC_ACTION_RECEIVE)
        e->is_read.at[move->queue] = true;
}

/* A process that never moves has a sure move in all the nodes or in none. */
static bool judge(examiner *e, uint32_t node, bool *extended) {
    ks_queue_graph *g = e->graph;
    ks_configuration *c = &g->worker.stepper.here;
    bool has_doubt = false;
    ksync__unpack_node(c, ks_intern_slice(&g->nodes, node));
    if (c->handing) {
        node = g->onward.at[node];
        ksync__unpack_node(c, ks_intern_slice(&g->nodes, node));
    }
    for (size_t p = 0; p < c->states.count; p++) {
        has_doubt |= c->choices.at[p] && !e->is_served.at[p];
        if (!ks_has_sure_move(c, p) || e->moves.at[p])
            continue;
        for (size_t other = 0; other < c->states.count; other++)
            e->moves.at[other] |= !ks_has_sure_move(c, other);
        *extended = true;
        return ksync__expand_again(g, node, e->moves.at);
    }
    if (!report_faults(e, c, node))
        return false;
    /* What a stuck sender could do with more room may hold further faults. */
    has_doubt &= g->task.question->kind == KS_ASK_FAULTS;
    *extended |= has_doubt;
    return !has_doubt || ksync__expand_again(g, node, e->is_served.at);
}

/* `edges` is NULL for all. */
static bool examine(examiner *e, const uint32_t *edges, size_t count, bool *extended) {
    ks_queue_graph *g = e->graph;
    const ks_network *network = g->task.question->network;
    if (!KS_FILL(e->budget, &e->moves, network->processes.count, 0) ||
        !KS_FILL(e->budget, &e->gets_on, network->processes.count, 0) ||
        !KS_FILL(e->budget, &e->is_served, network->processes.count, 0) ||
        !KS_FILL(e->budget, &e->is_read, network->queues.count, 0))
        return false;
    uint32_t node = edges ? KSYNC_NONE : 0;
    for (size_t i = 0; edges && i < count; i++) {
        ks_edge edge = g->edges.at[edges[i]];
        node = edge.from < node ? edge.from : node;
        note_move(e, edge.move);
    }
    for (uint32_t move = 0; !edges && move < network->moves.count; move++)
        if (g->is_taken.at[move])
            note_move(e, move);
    return judge(e, node, extended);
}

/* A node without edges was inspected as a halt. */
bool ksync__examine_final_components(ks_queue_graph *graph, bool *extended) {
    examiner e = {graph, graph->task.budget};
    const ks_graph *inner = &e.inner_edges;
    if (!graph->edges.count)
        return true;
    bool ok = KS_FILL(e.budget, &e.is_excluded, ks_node_total(graph), 0) &&
              (is_one_component(&e) ? examine(&e, NULL, 0, extended) : find_final(&e));
    for (uint32_t i = 0; ok && i < inner->size; i++)
        ok = (!ks_out_degree(inner, i) ||
              examine(&e, inner->to.at + inner->first.at[i], ks_out_degree(inner, i), extended)) &&
             ks_tick(e.budget, i);
    ksync__components_release(e.budget, &e.components);
    KS_RELEASE(e.budget, &e.is_excluded);
    KS_RELEASE(e.budget, &e.edges);
    ksync__graph_release(e.budget, &e.inner_edges);
    KS_RELEASE(e.budget, &e.moves);
    KS_RELEASE(e.budget, &e.is_read);
    KS_RELEASE(e.budget, &e.gets_on);
    KS_RELEASE(e.budget, &e.is_served);
    return ok;
}
