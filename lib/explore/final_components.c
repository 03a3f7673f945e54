#include "explore/final_components.h"

enum {
    MOST_SWEEPS = 6,
    VERTICES_PER_UNIT = 2, /* of effort, in a sweep */
    EFFORT_PER_EDGE = 4    /* that is left after those */
};

/* Flags what leads to a flagged vertex; backwards, as most edges lead on. True if that is all. */
static bool sweep(const ks_graph *graph, uint8_t *flags, uint64_t *effort) {
    bool grew = true;
    for (int i = 0; grew && i < MOST_SWEEPS && memchr(flags, false, graph->size); i++) {
        grew = false;
        for (uint32_t vertex = graph->size; vertex--;)
            for (uint32_t arc = graph->first.at[vertex];
                 !flags[vertex] && arc < graph->first.at[vertex + 1]; arc++)
                if (flags[graph->to.at[arc]])
                    flags[vertex] = grew = true;
        *effort += graph->size / VERTICES_PER_UNIT;
    }
    return !grew;
}

static bool is_left(const ks_graph *graph, const uint8_t *is_excluded, const uint32_t *component,
                    uint32_t vertex) {
    KS_EACH (arc, ks_arcs_of(graph, vertex))
        if (is_excluded[graph->to.at[arc]] || component[graph->to.at[arc]] != component[vertex])
            return true;
    return false;
}

/* Sweeps exclude nearly all of a large graph cheaply, and leave little to Tarjan's algorithm. */
bool ksync__find_final_components(ks_budget *budget, const ks_graph *graph, ks_bytes *is_excluded,
                                  ks_graph *members, uint64_t *effort) {
    const uint32_t left = KSYNC_NONE - 1;
    ks_components components = {0};
    ks_indices numbers = {0}; /* by component: among the final ones */
    ks_arcs arcs = {0};
    uint32_t count = 0;
    (void)sweep(graph, is_excluded->at, effort);
    if (!memchr(is_excluded->at, false, graph->size))
        return true;
    bool ok = ksync__components_without(budget, graph, is_excluded->at, &components) &&
              KS_FILL(budget, &numbers, components.count, KS_NONE_BYTE);
    const uint32_t *of = components.of.at;
    for (size_t i = 0; ok && i < components.order.count; i++) {
        uint32_t vertex = components.order.at[i];
        if (is_left(graph, is_excluded->at, of, vertex))
            numbers.at[of[vertex]] = left;
        *effort += (uint64_t)EFFORT_PER_EDGE * ks_out_degree(graph, vertex);
        ok = ks_tick(budget, i);
    }
    for (uint32_t vertex = 0; ok && vertex < graph->size; vertex++) {
        if (is_excluded->at[vertex] || numbers.at[of[vertex]] == left)
            continue;
        if (numbers.at[of[vertex]] == KSYNC_NONE)
            numbers.at[of[vertex]] = count++;
        ok = ks_add_arc(budget, &arcs, numbers.at[of[vertex]], vertex);
    }
    ok = ok && ksync__graph_build(budget, members, count, &arcs);
    ksync__components_release(&components);
    KS_FREE(&numbers);
    KS_FREE(&arcs);
    return ok;
}

/*
 * Sure edges lead from the start to every node. If all lead back there too, they are one component.
 * If not, those that do are in no final one.
 */
static bool is_one_component(ks_search *search, ks_bytes *flags) {
    flags->at[0] = true;
    bool has_all_flags = sweep(&search->edges, flags->at, search->effort);
    if (!memchr(flags->at, false, flags->count))
        return true;
    if (!has_all_flags)
        memset(flags->at, false, flags->count);
    return false;
}

bool ksync__final_components_of(ks_search *search, const ks_indices *unfinished,
                                ks_graph *members) {
    ks_budget *budget = search->budget;
    const ks_graph *graph = &search->edges;
    ks_bytes flags = {0};
    bool ok = ksync__tidy_edges(search) && KS_FILL(budget, &flags, ks_node_count(search), true);
    for (uint32_t node = 0; ok && node < graph->size; node++)
        flags.at[node] = !ks_out_degree(graph, node);
    for (size_t i = 0; ok && unfinished && i < unfinished->count; i++)
        flags.at[unfinished->at[i]] = true;
    if (ok && !search->has_doubtful_edges && !memchr(flags.at, true, flags.count) &&
        is_one_component(search, &flags)) {
        members->size = 1;
        ok = KS_APPEND(budget, &members->first, ((uint32_t[]){0, graph->size}), 2);
        for (uint32_t node = 0; ok && node < graph->size; node++)
            ok = KS_PUSH(budget, &members->to, node);
    } else {
        ok = ok && ksync__find_final_components(budget, graph, &flags, members, search->effort);
    }
    KS_FREE(&flags);
    return ok;
}

bool ksync__has_loop(const ks_search *search, bool *has_loop) {
    const ks_graph *graph = &search->edges;
    ks_components components = {0};
    bool ok = ksync__graph_components(search->budget, graph, &components);
    *has_loop = components.count < graph->size;
    for (uint32_t node = 0; ok && !*has_loop && node < graph->size; node++)
        *has_loop = ks_has_arc(graph, node, node);
    ksync__components_release(&components);
    return ok;
}
