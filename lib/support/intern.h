/* Numbers names, or any byte strings, in the order of their arrival. A zeroed table is empty. */
#ifndef KS_INTERN_H
#define KS_INTERN_H

#include "support/slots.h"
#include "support/vector.h"

typedef struct {
    const char *at;
    size_t size;
} ks_slice;

/* Stored strings never move, end with a NUL, and are aligned for 64-bit words. */
typedef struct {
    KS_VECTOR(ks_slice) strings;
    ks_slots slots;
    struct ks_chunk *chunks;
} ks_intern;

static inline ks_slice ks_slice_of(const char *string) {
    return (ks_slice){string, strlen(string)};
}

/* The bytes of a vector's items, as a key. It evaluates `vector`, a pointer, more than once. */
#define KS_SLICE_OF_VECTOR(vector)                                                                 \
    ((ks_slice){(const char *)(vector)->at, (vector)->count * sizeof *(vector)->at})

static inline bool ks_slice_equal(ks_slice a, ks_slice b) {
    return a.size == b.size && (!a.size || memcmp(a.at, b.at, a.size) == 0);
}

static inline uint32_t ks_intern_count(const ks_intern *table) {
    return (uint32_t)table->strings.count;
}
static inline ks_slice ks_intern_slice(const ks_intern *table, uint32_t index) {
    return table->strings.at[index];
}
static inline const char *ks_name(const ks_intern *table, uint32_t index) {
    return table->strings.at[index].at;
}

/* A string that was made from a vector of indices, to be read as one. */
static inline ks_indices ks_interned_indices(const ks_intern *table, uint32_t index) {
    ks_slice bytes = table->strings.at[index];
    return (ks_indices){(uint32_t *)(void *)bytes.at, bytes.size / sizeof(uint32_t)};
}

uint32_t ksync__intern_find(const ks_intern *table, ks_slice string);

/* The string's number, which is the old count if it is new, or KSYNC_NONE on failure. */
uint32_t ksync__intern_add(ks_budget *budget, ks_intern *table, ks_slice string);

/* The same, for a string whose ksync__hash() is known. */
uint32_t ksync__intern_add_hashed(ks_budget *budget, ks_intern *table, ks_slice string,
                                  uint32_t hash);

bool ksync__intern_add_all(ks_budget *budget, ks_intern *table, const ks_intern *source);
void ksync__intern_release(ks_intern *table);

#endif
