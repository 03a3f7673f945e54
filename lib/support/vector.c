#include "support/vector.h"

#include <stdlib.h>

/* Large blocks grow in small steps, so that a memory limit can be used almost in full. */
enum {
    FIRST_CAPACITY = 8,
    LARGE_BLOCK = 1 << 22
};

void *ks_vector_grow(ks_budget *budget, void *block, size_t *capacity, size_t needed,
                     size_t item_size) {
    size_t wanted = *capacity + (*capacity * item_size < LARGE_BLOCK ? *capacity : *capacity / 4);
    if (wanted < needed)
        wanted = needed;
    if (wanted < FIRST_CAPACITY)
        wanted = FIRST_CAPACITY;
    if (wanted > SIZE_MAX / 2 / item_size) {
        ks_budget_stop(budget, KSYNC_ERROR_NO_MEMORY);
        return block;
    }
    void *grown = ks_reallocate(budget, block, *capacity * item_size, wanted * item_size);
    if (!grown)
        return block;
    *capacity = wanted;
    return grown;
}

static int compare_indices(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

void ks_indices_make_set(ks_indices *indices) {
    if (indices->count < 2)
        return;
    qsort(indices->at, indices->count, sizeof *indices->at, compare_indices);
    size_t kept = 1;
    for (size_t i = 1; i < indices->count; i++)
        if (indices->at[i] != indices->at[kept - 1])
            indices->at[kept++] = indices->at[i];
    indices->count = kept;
}
