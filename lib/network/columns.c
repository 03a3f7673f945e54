#include "network/columns.h"

#include "support/table.h"

/* Past this much work all messages are kept apart. */
enum {
    MOST_WORK = 1 << 20
};

typedef struct {
    ks_budget *budget;
    const ks_wiring *wiring;
    const ks_network *network;
    ks_indices *columns;
    ks_table splits; /* a column, and where its label leads, is a finer column */
    ks_matcher matcher;
    ks_intern subsets;
    ks_indices subset;
    size_t work;
} numberer;

/* Only the states that read something or accept matter. */
static uint32_t number_subset(numberer *n, const ks_condition *condition) {
    n->subset.count = 0;
    for (uint32_t state = 0; state < condition->symbols.count; state++)
        if (n->matcher.member.at[state] &&
            (state == 1 || condition->symbols.at[state] != KS_NO_SYMBOL) &&
            !KS_PUSH(n->budget, &n->subset, state))
            return KSYNC_NONE;
    n->work += condition->symbols.count;
    return ksync__intern_add(n->budget, &n->subsets, KS_SLICE_OF_VECTOR(&n->subset));
}

static uint32_t follow(numberer *n, const ks_condition *condition, uint32_t subset,
                       uint32_t symbol) {
    ks_indices states = ks_interned_indices(&n->subsets, subset);
    if (!ksync__matcher_start(n->budget, condition, &n->matcher, states.at, states.count))
        return KSYNC_NONE;
    ksync__matcher_step(condition, &n->matcher, symbol);
    return number_subset(n, condition);
}

static bool split(numberer *n, size_t label, uint32_t by) {
    uint32_t *column = &n->columns->at[label];
    *column = ksync__table_add(n->budget, &n->splits, &(uint64_t){ks_pair(*column, by)});
    return *column != KSYNC_NONE;
}

static bool split_by(numberer *n, const ks_condition *condition) {
    bool ok = ksync__matcher_start(n->budget, condition, &n->matcher, &(uint32_t){0}, 1) &&
              number_subset(n, condition) != KSYNC_NONE;
    for (uint32_t subset = 0; ok && subset < ks_intern_count(&n->subsets) && n->work < MOST_WORK;
         subset++) {
        ksync__table_clear(&n->splits);
        ok = follow(n, condition, subset, KS_NEXT_CHANNEL) != KSYNC_NONE;
        for (uint32_t label = 0; ok && label < n->columns->count && n->work < MOST_WORK; label++) {
            uint32_t symbol = ks_wired_label_of(n->wiring, n->network, label)->channel_message;
            uint32_t next = follow(n, condition, subset, symbol);
            ok = next != KSYNC_NONE && split(n, label, next);
        }
    }
    ksync__intern_release(&n->subsets);
    return ok;
}

bool ksync__number_columns(ks_budget *budget, const ks_blueprint *blueprint,
                           const ks_network *network, ks_indices *columns) {
    numberer n = {budget, blueprint->wiring, network, columns, {.width = 1}};
    bool ok = KS_FILL(budget, columns, network->labels.count, 0);
    if (!ks_has_conditions(blueprint->targets, blueprint->target_count))
        return ok;
    for (uint32_t label = 0; ok && label < columns->count; label++)
        columns->at[label] = ks_wired_label_of(n.wiring, network, label)->channel;
    for (uint32_t i = 0; ok && i < blueprint->target_count; i++)
        ok = !ks_is_conditional(&blueprint->targets[i]) ||
             split_by(&n, &blueprint->targets[i].condition);
    for (uint32_t label = 0; ok && n.work >= MOST_WORK && label < columns->count; label++)
        columns->at[label] = label;
    ksync__table_release(&n.splits);
    ksync__matcher_release(&n.matcher);
    KS_FREE(&n.subset);
    return ok;
}
