#include "support/vector.h"

#include <stdlib.h>

/* Large blocks grow in small steps, so that a memory limit can be used almost in full. */
enum {
    FIRST_CAPACITY = 8,
    LARGE_BLOCK = 1 << 22
};

void *ksync__vector_grow(ks_budget *budget, void *block, size_t *capacity, size_t needed,
                         size_t item_size) {
    size_t wanted = *capacity + (*capacity * item_size < LARGE_BLOCK ? *capacity : *capacity / 4);
    if (wanted < needed)
        wanted = needed;
    if (wanted < FIRST_CAPACITY)
        wanted = FIRST_CAPACITY;
    if (wanted > SIZE_MAX / 2 / item_size) {
        ksync__budget_stop(budget, KSYNC_ERROR_NO_MEMORY);
        return block;
    }
    void *grown = ksync__reallocate(budget, block, *capacity * item_size, wanted * item_size);
    if (!grown)
        return block;
    *capacity = wanted;
    return grown;
}

static int compare_indices(const void *left, const void *right) {
    return ks_compare(*(const uint32_t *)left, *(const uint32_t *)right);
}

static int compare_words(const void *left, const void *right) {
    return ks_compare(*(const uint64_t *)left, *(const uint64_t *)right);
}

size_t ksync__make_set(void *items, size_t count, size_t size,
                       int (*compare)(const void *, const void *)) {
    if (count < 2)
        return count;
    qsort(items, count, size, compare);
    char *bytes = items;
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (compare(bytes + (kept - 1) * size, bytes + i * size) != 0)
            memmove(bytes + kept++ * size, bytes + i * size, size);
    return kept;
}

void ksync__indices_make_set(ks_indices *indices) {
    indices->count =
        ksync__make_set(indices->at, indices->count, sizeof *indices->at, compare_indices);
}

/* Many come as sets already. */
void ksync__words_make_set(ks_words *words) {
    size_t rising = 1;
    while (rising < words->count && words->at[rising - 1] < words->at[rising])
        rising++;
    if (rising < words->count)
        words->count = ksync__make_set(words->at, words->count, sizeof *words->at, compare_words);
}

uint32_t ksync__lower_bound(const uint32_t *sorted, uint32_t low, uint32_t high, uint32_t value) {
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (sorted[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void ksync__reverse(ks_indices *indices, size_t first) {
    for (size_t last = indices->count; first + 1 < last; first++, last--) {
        uint32_t item = indices->at[first];
        indices->at[first] = indices->at[last - 1];
        indices->at[last - 1] = item;
    }
}

void ksync__release_indices(ks_indices *const *all) {
    for (; *all; all++)
        KS_FREE(*all);
}

size_t ksync__word_lower_bound(const uint64_t *sorted, size_t count, uint64_t value) {
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = (low + high) / 2;
        if (sorted[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
