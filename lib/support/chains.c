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
    ks_words pairs = {0};
    bool ok = lay_out(budget, next, chains);
    for (size_t i = 0; ok && i < stops->count; i++)
        ok = KS_PUSH(budget, &pairs, ks_pair(stops->at[i].from, chains->place.at[stops->at[i].to]));
    ok = ok && ksync__graph_of_pairs(budget, &chains->stops, walkers, &pairs);
    KS_FREE(&pairs);
    return ok;
}

/* The walker's first stop in the chain from this vertex on, or else the end of the chain. */
static uint32_t skip(const ks_chains *chains, uint32_t walker, uint32_t vertex) {
    const ks_graph *stops = &chains->stops;
    uint32_t place = chains->place.at[vertex];
    uint32_t last = chains->last.at[place];
    uint32_t end = stops->first.at[walker + 1];
    uint32_t stop = ksync__lower_bound(stops->to.at, stops->first.at[walker], end, place);
    return chains->vertex.at[stop < end && stops->to.at[stop] < last ? stops->to.at[stop] : last];
}

bool ksync__begin_walk(ks_budget *budget, ks_chain_walk *walk, uint32_t walker) {
    size_t size = walk->chains->place.count;
    walk->walker = walker;
    while (walk->passed.count)
        walk->ahead.at[walk->passed.at[--walk->passed.count]] = KSYNC_NONE;
    return (walk->ahead.count || KS_FILL(budget, &walk->ahead, size, KS_NONE_BYTE)) &&
           KS_RESERVE(budget, &walk->passed, size);
}

uint32_t ksync__walk_from(ks_chain_walk *walk, uint32_t vertex) {
    uint32_t *ahead = walk->ahead.at;
    uint32_t end = skip(walk->chains, walk->walker, vertex);
    size_t first = walk->passed.count;
    while (ahead[end] == KSYNC_NONE && (vertex = walk->step(walk->data, end)) != KSYNC_NONE) {
        ahead[end] = end;
        walk->passed.at[walk->passed.count++] = end;
        end = skip(walk->chains, walk->walker, vertex);
    }
    uint32_t found = ahead[end] == KSYNC_NONE ? end : ahead[end];
    while (first < walk->passed.count)
        ahead[walk->passed.at[first++]] = found;
    return found;
}
