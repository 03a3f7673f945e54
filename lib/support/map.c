#include "support/map.h"

enum {
    FIRST_SIZE = 16
};

static bool grow(ks_budget *budget, ks_map *map) {
    ks_map larger = {.size = map->size ? 2 * map->size : FIRST_SIZE, .count = map->count};
    larger.at = ksync__allocate_zeroed(budget, larger.size * sizeof *larger.at);
    if (!larger.at)
        return false;
    for (size_t i = 0; i < map->size; i++)
        if (map->at[i].value_after)
            *ks_entry_for(&larger, map->at[i].key) = map->at[i];
    ksync__map_release(map);
    *map = larger;
    return true;
}

uint32_t ksync__map_put(ks_budget *budget, ks_map *map, uint64_t key, uint32_t value) {
    if (value == KSYNC_NONE || (2 * map->count >= map->size && !grow(budget, map)))
        return KSYNC_NONE;
    ks_entry *entry = ks_entry_for(map, key);
    map->count += !entry->value_after;
    *entry = (ks_entry){key, value + 1};
    return value;
}

void ksync__map_release(ks_map *map) {
    ksync__deallocate(map->at);
    *map = (ks_map){0};
}
