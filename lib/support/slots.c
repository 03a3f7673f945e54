#include "support/slots.h"

#include <string.h>

#ifdef KS_HAVE_XXHASH
#define XXH_INLINE_ALL
#include <xxhash.h>
#endif

enum {
    FIRST_SIZE = 16,
    LARGEST_KEPT = 4096,
    SPARSEST_KEPT = 128,
    MAX_ITEMS = INT32_MAX
};

uint32_t ksync__hash(const void *bytes, size_t size) {
#ifdef KS_HAVE_XXHASH
    return (uint32_t)XXH3_64bits(bytes, size);
#else
    /* Keeps the library buildable with nothing but a compiler. */
    uint64_t hash = size;
    for (size_t done = 0; done < size; done += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + done,
               size - done < sizeof word ? size - done : sizeof word);
        hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 32;
    }
    return (uint32_t)(hash * 0xff51afd7ed558ccdU >> 32);
#endif
}

static void place(ks_slots *slots, uint64_t slot) {
    size_t index = slot >> 32;
    while (slots->at[index & (slots->size - 1)])
        index++;
    slots->at[index & (slots->size - 1)] = slot;
}

static bool grow(ks_budget *budget, ks_slots *slots) {
    ks_slots grown = {.size = slots->size ? 2 * slots->size : FIRST_SIZE};
    grown.at = ksync__allocate_zeroed(budget, grown.size * sizeof *grown.at);
    if (!grown.at)
        return false;
    for (size_t i = 0; i < slots->size; i++) {
        if (!ks_tick(budget, i)) {
            ksync__slots_release(&grown);
            return false;
        }
        if (slots->at[i])
            place(&grown, slots->at[i]);
    }
    ksync__slots_release(slots);
    *slots = grown;
    return true;
}

bool ksync__slots_add(ks_budget *budget, ks_slots *slots, uint32_t hash, size_t item) {
    if (item >= MAX_ITEMS)
        return ks_give_up(budget, KSYNC_ERROR_MEMORY_LIMIT);
    if (item >= slots->size / 4 * 3 && !grow(budget, slots))
        return false;
    place(slots, (uint64_t)hash << 32 | (item + 1));
    return true;
}

/* Slots that were mostly unused are given up, so that clearing costs no more than filling did. */
void ksync__slots_clear(ks_slots *slots, size_t item_count) {
    if (slots->size > LARGEST_KEPT || slots->size > SPARSEST_KEPT * item_count)
        ksync__slots_release(slots);
    else if (slots->size)
        memset(slots->at, 0, slots->size * sizeof *slots->at);
}

void ksync__slots_release(ks_slots *slots) {
    ksync__deallocate(slots->at);
    *slots = (ks_slots){0};
}
