#include "support/graph.h"

#include "support/table.h"

bool ksync__graph_build(ks_budget *budget, ks_graph *graph, uint32_t size, const ks_arcs *arcs) {
    graph->size = size;
    if (arcs->count >= UINT32_MAX)
        return ks_give_up(budget, KSYNC_ERROR_MEMORY_LIMIT);
    if (!KS_FILL(budget, &graph->first, (size_t)size + 2, 0) ||
        !KS_RESERVE(budget, &graph->to, arcs->count))
        return false;
    /* Counting two places ahead lets first[v + 1] serve as v's cursor, and end as its end. */
    uint32_t *first = graph->first.at;
    for (size_t i = 0; i < arcs->count; i++) {
        if (!ks_tick(budget, i))
            return false;
        first[arcs->at[i].from + 2]++;
    }
    for (uint32_t v = 0; v < size; v++)
        first[v + 2] += first[v + 1];
    for (size_t i = 0; i < arcs->count; i++) {
        if (!ks_tick(budget, i))
            return false;
        graph->to.at[first[arcs->at[i].from + 1]++] = arcs->at[i].to;
    }
    graph->to.count = arcs->count;
    return true;
}

bool ksync__graph_group(ks_budget *budget, ks_graph *graph, uint32_t size, const ks_indices *keys) {
    ks_arcs arcs = {0};
    bool ok = KS_FILL(budget, &arcs, keys->count, 0);
    for (uint32_t i = 0; ok && i < keys->count; i++)
        arcs.at[i] = (ks_arc){keys->at[i], i};
    ok = ok && ksync__graph_build(budget, graph, size, &arcs);
    KS_FREE(&arcs);
    return ok;
}

bool ksync__graph_of_pairs(ks_budget *budget, ks_graph *graph, uint32_t size, ks_words *pairs) {
    ks_arcs arcs = {0};
    bool ok = true;
    ksync__words_make_set(pairs);
    for (size_t i = 0; ok && i < pairs->count; i++)
        ok = ks_add_arc(budget, &arcs, ks_high(pairs->at[i]), ks_low(pairs->at[i]));
    ok = ok && ksync__graph_build(budget, graph, size, &arcs);
    KS_FREE(&arcs);
    return ok;
}

void ksync__graph_release(ks_graph *graph) {
    KS_FREE_INDICES(&graph->first, &graph->to);
}

/* Tarjan's algorithm. A vertex's rank is its place, from 1, on the stack of open vertices. */
typedef struct {
    uint32_t vertex, next_arc, lowest_rank;
} visit;

typedef struct {
    ks_budget *budget;
    const ks_graph *graph;
    const uint8_t *is_left_out;
    ks_components *components;
    ks_indices rank, open;
    KS_VECTOR(visit) path;
} tarjan;

static bool enter(tarjan *search, uint32_t vertex) {
    uint32_t rank = (uint32_t)search->open.count + 1;
    search->rank.at[vertex] = rank;
    return KS_PUSH(search->budget, &search->open, vertex) &&
           KS_PUSH(search->budget, &search->path,
                   (visit){vertex, search->graph->first.at[vertex], rank});
}

static void leave(tarjan *search) {
    visit done = search->path.at[--search->path.count];
    ks_components *components = search->components;
    if (done.lowest_rank < search->rank.at[done.vertex]) {
        visit *caller = &search->path.at[search->path.count - 1];
        if (done.lowest_rank < caller->lowest_rank)
            caller->lowest_rank = done.lowest_rank;
        return;
    }
    while (search->open.count >= done.lowest_rank) {
        uint32_t member = search->open.at[--search->open.count];
        components->of.at[member] = components->count;
        components->order.at[components->order.count++] = member;
    }
    components->count++;
}

static bool advance(tarjan *search) {
    visit *top = &search->path.at[search->path.count - 1];
    if (top->next_arc == search->graph->first.at[top->vertex + 1]) {
        leave(search);
        return true;
    }
    uint32_t next = search->graph->to.at[top->next_arc++];
    if (search->is_left_out && search->is_left_out[next])
        return true;
    uint32_t rank = search->rank.at[next];
    if (!rank)
        return enter(search, next);
    if (search->components->of.at[next] == KSYNC_NONE && rank < top->lowest_rank)
        top->lowest_rank = rank;
    return true;
}

bool ksync__graph_components(ks_budget *budget, const ks_graph *graph, ks_components *components) {
    return ksync__components_without(budget, graph, NULL, components);
}

bool ksync__components_without(ks_budget *budget, const ks_graph *graph, const uint8_t *is_left_out,
                               ks_components *components) {
    tarjan search = {budget, graph, is_left_out, components};
    components->count = 0;
    components->order.count = 0;
    bool ok = KS_FILL(budget, &search.rank, graph->size, 0) &&
              KS_FILL(budget, &components->of, graph->size, KS_NONE_BYTE) &&
              KS_RESERVE(budget, &components->order, graph->size);
    size_t steps = 0;
    for (uint32_t root = 0; ok && root < graph->size; root++) {
        ok = search.rank.at[root] || (is_left_out && is_left_out[root]) || enter(&search, root);
        while (ok && search.path.count)
            ok = ks_tick(budget, steps++) && advance(&search);
    }
    KS_FREE_INDICES(&search.rank, &search.open);
    KS_FREE(&search.path);
    return ok;
}

void ksync__components_release(ks_components *components) {
    KS_FREE_INDICES(&components->of, &components->order);
}

bool ksync__graph_reach(ks_budget *budget, const ks_graph *graph, const uint32_t *sources,
                        size_t source_count, ks_reached *reached) {
    if (!reached->parent.count && !KS_FILL(budget, &reached->parent, graph->size, KS_NONE_BYTE))
        return false;
    while (reached->order.count)
        reached->parent.at[reached->order.at[--reached->order.count]] = KSYNC_NONE;
    for (size_t i = 0; i < source_count + reached->order.count; i++) {
        if (!ks_tick(budget, i))
            return false;
        uint32_t vertex = i < source_count ? sources[i] : reached->order.at[i - source_count];
        KS_EACH (arc, ks_arcs_of(graph, vertex)) {
            uint32_t next = graph->to.at[arc];
            if (reached->parent.at[next] != KSYNC_NONE)
                continue;
            if (!KS_PUSH(budget, &reached->order, next))
                return false;
            reached->parent.at[next] = vertex;
        }
    }
    return true;
}

void ksync__reached_release(ks_reached *reached) {
    KS_FREE_INDICES(&reached->parent, &reached->order);
}

bool ksync__spread_marks(ks_budget *budget, const ks_arcs *arcs, ks_bytes *marks) {
    ks_graph graph = {0};
    ks_indices sources = {0};
    ks_reached reached = {0};
    bool ok = ksync__graph_build(budget, &graph, (uint32_t)marks->count, arcs);
    for (uint32_t i = 0; ok && i < marks->count; i++)
        ok = !marks->at[i] || KS_PUSH(budget, &sources, i);
    ok = ok && ksync__graph_reach(budget, &graph, sources.at, sources.count, &reached);
    for (size_t i = 0; i < reached.order.count; i++)
        marks->at[reached.order.at[i]] = true;
    ksync__reached_release(&reached);
    ksync__graph_release(&graph);
    KS_FREE(&sources);
    return ok;
}

bool ksync__graph_path(ks_budget *budget, const ks_graph *graph, uint32_t from, uint32_t to,
                       ks_indices *path) {
    ks_reached reached = {0};
    path->count = 0;
    bool ok = ksync__graph_reach(budget, graph, &from, 1, &reached) && KS_PUSH(budget, path, to);
    while (ok && reached.parent.at[to] != from) {
        to = reached.parent.at[to];
        ok = KS_PUSH(budget, path, to);
    }
    ksync__reached_release(&reached);
    return ok;
}
