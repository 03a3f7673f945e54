#include "queues/graph.h"

#include "model/network/unfolding.h"

enum {
    SHARE_SIZE = 16,
    SHARES_PER_THREAD = 32,
    LEAST_SHARES_PER_THREAD = 4,
    LEAST_NODES_FOR_THREADS = 4096,
    LOOK_AHEAD = 8
};

static bool add_worker(ks_queue_graph *g) {
    ks_budget *budget = g->task.budget;
    if (!KS_PUSH(budget, &g->workers, NULL))
        return false;
    ks_queue_worker *worker = g->workers.at[g->workers.count - 1] =
        ksync__allocate_zeroed(budget, sizeof *worker);
    return worker && ksync__stepper_start(&g->rules, &worker->stepper);
}

bool ksync__queue_graph_start(ks_task task, uint32_t reductions, ks_queue_graph *graph) {
    ks_budget *budget = task.budget;
    graph->task = task;
    graph->threads = ksync__budget_threads(budget);
    if (!ksync__rules_start(budget, task.question, reductions, &graph->rules) || !add_worker(graph))
        return false;
    ks_queue_worker *worker = graph->workers.at[0];
    bool ok = KS_FILL(budget, &graph->known.sighted, task.answer->goals.count, 0) &&
              KS_PUSH(budget, &graph->came_by, KSYNC_NONE) &&
              ksync__pack_initial(budget, &worker->stepper.here, &worker->bytes) &&
              ksync__intern_add(budget, &graph->known.nodes,
                                (ks_slice){(const char *)worker->bytes.at, worker->bytes.count}) !=
                  KSYNC_NONE;
    worker->bytes.count = 0;
    return ok;
}

void ksync__queue_graph_release(ks_queue_graph *graph) {
    ks_budget *budget = graph->task.budget;
    ksync__crew_stop(graph->crew);
    for (size_t i = 0; i < graph->workers.count && graph->workers.at[i]; i++) {
        ksync__queue_worker_release(budget, graph->workers.at[i]);
        ksync__deallocate(budget, graph->workers.at[i], sizeof(ks_queue_worker));
    }
    KS_RELEASE(budget, &graph->workers);
    ksync__rules_release(&graph->rules);
    ksync__intern_release(budget, &graph->known.nodes);
    KS_RELEASE(budget, &graph->known.sighted);
    KS_RELEASE(budget, &graph->edges);
    KS_RELEASE(budget, &graph->came_by);
    KS_RELEASE(budget, &graph->closing_edges);
    KS_RELEASE(budget, &graph->held_back);
    KS_RELEASE(budget, &graph->shares);
    memset(graph, 0, sizeof *graph);
}

static size_t depth_of(const ks_queue_graph *g, uint32_t node) {
    size_t depth = 0;
    for (; node; node = g->edges.at[g->came_by.at[node]].from)
        depth++;
    return depth;
}

bool ksync__trace_path(const ks_queue_graph *graph, uint32_t node, ks_path *path) {
    size_t end = path->count + depth_of(graph, node);
    if (!KS_RESERVE(NULL, path, end + 1))
        return ks_give_up(graph->task.budget, KSYNC_ERROR_NO_MEMORY);
    for (path->count = end; node; node = graph->edges.at[graph->came_by.at[node]].from)
        path->at[--end] = (ks_step){graph->edges.at[graph->came_by.at[node]].move & ~KS_UNMATCHED};
    return true;
}

void ksync__report_sighting(ks_queue_graph *graph, ks_arc sighting, ks_arc *path) {
    if (graph->known.sighted.at[sighting.to])
        return;
    graph->known.sighted.at[sighting.to] = true;
    ks_path moves = {0};
    if (!ksync__is_exact(&graph->rules, sighting.to) ||
        (path->from != sighting.from &&
         (!ksync__is_news(graph->task.answer, sighting.to, depth_of(graph, sighting.from)) ||
          !ksync__trace_path(graph, sighting.from, &moves))))
        return;
    if (path->from != sighting.from)
        *path = (ks_arc){sighting.from, ksync__keep_unfolded(&graph->task, &moves)};
    ksync__find_goal(graph->task.answer, sighting.to, path->to);
}

/* The path to a node, and one move more. */
static uint32_t keep_with(const ks_queue_graph *g, const ks_successor *last, uint8_t marks) {
    ks_path path = {0};
    if (!ksync__trace_path(g, last->from, &path))
        return KSYNC_NONE;
    path.at[path.count++] = (ks_step){last->move & ~KS_UNMATCHED, .marks = marks};
    return ksync__keep_unfolded(&g->task, &path);
}

/* Any message shows the degree 1. */
static bool note_for_degree(ks_queue_graph *g, const ks_successor *next) {
    ks_answer *answer = g->task.answer;
    if (answer->prime_path == KSYNC_NONE &&
        g->task.question->network->moves.at[next->move & ~KS_UNMATCHED].action == KSYNC_ACTION_SEND)
        answer->prime_path = keep_with(g, next, KSYNC_MARK_OFFENDING);
    if (next->closes_rs_cycle && !ks_is_found(answer, KS_RS_CYCLE))
        ksync__find_goal(answer, KS_RS_CYCLE, keep_with(g, next, 0));
    return !next->closes_cycle ||
           KS_PUSH(g->task.budget, &g->closing_edges, (uint32_t)g->edges.count);
}

static bool add_edge(ks_queue_graph *g, const ks_successor *next, const uint8_t *bytes) {
    ks_budget *budget = g->task.budget;
    uint32_t to = next->to;
    if (to == KSYNC_NONE)
        to = ksync__intern_add_hashed(budget, &g->known.nodes,
                                      (ks_slice){(const char *)bytes, next->size}, next->hash);
    bool is_new = to == g->came_by.count;
    if (to == KSYNC_NONE || (is_new && !KS_PUSH(budget, &g->came_by, (uint32_t)g->edges.count)) ||
        (g->task.question->kind == KS_ASK_DEGREE && !note_for_degree(g, next)))
        return false;
    if (g->edges.count == INT32_MAX)
        return ks_give_up(budget, KSYNC_ERROR_MEMORY_LIMIT);
    budget->nodes += is_new;
    return !(is_new || g->keeps_edges) ||
           KS_PUSH(budget, &g->edges, (ks_edge){next->from, to, next->move});
}

static void prefetch(const ks_slots *slots, const ks_successor *next) {
    if (next->to == KSYNC_NONE)
        __builtin_prefetch(&slots->at[next->hash & (slots->size - 1)]);
}

static bool add_share(ks_queue_graph *g, ks_share share) {
    const ks_queue_worker *w = g->workers.at[share.worker];
    ks_arc path = {KSYNC_NONE};
    KS_EACH (i, share.sightings)
        ksync__report_sighting(g, w->sightings.at[i], &path);
    KS_EACH (i, share.successors) {
        if (i + LOOK_AHEAD < w->successors.count)
            prefetch(&g->known.nodes.slots, &w->successors.at[i + LOOK_AHEAD]);
        if (!add_edge(g, &w->successors.at[i], w->bytes.at + share.bytes))
            return false;
        share.bytes += w->successors.at[i].size;
    }
    return true;
}

static bool add_shares(ks_queue_graph *g) {
    ks_budget *budget = g->task.budget;
    bool ok = budget->status == KSYNC_OK;
    for (size_t i = 0; ok && i < g->shares.count; i++)
        ok = add_share(g, g->shares.at[i]);
    for (size_t i = 0; ok && i < g->workers.count; i++) {
        ks_queue_worker *w = g->workers.at[i];
        ok = KS_APPEND(budget, &g->held_back, w->held_back.at, w->held_back.count);
        w->successors.count = w->bytes.count = w->sightings.count = w->held_back.count = 0;
        g->effort += ksync__take_effort(&w->stepper);
        if (w->stepper.longest > g->longest) {
            g->longest = w->stepper.longest;
            g->nodes_at_longest = ks_node_total(g);
        }
    }
    return ok && budget->status == KSYNC_OK;
}

static bool expand_share(ks_queue_graph *g, uint32_t worker, ks_span nodes, const uint8_t *excused,
                         ks_share *share) {
    ks_queue_worker *w = g->workers.at[worker];
    ks_share made = {
        worker, {(uint32_t)w->successors.count}, {(uint32_t)w->sightings.count}, w->bytes.count};
    KS_EACH (node, nodes)
        if (!ksync__expand_node(w, &g->known, node, excused))
            return false;
    made.successors.end = (uint32_t)w->successors.count;
    made.sightings.end = (uint32_t)w->sightings.count;
    *share = made;
    return true;
}

/* With threads, the lookups are done here, so that little is left for the calling one. */
static void look_up(const ks_intern *nodes, ks_queue_worker *w, ks_share share) {
    KS_EACH (i, share.successors)
        prefetch(&nodes->slots, &w->successors.at[i]);
    KS_EACH (i, share.successors) {
        ks_successor *next = &w->successors.at[i];
        next->to = ksync__intern_find_hashed(
            nodes, (ks_slice){(const char *)w->bytes.at + share.bytes, next->size}, next->hash);
        share.bytes += next->size;
    }
}

static void expand_shares(void *data, uint32_t worker) {
    ks_queue_graph *g = data;
    for (uint32_t i = g->next_share++; i < g->shares.count; i = g->next_share++) {
        uint32_t first = g->expanded + i * SHARE_SIZE;
        ks_span nodes = {first,
                         g->batch_end - first < SHARE_SIZE ? g->batch_end : first + SHARE_SIZE};
        if (!ksync__budget_poll(g->task.budget) ||
            !expand_share(g, worker, nodes, NULL, &g->shares.at[i]))
            return;
        if (g->shares.count > 1)
            look_up(&g->known.nodes, g->workers.at[worker], g->shares.at[i]);
    }
}

static bool hire_crew(ks_queue_graph *g, uint32_t threads) {
    while (g->workers.count < threads)
        if (!add_worker(g))
            return false;
    g->crew = ksync__crew_start(g->task.budget, threads);
    return g->crew != NULL;
}

bool ksync__expand_batch(ks_queue_graph *graph) {
    uint32_t waiting = ks_node_total(graph) - graph->expanded;
    uint32_t threads = ks_node_total(graph) < LEAST_NODES_FOR_THREADS ? 1 : graph->threads;
    uint32_t shares = waiting / SHARE_SIZE;
    shares = threads < 2 || shares < threads * LEAST_SHARES_PER_THREAD ? 1
             : shares < threads * SHARES_PER_THREAD                    ? shares
                                                    : threads * SHARES_PER_THREAD;
    if (!KS_FILL(graph->task.budget, &graph->shares, shares, 0) ||
        (shares > 1 && !graph->crew && !hire_crew(graph, threads)))
        return false;
    graph->batch_end =
        graph->expanded + (waiting < shares * SHARE_SIZE ? waiting : shares * SHARE_SIZE);
    graph->next_share = 0;
    if (shares > 1)
        ksync__crew_run(graph->crew, expand_shares, graph);
    else
        expand_shares(graph, 0);
    graph->expanded = graph->batch_end;
    return add_shares(graph);
}

bool ksync__expand_again(ks_queue_graph *graph, uint32_t node, const uint8_t *excused) {
    return KS_FILL(graph->task.budget, &graph->shares, 1, 0) &&
           expand_share(graph, 0, (ks_span){node, node + 1}, excused, graph->shares.at) &&
           add_shares(graph);
}
