#include "engines/queues/findings.h"

#include "engines/queues/growth.h"
#include "engines/unmerging.h"

enum {
    NODES_AT_A_TIME = 16,
    BYTES_AT_A_TIME = 1 << 16,
    LOOK_AHEAD = 8
};

static bool add_first_node(ks_queue_graph *g) {
    ks_budget *budget = g->task.budget;
    ks_stepper *stepper = &g->worker.stepper;
    const ks_doom *doom = &g->task.question->doom;
    ks_bytes node = {0};
    ks_bytes spare = {0};
    bool ok = ksync__pack_initial(budget, &stepper->here, &node) &&
              (!doom->count || ksync__stand_at(stepper, KS_SLICE_OF_VECTOR(&node)));
    uint32_t reductions = g->rules.reductions;
    g->rules.reductions = 0; /* they would only slow the replay down */
    for (size_t i = 0; ok && i < doom->count; i++)
        ok = ksync__step_on(stepper, doom->moves[i], &node, &spare) && ks_tick(budget, i);
    g->rules.reductions = reductions;
    ok = ok && ksync__intern_add(budget, &g->nodes, KS_SLICE_OF_VECTOR(&node)) != KSYNC_NONE;
    KS_RELEASE(budget, &node);
    KS_RELEASE(budget, &spare);
    return ok;
}

bool ksync__queue_graph_start(ks_task task, uint32_t reductions, uint32_t measured,
                              ks_queue_graph *graph) {
    ks_budget *budget = task.budget;
    graph->task = task;
    return ksync__rules_start(budget, task.question, reductions, measured, &graph->rules) &&
           KS_FILL(budget, &graph->known.peaks, task.answer->peaks.count, 0) &&
           ksync__stepper_start(&graph->rules, &graph->worker.stepper) &&
           KS_FILL(budget, &graph->known.sighted, task.answer->goals.count, 0) &&
           KS_PUSH(budget, &graph->came_by, KSYNC_NONE) && KS_PUSH(budget, &graph->onward, 0) &&
           KS_FILL(budget, &graph->is_taken, task.question->network->moves.count, 0) &&
           add_first_node(graph);
}

void ksync__queue_graph_release(ks_queue_graph *graph) {
    ks_budget *budget = graph->task.budget;
    ksync__queue_worker_release(budget, &graph->worker);
    ksync__rules_release(&graph->rules);
    ksync__intern_release(budget, &graph->nodes);
    KS_RELEASE(budget, &graph->known.sighted);
    KS_RELEASE(budget, &graph->known.peaks);
    KS_RELEASE(budget, &graph->edges);
    KS_RELEASE(budget, &graph->came_by);
    KS_RELEASE(budget, &graph->onward);
    KS_RELEASE(budget, &graph->is_taken);
    KS_RELEASE(budget, &graph->closing_edges);
    KS_RELEASE(budget, &graph->held_back);
    *graph = (ks_queue_graph){0};
}

size_t ksync__depth_of(const ks_queue_graph *graph, uint32_t node) {
    size_t depth = 0;
    for (; node; node = graph->edges.at[graph->came_by.at[node]].from)
        depth++;
    return depth;
}

bool ksync__trace_path(const ks_queue_graph *graph, uint32_t node, ks_path *path) {
    size_t end = path->count + ksync__depth_of(graph, node);
    if (!KS_RESERVE(NULL, path, end + 1))
        return ks_give_up(graph->task.budget, KSYNC_ERROR_NO_MEMORY);
    for (path->count = end; node; node = graph->edges.at[graph->came_by.at[node]].from)
        path->at[--end] = (ks_step){ks_bare(graph->edges.at[graph->came_by.at[node]].move)};
    return true;
}

void ksync__report_sighting(ks_queue_graph *graph, ks_arc sighting, ks_arc *path) {
    if (graph->known.sighted.at[sighting.to])
        return;
    graph->known.sighted.at[sighting.to] = true;
    ks_path moves = {0};
    if (graph->task.question->kind == KS_ASK_ESCAPE)
        *path = (ks_arc){sighting.from,
                         ksync__keep_path(graph->task.budget, graph->task.answer, &moves)};
    if (!ksync__is_exact(&graph->rules, sighting.to) ||
        (path->from != sighting.from &&
         (!ksync__is_news(graph->task.answer, sighting.to, ksync__depth_of(graph, sighting.from)) ||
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
    path.at[path.count++] = (ks_step){ks_bare(last->move), .marks = marks};
    return ksync__keep_unfolded(&g->task, &path);
}

/* Any message shows the degree 1. */
static bool note_for_degree(ks_queue_graph *g, const ks_successor *next) {
    ks_answer *answer = g->task.answer;
    if (answer->prime_path == KSYNC_NONE &&
        g->task.question->network->moves.at[ks_bare(next->move)].action == KSYNC_ACTION_SEND)
        answer->prime_path = keep_with(g, next, KSYNC_MARK_OFFENDING);
    if (next->closes_rs_cycle && !ks_is_found(answer, KS_RS_CYCLE))
        ksync__find_goal(answer, KS_RS_CYCLE, keep_with(g, next, 0));
    return !next->closes_cycle ||
           KS_PUSH(g->task.budget, &g->closing_edges, (uint32_t)g->edges.count);
}

static bool add_edge(ks_queue_graph *g, const ks_successor *next, const uint8_t *bytes) {
    ks_budget *budget = g->task.budget;
    uint32_t to = ksync__intern_add_hashed(budget, &g->nodes,
                                           (ks_slice){(const char *)bytes, next->size}, next->hash);
    bool is_new = to == g->came_by.count;
    if (to == KSYNC_NONE ||
        (is_new && !(KS_PUSH(budget, &g->came_by, (uint32_t)g->edges.count) &&
                     KS_PUSH(budget, &g->onward, to))) ||
        (g->task.question->kind == KS_ASK_DEGREE && !note_for_degree(g, next)))
        return false;
    if (g->edges.count == INT32_MAX)
        return ks_give_up(budget, KSYNC_ERROR_MEMORY_LIMIT);
    if (is_new)
        budget->nodes++;
    g->is_taken.at[ks_bare(next->move)] = true;
    g->has_doubtful_edges |= next->move & KS_DOUBTFUL;
    if (to != next->from && !(next->move & KS_DOUBTFUL))
        g->onward.at[next->from] = to;
    return !(is_new || g->keeps_edges) ||
           KS_PUSH(budget, &g->edges, (ks_edge){next->from, to, next->move});
}

bool ksync__add_successors(ks_queue_graph *graph, const ks_successors *successors, ks_span which,
                           size_t bytes) {
    const ks_slots *slots = &graph->nodes.slots;
    KS_EACH (i, which) {
        if (i + LOOK_AHEAD < successors->all.count)
            __builtin_prefetch(
                &slots->at[successors->all.at[i + LOOK_AHEAD].hash & (slots->size - 1)]);
        if (!add_edge(graph, &successors->all.at[i], successors->bytes.at + bytes))
            return false;
        bytes += successors->all.at[i].size;
    }
    return true;
}

static void note_record(ks_queue_graph *g, ks_arc sighting) {
    ks_configuration *c = &g->worker.stepper.here;
    ksync__unpack_node(c, ks_intern_slice(&g->nodes, sighting.from));
    g->effort += c->states.count;
    uint32_t length = c->contents.at[sighting.to].length;
    if (length <= g->known.peaks.at[sighting.to])
        return;
    g->known.peaks.at[sighting.to] = length;
    ksync__bound_peak(g->task.answer, sighting.to, (ks_peak){length, KSYNC_UNBOUNDED});
    ks_path path = {0};
    if (ks_is_worth_pumping(length) && ks_is_open(g->task.answer, sighting.to) &&
        ksync__trace_path(g, sighting.from, &path))
        g->effort += ksync__look_for_growth(&g->task, &path, sighting.to);
}

bool ksync__debrief(ks_queue_graph *graph, ks_queue_worker *worker) {
    ks_arc path = {KSYNC_NONE};
    for (size_t i = 0; i < worker->sightings.count; i++) {
        if (graph->task.question->kind == KS_ASK_PEAKS)
            note_record(graph, worker->sightings.at[i]);
        else
            ksync__report_sighting(graph, worker->sightings.at[i], &path);
    }
    bool ok = KS_APPEND(graph->task.budget, &graph->held_back, worker->held_back.at,
                        worker->held_back.count);
    worker->sightings.count = worker->held_back.count = 0;
    graph->effort += ksync__take_effort(&worker->stepper);
    if (worker->stepper.longest > graph->longest) {
        graph->longest = worker->stepper.longest;
        graph->nodes_at_longest = ks_node_total(graph);
    }
    return ok && graph->task.budget->status == KSYNC_OK;
}

static bool expand(ks_queue_graph *g, uint32_t node, const uint8_t *excused) {
    return ksync__expand_node(&g->worker, &g->known, node, ks_intern_slice(&g->nodes, node),
                              excused);
}

static bool add_what_was_made(ks_queue_graph *g) {
    ks_successors *made = &g->worker.made;
    bool ok = ksync__debrief(g, &g->worker) &&
              ksync__add_successors(g, made, (ks_span){0, (uint32_t)made->all.count}, 0);
    made->all.count = made->bytes.count = 0;
    return ok && g->task.budget->status == KSYNC_OK;
}

/* Several at a time, so that the cache misses of their successors overlap. */
bool ksync__expand_some(ks_queue_graph *graph) {
    bool ok = ksync__budget_poll(graph->task.budget);
    for (int i = 0; ok && i < NODES_AT_A_TIME && graph->expanded < ks_node_total(graph) &&
                    graph->worker.made.bytes.count < BYTES_AT_A_TIME;
         i++)
        ok = expand(graph, graph->expanded++, NULL);
    return ok && add_what_was_made(graph);
}

bool ksync__expand_again(ks_queue_graph *graph, uint32_t node, const uint8_t *excused) {
    return expand(graph, node, excused) && add_what_was_made(graph);
}
