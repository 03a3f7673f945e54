/* Numbers keys of one fixed width in the order of their arrival, packed end to end in one arena. */
#ifndef KS_TABLE_H
#define KS_TABLE_H

#include "support/slots.h"
#include "support/vector.h"

typedef struct {
    uint32_t width; /* in words, at least 1; the only field to set before use */
    uint32_t count;
    ks_words keys;
    ks_slots slots;
} ks_table;

/* Valid until the next addition. */
static inline const uint64_t *ks_table_key(const ks_table *table, uint32_t index) {
    return table->keys.at + (size_t)index * table->width;
}

uint32_t ksync__table_find(const ks_table *table, const uint64_t *key);

/* Starts to load the slot in which a later call will look for this key. */
void ksync__table_prefetch(const ks_table *table, const uint64_t *key);

/* The key's number, which is the old count if it is new, or KSYNC_NONE on failure. */
uint32_t ksync__table_add(ks_budget *budget, ks_table *table, const uint64_t *key);

void ksync__table_clear(ks_table *table);
void ksync__table_release(ks_table *table);

static inline uint64_t ks_pair(uint32_t high, uint32_t low) {
    return (uint64_t)high << 32 | low;
}
static inline uint32_t ks_high(uint64_t pair) {
    return (uint32_t)(pair >> 32);
}
static inline uint32_t ks_low(uint64_t pair) {
    return (uint32_t)pair;
}

/* Two processes or actors, of which there are at most 65,535, with a message. */
static inline uint64_t ks_letter_key(uint32_t one, uint32_t other, uint32_t message) {
    return ks_pair(one << 16 | other, message);
}

#endif
