#include "support/chains.h"

#include "support/table.h"

static bool lay_out(ks_budget *budget, const ks_indices *next, ks_chains *chains) {
    if (!KS_FILL(budget, &chains->place, next->count, KS_NONE_BYTE) ||
        !KS_FILL(budget, &chains->vertex, next->count, 0) ||
        !KS_FILL(budget, &chains->last, next->count, 0))
        return false;
    for (uint32_t start = 0, count = 0; start < next->count; start++) {
        uint32_t first = count;
        for (uint32_t at = start; at != KSYNC_NONE && chains->place.at[at] == KSYNC_NONE;
             at = next->at[at]) {
            chains->place.at[at] = count;
            chains->vertex.at[count++] = at;
        }
        while (first < count)
            chains->last.at[first++] = count - 1;
    }
    return true;
}

bool ksync__chains_build(ks_budget *budget, const ks_indices *next, uint32_t walkers,
                         const ks_arcs *stops, ks_chains *chains) {
    ks_words sorted = {0};
    ks_arcs arcs = {0};
    bool ok = lay_out(budget, next, chains);
    for (size_t i = 0; ok && i < stops->count; i++)
        ok =
            KS_PUSH(budget, &sorted, ks_pair(chains->place.at[stops->at[i].to], stops->at[i].from));
    ksync__words_make_set(&sorted);
    for (size_t i = 0; ok && i < sorted.count; i++)
        ok = ks_add_arc(budget, &arcs, ks_low(sorted.at[i]), ks_high(sorted.at[i]));
    ok = ok && ksync__graph_build(budget, &chains->stops, walkers, &arcs);
    KS_RELEASE(budget, &sorted);
    KS_RELEASE(budget, &arcs);
    return ok;
}

void ksync__chains_release(ks_budget *budget, ks_chains *chains) {
    KS_RELEASE_INDICES(budget, &chains->place, &chains->vertex, &chains->last);
    ksync__graph_release(budget, &chains->stops);
}

uint32_t ksync__skip_along(const ks_chains *chains, uint32_t walker, uint32_t vertex) {
    const ks_graph *stops = &chains->stops;
    uint32_t place = chains->place.at[vertex];
    uint32_t last = chains->last.at[place];
    uint32_t end = stops->first.at[walker + 1];
    uint32_t stop = ksync__lower_bound(stops->to.at, stops->first.at[walker], end, place);
    return chains->vertex.at[stop < end && stops->to.at[stop] < last ? stops->to.at[stop] : last];
}
