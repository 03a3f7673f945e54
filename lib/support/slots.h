/* The open-addressing index behind both kinds of table. It maps hashes to item numbers. */
#ifndef KS_SLOTS_H
#define KS_SLOTS_H

#include "support/pool.h"

/* A slot holds the hash above the item number plus one, so growing never reads the items. */
typedef struct {
    uint64_t *at;
    size_t size; /* 0 or a power of two */
} ks_slots;

uint32_t ksync__hash(const void *bytes, size_t size);

/* Gives the next item with this hash, or KSYNC_NONE. `probe` starts at 0. */
static inline uint32_t ks_slots_next(const ks_slots *slots, uint32_t hash, size_t *probe) {
    while (slots->size) {
        uint64_t slot = slots->at[(hash + (*probe)++) & (slots->size - 1)];
        if (!slot)
            break;
        if (slot >> 32 == hash)
            return (uint32_t)slot - 1;
    }
    return KSYNC_NONE;
}

/* Items must be added in the order of their numbers. */
bool ksync__slots_add(ks_budget *budget, ks_slots *slots, uint32_t hash, size_t item);
void ksync__slots_clear(ks_slots *slots, size_t item_count);
void ksync__slots_release(ks_slots *slots);

#endif
