#include "support/table.h"

static bool holds(const ks_table *table, uint32_t index, const uint64_t *key) {
    const uint64_t *stored = ks_table_key(table, index);
    for (uint32_t i = 0; i < table->width; i++)
        if (stored[i] != key[i])
            return false;
    return true;
}

static uint32_t find(const ks_table *table, const uint64_t *key, uint32_t hash) {
    size_t probe = 0;
    uint32_t index = ks_slots_next(&table->slots, hash, &probe);
    while (index != KSYNC_NONE && !holds(table, index, key))
        index = ks_slots_next(&table->slots, hash, &probe);
    return index;
}

uint32_t ksync__table_find(const ks_table *table, const uint64_t *key) {
    return table->count ? find(table, key, ksync__hash(key, table->width * sizeof *key))
                        : KSYNC_NONE;
}

void ksync__table_prefetch(const ks_table *table, const uint64_t *key) {
    if (table->slots.size)
        __builtin_prefetch(&table->slots.at[ksync__hash(key, table->width * sizeof *key) &
                                            (table->slots.size - 1)],
                           1);
}

uint32_t ksync__table_add(ks_budget *budget, ks_table *table, const uint64_t *key) {
    uint32_t hash = ksync__hash(key, table->width * sizeof *key);
    uint32_t index = find(table, key, hash);
    if (index != KSYNC_NONE)
        return index;
    if (!KS_APPEND(budget, &table->keys, key, table->width))
        return KSYNC_NONE;
    if (!ksync__slots_add(budget, &table->slots, hash, table->count)) {
        table->keys.count -= table->width;
        return KSYNC_NONE;
    }
    return table->count++;
}

void ksync__table_clear(ks_table *table) {
    if (table->count)
        ksync__slots_clear(&table->slots, table->count);
    table->count = 0;
    table->keys.count = 0;
}

void ksync__table_release(ks_table *table) {
    KS_FREE(&table->keys);
    ksync__slots_release(&table->slots);
    table->count = 0;
}
