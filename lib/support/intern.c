#include "support/intern.h"

enum {
    FIRST_CHUNK_WORDS = 16,
    LARGEST_CHUNK_WORDS = 1 << 16
};

struct ks_chunk {
    struct ks_chunk *previous;
    size_t used, capacity;
    uint64_t words[];
};

static const char *store(ks_budget *budget, ks_intern *table, ks_slice string) {
    size_t words = string.size / sizeof(uint64_t) + 1;
    struct ks_chunk *chunk = table->chunks;
    if (!chunk || chunk->capacity - chunk->used < words) {
        size_t capacity = chunk ? 2 * chunk->capacity : FIRST_CHUNK_WORDS;
        if (capacity > LARGEST_CHUNK_WORDS)
            capacity = LARGEST_CHUNK_WORDS;
        if (capacity < words)
            capacity = words;
        chunk = ksync__allocate_zeroed(budget, sizeof *chunk + capacity * sizeof *chunk->words);
        if (!chunk)
            return NULL;
        chunk->previous = table->chunks;
        chunk->capacity = capacity;
        table->chunks = chunk;
    }
    char *copy = (char *)(chunk->words + chunk->used);
    chunk->used += words;
    ks_copy(copy, string.at, string.size);
    return copy;
}

static uint32_t find(const ks_intern *table, ks_slice string, uint32_t hash) {
    size_t probe = 0;
    uint32_t index = ks_slots_next(&table->slots, hash, &probe);
    while (index != KSYNC_NONE && !ks_slice_equal(table->strings.at[index], string))
        index = ks_slots_next(&table->slots, hash, &probe);
    return index;
}

uint32_t ksync__intern_find(const ks_intern *table, ks_slice string) {
    return find(table, string, ksync__hash(string.at, string.size));
}

uint32_t ksync__intern_add(ks_budget *budget, ks_intern *table, ks_slice string) {
    return ksync__intern_add_hashed(budget, table, string, ksync__hash(string.at, string.size));
}

uint32_t ksync__intern_add_hashed(ks_budget *budget, ks_intern *table, ks_slice string,
                                  uint32_t hash) {
    uint32_t index = find(table, string, hash);
    if (index != KSYNC_NONE)
        return index;
    index = ks_intern_count(table);
    string.at = store(budget, table, string);
    if (!string.at || !KS_PUSH(budget, &table->strings, string))
        return KSYNC_NONE;
    if (!ksync__slots_add(budget, &table->slots, hash, index)) {
        table->strings.count--;
        return KSYNC_NONE;
    }
    return index;
}

bool ksync__intern_add_all(ks_budget *budget, ks_intern *table, const ks_intern *source) {
    for (uint32_t i = 0; i < ks_intern_count(source); i++)
        if (ksync__intern_add(budget, table, ks_intern_slice(source, i)) == KSYNC_NONE)
            return false;
    return true;
}

void ksync__intern_release(ks_intern *table) {
    while (table->chunks) {
        struct ks_chunk *chunk = table->chunks;
        table->chunks = chunk->previous;
        ksync__deallocate(chunk);
    }
    KS_FREE(&table->strings);
    ksync__slots_release(&table->slots);
}
