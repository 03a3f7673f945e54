/* A map from words to numbers, for look-ups in an inner loop. A zeroed map is empty. */
#ifndef KS_MAP_H
#define KS_MAP_H

#include "support/pool.h"

typedef struct {
    uint64_t key;
    uint32_t value_after; /* the value plus one, so 0 in an empty entry */
} ks_entry;

typedef struct {
    ks_entry *at;
    size_t size, count; /* the size is 0 or a power of two */
} ks_map;

/* The entry that has the key, or the empty one where it belongs. */
static inline ks_entry *ks_entry_for(const ks_map *map, uint64_t key) {
    uint64_t mixed = (key ^ key >> 29) * 0x9e3779b97f4a7c15U;
    size_t place = (size_t)(mixed >> 32) & (map->size - 1);
    while (map->at[place].value_after && map->at[place].key != key)
        place = (place + 1) & (map->size - 1);
    return &map->at[place];
}

/* KSYNC_NONE if the key is absent. */
static inline uint32_t ks_map_get(const ks_map *map, uint64_t key) {
    return map->size ? ks_entry_for(map, key)->value_after - 1 : KSYNC_NONE;
}

/* Gives the value back. KSYNC_NONE is a failure, as an argument too. */
uint32_t ksync__map_put(ks_budget *budget, ks_map *map, uint64_t key, uint32_t value);

void ksync__map_release(ks_map *map);

#endif
