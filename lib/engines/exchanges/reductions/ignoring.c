#include "engines/exchanges/reductions/ignoring.h"

#include "explore/final_components.h"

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
    ks_graph members = {0};
    ks_bytes is_excluded = {0};
    revisits->count = 0;
    bool ok = renumber(budget, nodes, ignoring) &&
              ksync__graph_build(budget, &graph, (uint32_t)partials->count, &ignoring->arcs) &&
              KS_FILL(budget, &is_excluded, partials->count, false) &&
              KS_PUSH(budget, &is_excluded, true) &&
              ksync__find_final_components(budget, &graph, &is_excluded, &members, &(uint64_t){0});
    for (uint32_t i = 0; ok && i < members.size; i++) {
        ks_mask always_ignored = ~(ks_mask)0;
        KS_EACH (member, ks_arcs_of(&members, i))
            always_ignored &= partials->at[members.to.at[member]].ignored;
        ok = !always_ignored ||
             KS_PUSH(budget, revisits, partials->at[members.to.at[members.first.at[i]]]);
    }
    ignoring->partials.count = ignoring->arcs.count = 0;
    ksync__graph_release(&graph);
    ksync__graph_release(&members);
    KS_FREE(&is_excluded);
    return ok;
}
