/*
 * What a queue holds, as a value. A message is a symbol: its label less the queue's first, in as
 * few bits as that takes, which is none if the queue has one label. Contents that do not fit in a
 * word are stored once, and shared by all nodes.
 */
#ifndef KS_SEMANTICS_FIFO_H
#define KS_SEMANTICS_FIFO_H

#include "network/network.h"

typedef struct {
    uint64_t symbols; /* the first in the lowest bits, or their address in the store */
    uint32_t length;
    bool closed; /* behind these is a message that is never read, so sends leave no trace */
} ks_contents;

typedef struct {
    atomic_bool is_locked;
    ks_intern words;
} ks_store;

/* What one thread needs to make contents. */
typedef struct {
    ks_budget *budget;
    ks_store *store;
    ks_words scratch;
} ks_contents_maker;

static inline uint32_t ks_symbol_bits(const ks_net_queue *queue) {
    return ks_span_size(queue->labels) > 1 ? ks_width(ks_span_size(queue->labels) - 1) : 0;
}

static inline bool ks_is_stored(const ks_contents *contents, uint32_t bits) {
    return (uint64_t)contents->length * bits > KS_MASK_BITS;
}

static inline uint32_t ks_symbol_at(const ks_contents *contents, uint32_t bits, uint32_t place) {
    if (!contents->symbols)
        return 0;
    if (!ks_is_stored(contents, bits))
        return (uint32_t)(contents->symbols >> place * bits & ks_low_bits(bits));
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the word is either symbols or an address. */
    ks_unpacker unpacker = {(const uint64_t *)(uintptr_t)contents->symbols, (size_t)place * bits};
    return (uint32_t)ks_unpack(&unpacker, bits);
}

static inline uint32_t ks_label_at(const ks_net_queue *queue, const ks_contents *contents,
                                   uint32_t place) {
    return queue->labels.first + ks_symbol_at(contents, ks_symbol_bits(queue), place);
}

/* Keeps the messages in `kept`, and adds `symbol` behind them unless it is KSYNC_NONE. */
bool ksync__rewrite_contents(ks_contents_maker *maker, uint32_t bits, ks_contents *contents,
                             ks_span kept, uint32_t symbol);

#endif
