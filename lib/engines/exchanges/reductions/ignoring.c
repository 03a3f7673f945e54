#include "engines/exchanges/reductions/ignoring.h"

/*
 * Renumbers the arcs by partial node. All other nodes ignore nobody, or lead to one that does not,
 * so they become one last vertex.
 */
static bool renumber(ks_budget *budget, const ks_nodes *nodes, ks_ignoring *ignoring) {
    uint32_t others = (uint32_t)ignoring->partials.count;
    if (!KS_RESERVE(budget, &ignoring->place, nodes->all.count))
        return false;
    uint32_t *place = ignoring->place.at;
    while (ignoring->place.count < nodes->all.count)
        place[ignoring->place.count++] = KSYNC_NONE;
    for (uint32_t i = 0; i < others; i++)
        place[ignoring->partials.at[i].node] = i;
    for (size_t i = 0; i < ignoring->arcs.count; i++) {
        ks_arc arc = ignoring->arcs.at[i];
        while (nodes->all.at[arc.to].better != KSYNC_NONE)
            arc.to = nodes->all.at[arc.to].better;
        ignoring->arcs.at[i] =
            (ks_arc){place[arc.from], place[arc.to] == KSYNC_NONE ? others : place[arc.to]};
        if (!ks_tick(budget, i))
            return false;
    }
    for (uint32_t i = 0; i < others; i++)
        place[ignoring->partials.at[i].node] = KSYNC_NONE;
    return true;
}

bool ksync__find_ignored(ks_budget *budget, const ks_nodes *nodes, ks_ignoring *ignoring,
                         ks_partials *revisits) {
    const ks_partials *partials = &ignoring->partials;
    ks_graph graph = {0};
    ks_components components = {0};
    ks_words always_ignored = {0};
    revisits->count = 0;
    bool ok = renumber(budget, nodes, ignoring) &&
              ksync__graph_build(budget, &graph, (uint32_t)partials->count + 1, &ignoring->arcs) &&
              ksync__graph_components(budget, &graph, &components) &&
              KS_FILL(budget, &always_ignored, components.count, KS_NONE_BYTE);
    const uint32_t *component = components.of.at;
    for (size_t i = 0; ok && i < partials->count; i++)
        always_ignored.at[component[i]] &= partials->at[i].ignored;
    for (size_t i = 0; ok && i < ignoring->arcs.count; i++) {
        ks_arc arc = ignoring->arcs.at[i];
        if (component[arc.from] != component[arc.to])
            always_ignored.at[component[arc.from]] = 0;
        ok = ks_tick(budget, i);
    }
    for (size_t i = 0; ok && i < partials->count; i++) {
        ok = !always_ignored.at[component[i]] || KS_PUSH(budget, revisits, partials->at[i]);
        always_ignored.at[component[i]] = 0;
    }
    ignoring->partials.count = ignoring->arcs.count = 0;
    ksync__graph_release(budget, &graph);
    ksync__components_release(budget, &components);
    KS_RELEASE(budget, &always_ignored);
    return ok;
}

void ksync__ignoring_release(ks_budget *budget, ks_ignoring *ignoring) {
    KS_RELEASE(budget, &ignoring->partials);
    KS_RELEASE(budget, &ignoring->arcs);
    KS_RELEASE(budget, &ignoring->place);
}
