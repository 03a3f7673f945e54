#include "semantics/fifo.h"

#include "support/lock.h"

static bool repack(ks_contents_maker *maker, uint32_t bits, const ks_contents *old, ks_span kept,
                   uint32_t symbol, ks_contents *contents) {
    size_t words = ks_words_for((size_t)contents->length * bits);
    if (!KS_FILL(maker->budget, &maker->scratch, words + 1, 0))
        return false;
    ks_packer packer = ks_packer_to(maker->scratch.at);
    KS_EACH (place, kept)
        ks_pack(&packer, ks_symbol_at(old, bits, place), bits);
    if (symbol != KSYNC_NONE)
        ks_pack(&packer, symbol, bits);
    ks_pack_end(&packer);
    contents->symbols = maker->scratch.at[0];
    if (!ks_is_stored(contents, bits))
        return true;
    ks_store *store = maker->store;
    ks_lock(&store->is_locked);
    uint32_t index =
        ksync__intern_add(maker->budget, &store->words,
                          (ks_slice){(const char *)maker->scratch.at, words * sizeof(uint64_t)});
    if (index != KSYNC_NONE)
        contents->symbols = (uintptr_t)ks_name(&store->words, index);
    ks_unlock(&store->is_locked);
    return index != KSYNC_NONE;
}

bool ksync__rewrite_contents(ks_contents_maker *maker, uint32_t bits, ks_contents *contents,
                             ks_span kept, uint32_t symbol) {
    ks_contents old = *contents;
    uint32_t count = ks_span_size(kept);
    contents->length = count + (symbol != KSYNC_NONE);
    if (!bits)
        return true;
    if (ks_is_stored(&old, bits) || ks_is_stored(contents, bits))
        return repack(maker, bits, &old, kept, symbol, contents);
    contents->symbols = count ? old.symbols >> kept.first * bits & ks_low_bits(count * bits) : 0;
    if (symbol != KSYNC_NONE)
        contents->symbols |= (uint64_t)symbol << count * bits;
    return true;
}
