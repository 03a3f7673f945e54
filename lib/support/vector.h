/*
 * Growable arrays, charged to a budget. A zeroed vector is empty. The macros evaluate `vector`, a
 * pointer, more than once, and those that can allocate give false when they fail.
 */
#ifndef KS_VECTOR_H
#define KS_VECTOR_H

#include <string.h>

#include "support/pool.h"

#define KS_VECTOR(type)                                                                            \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, capacity;                                                                    \
    }

typedef KS_VECTOR(uint8_t) ks_bytes;
typedef KS_VECTOR(uint32_t) ks_indices;
typedef KS_VECTOR(uint64_t) ks_words;

/* A part of a vector. */
typedef struct {
    uint32_t first, end;
} ks_span;

static inline uint32_t ks_span_size(ks_span span) {
    return span.end - span.first;
}

/* Past the last item. An empty vector may be at NULL, to which not even 0 can be added. */
#define KS_END(vector) ((vector)->count ? (vector)->at + (vector)->count : (vector)->at)

#define KS_EACH(index, span) for (uint32_t index = (span).first; (index) < (span).end; (index)++)

/* Returns the block with room for `needed` items, or the old one if it cannot grow. */
void *ksync__vector_grow(ks_budget *budget, void *block, size_t *capacity, size_t needed,
                         size_t item_size);

#define KS_RESERVE(budget, vector, needed)                                                         \
    (((vector)->at && (vector)->capacity >= (needed)) ||                                           \
     ((vector)->at = ksync__vector_grow(budget, (vector)->at, &(vector)->capacity, needed,         \
                                        sizeof *(vector)->at),                                     \
      (vector)->at && (vector)->capacity >= (needed)))

#define KS_PUSH(budget, vector, ...)                                                               \
    (KS_RESERVE(budget, vector, (vector)->count + 1) &&                                            \
     ((vector)->at[(vector)->count] = (__VA_ARGS__), (vector)->count++, true))

#define KS_APPEND(budget, vector, items, number)                                                   \
    (KS_RESERVE(budget, vector, (vector)->count + (number)) &&                                     \
     (ks_copy((vector)->at + (vector)->count, items, (number) * sizeof *(vector)->at),             \
      (vector)->count += (number), true))

/* Replaces the contents by `number` items whose bytes are all `byte`. */
#define KS_FILL(budget, vector, number, byte)                                                      \
    (KS_RESERVE(budget, vector, number) &&                                                         \
     (memset((vector)->at, byte, (number) * sizeof *(vector)->at), (vector)->count = (number),     \
      true))

/* The byte that fills a vector of indices with KSYNC_NONE. */
enum {
    KS_NONE_BYTE = 0xff
};

#define KS_FREE(vector) (ksync__deallocate((vector)->at), memset(vector, 0, sizeof *(vector)))

/* Releases any number of ks_indices, given by their addresses. */
#define KS_FREE_INDICES(...) ksync__release_indices((ks_indices *[]){__VA_ARGS__, NULL})
void ksync__release_indices(ks_indices *const *all);

/* As memcpy, but an empty source may be NULL. */
static inline void ks_copy(void *to, const void *from, size_t size) {
    if (size)
        memcpy(to, from, size);
}

/* As the comparison of a sort answers. */
static inline int ks_compare(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

/* These sort, and drop repeats. The first gives the new count. */
size_t ksync__make_set(void *items, size_t count, size_t size,
                       int (*compare)(const void *, const void *));
void ksync__indices_make_set(ks_indices *indices);
void ksync__words_make_set(ks_words *words);

/* The first place from `low` up to `high` at which `sorted` holds `value` or more, else `high`. */
uint32_t ksync__lower_bound(const uint32_t *sorted, uint32_t low, uint32_t high, uint32_t value);

/* The same for all of `count` words. */
size_t ksync__word_lower_bound(const uint64_t *sorted, size_t count, uint64_t value);

static inline bool ks_set_has(const ks_indices *sorted, uint32_t value) {
    uint32_t place = ksync__lower_bound(sorted->at, 0, (uint32_t)sorted->count, value);
    return place < sorted->count && sorted->at[place] == value;
}

/* Turns round the items from `first` on. */
void ksync__reverse(ks_indices *indices, size_t first);

static inline void ks_swap_indices(ks_indices *a, ks_indices *b) {
    ks_indices spare = *a;
    *a = *b;
    *b = spare;
}

#endif
