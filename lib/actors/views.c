#include "actors/views.h"

enum {
    MOST_WORDS = 1 << 20
};

static const uint64_t WHOLE = UINT64_MAX;

static uint32_t view_of(const ks_views *views, uint32_t state) {
    return state < views->of.count ? views->of.at[state] : 0;
}

static bool set_view(ks_budget *budget, ks_views *views, uint32_t state, const uint64_t *part) {
    while (views->of.count <= state)
        if (!KS_PUSH(budget, &views->of, 0))
            return false;
    views->of.at[state] = ksync__table_add(budget, &views->parts, part) + 1;
    return views->of.at[state] != 0;
}

bool ksync__see_field(ks_budget *budget, ks_views *views, uint32_t state, uint32_t field,
                      uint32_t value) {
    return set_view(budget, views, state,
                    (uint64_t[]){ks_pair(view_of(views, state), value), field});
}

bool ksync__see_whole(ks_budget *budget, ks_views *views, uint32_t state) {
    return set_view(budget, views, state, (uint64_t[]){state, WHOLE});
}

/* Makes the node's key. */
static uint32_t *row_for(ks_harmless_views *known, const ks_views *views, const ks_locals *l,
                         const uint32_t *node) {
    ks_indices *key = &known->key;
    for (size_t actor = 0; actor < key->count; actor++) {
        const ks_local *local = &l->at.at[node[actor]];
        key->at[actor] = view_of(views, local->state) << 1 | (local->mode == KS_CRASHED);
    }
    uint32_t hash = ksync__hash(key->at, key->count * sizeof *key->at);
    return known->rows.at + (hash & (known->row_count - 1)) * key->count;
}

bool ksync__looks_harmless(ks_harmless_views *known, const ks_views *views, const ks_locals *locals,
                           const uint32_t *node) {
    return known->row_count && memcmp(row_for(known, views, locals, node), known->key.at,
                                      known->key.count * sizeof *node) == 0;
}

bool ksync__note_harmless(ks_harmless_views *known, const ks_views *views, ks_locals *locals,
                          const uint32_t *node, size_t most) {
    ks_budget *budget = &locals->scope;
    size_t actors = ks_actor_count(locals->behaviour->model);
    if (known->row_count < most && 2 * known->rows.count <= MOST_WORDS) {
        uint32_t rows = known->row_count ? 2 * known->row_count : 1;
        if (!KS_FILL(budget, &known->key, actors, 0) ||
            !KS_FILL(budget, &known->rows, rows * actors, KS_NONE_BYTE))
            return false;
        known->row_count = rows;
    }
    memcpy(row_for(known, views, locals, node), known->key.at, actors * sizeof *node);
    return true;
}
