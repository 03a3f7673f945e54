/*
 * Abstract queues. One of at most `width` symbols is kept exactly. A longer one is its shape, which
 * is its first and its last `width` symbols, and its windows: the runs of one more that it may
 * hold.
 *
 *     a a a b b    at width 1:    first a, last b, windows {aa, ab, bb}
 *
 * A symbol is a message. With KS_FOLDS_RUNS it can also be a repeat, a+, which stands for one or
 * more of the message before it. The same queue is then a a+ b b+, however often a was sent again.
 *
 * With KS_KEEPS_ORDER the shape is the first message alone, and sorted rows take the place of the
 * windows. They say what may lie behind that message, and in which order: there is a row for each
 * label that may occur, with a bit for each that may come anywhere after it. Labels that share a
 * bit only make that vaguer.
 */
#ifndef KS_WINDOWS_SHAPES_H
#define KS_WINDOWS_SHAPES_H

#include "support/intern.h"
#include "support/table.h"
#include "support/worklist.h"

typedef enum {
    KS_KEEPS_WINDOWS,
    KS_FOLDS_RUNS,
    KS_KEEPS_ORDER
} ks_recall;

/* Both are numbers, and both are 0 for the empty queue. */
typedef struct {
    uint32_t shape, windows;
} ks_abstract_queue;

typedef struct {
    uint32_t first, last; /* words; `last` is KSYNC_NONE if `first` is all there is */
    uint32_t head;        /* a label, or KSYNC_NONE */
    bool is_exact;
} ks_shape;

typedef struct {
    const uint32_t *symbols;
    uint32_t length;
} ks_word;

/* A window is an arc between words: from its first `width` symbols to its last. They are sorted. */
typedef struct {
    const uint64_t *at;
    size_t count;
} ks_windows;

typedef struct {
    ks_budget *budget;
    uint32_t width;
    ks_recall recall;

    ks_intern words, window_sets;
    ks_table shape_numbers;
    KS_VECTOR(ks_shape) shapes;

    /* Every operation is done once, and its results are kept. */
    ks_table operations;
    KS_VECTOR(ks_span) results;
    KS_VECTOR(ks_abstract_queue) outcomes;

    ks_indices word;
    ks_words set;
    ks_worklist reached; /* words */
    uint64_t work;
} ks_shapes;

bool ksync__shapes_start(ks_budget *budget, uint32_t width, ks_recall recall, ks_shapes *shapes);

/* What a send of `label`, or with KSYNC_NONE a receive, can leave: a part of `outcomes`. */
bool ksync__operate(ks_shapes *shapes, ks_abstract_queue queue, uint32_t label, ks_span *outcomes);

/* The union of two sets of windows, or KSYNC_NONE on failure. */
uint32_t ksync__join_windows(ks_shapes *shapes, uint32_t a, uint32_t b);

static inline uint32_t ks_label_of_symbol(uint32_t symbol) {
    return symbol / 2;
}
static inline bool ks_is_repeat(uint32_t symbol) {
    return symbol % 2;
}

static inline ks_word ks_word_of(const ks_shapes *shapes, uint32_t word) {
    ks_slice bytes = ks_intern_slice(&shapes->words, word);
    return (ks_word){(const uint32_t *)(const void *)bytes.at,
                     (uint32_t)(bytes.size / sizeof(uint32_t))};
}

static inline uint32_t ks_last_symbol(const ks_shapes *shapes, uint32_t word) {
    ks_word symbols = ks_word_of(shapes, word);
    return symbols.length ? symbols.symbols[symbols.length - 1] : KSYNC_NONE;
}

static inline ks_windows ks_windows_of(const ks_shapes *shapes, uint32_t set) {
    ks_slice bytes = ks_intern_slice(&shapes->window_sets, set);
    return (ks_windows){(const uint64_t *)(const void *)bytes.at, bytes.size / sizeof(uint64_t)};
}

/* The place of the first window that starts with this word, or with a later one. */
static inline size_t ks_first_window(ks_windows windows, uint32_t word) {
    return ksync__word_lower_bound(windows.at, windows.count, ks_pair(word, 0));
}

#endif
