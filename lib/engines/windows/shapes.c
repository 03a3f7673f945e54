#include "engines/windows/shapes.h"

#include "support/bits.h"

/* In place of a label, in the key of an operation. */
#define JOIN (UINT32_MAX - 1)

/* Leaves out the first `dropped` symbols of a word, and adds `symbol` unless it is KSYNC_NONE. */
static uint32_t shift(ks_shapes *s, uint32_t word, uint32_t dropped, uint32_t symbol) {
    ks_word old = ks_word_of(s, word);
    s->word.count = 0;
    if (!KS_APPEND(s->budget, &s->word, old.symbols + dropped, old.length - dropped) ||
        (symbol != KSYNC_NONE && !KS_PUSH(s->budget, &s->word, symbol)))
        return KSYNC_NONE;
    s->work += old.length;
    return ksync__intern_add(s->budget, &s->words, KS_SLICE_OF_VECTOR(&s->word));
}

static uint32_t number_set(ks_shapes *s) {
    if (s->recall != KS_KEEPS_ORDER)
        ksync__words_make_set(&s->set);
    s->work += s->set.count;
    return ksync__intern_add(s->budget, &s->window_sets, KS_SLICE_OF_VECTOR(&s->set));
}

static bool add_outcome(ks_shapes *s, uint32_t first, uint32_t last, uint32_t windows) {
    if (first == KSYNC_NONE || windows == KSYNC_NONE)
        return false;
    uint32_t number =
        ksync__table_add(s->budget, &s->shape_numbers, &(uint64_t){ks_pair(first, last)});
    ks_word word = ks_word_of(s, first);
    ks_shape shape = {first, last, word.length ? ks_label_of_symbol(word.symbols[0]) : KSYNC_NONE,
                      last == KSYNC_NONE};
    for (uint32_t i = 0; i < word.length; i++)
        shape.is_exact &= !ks_is_repeat(word.symbols[i]);
    return number != KSYNC_NONE &&
           (number < s->shapes.count || KS_PUSH(s->budget, &s->shapes, shape)) &&
           KS_PUSH(s->budget, &s->outcomes, (ks_abstract_queue){number, windows});
}

bool ksync__shapes_start(ks_budget *budget, uint32_t width, ks_recall recall, ks_shapes *shapes) {
    *shapes = (ks_shapes){budget, width, recall, .shape_numbers.width = 1, .operations.width = 2};
    return add_outcome(shapes, ksync__intern_add(budget, &shapes->words, (ks_slice){""}),
                       KSYNC_NONE, number_set(shapes));
}

static bool send(ks_shapes *s, ks_abstract_queue queue, uint32_t label) {
    ks_shape shape = s->shapes.at[queue.shape];
    uint32_t last = shape.last == KSYNC_NONE ? shape.first : shape.last;
    uint32_t before = ks_last_symbol(s, last);
    uint32_t symbol =
        2 * label + (s->recall == KS_FOLDS_RUNS && ks_label_of_symbol(before) == label);
    if (ks_is_repeat(symbol) && symbol == before)
        return KS_PUSH(s->budget, &s->outcomes, queue);
    if (ks_word_of(s, last).length < s->width)
        return add_outcome(s, shift(s, last, 0, symbol), KSYNC_NONE, 0);
    uint32_t next = shift(s, last, 1, symbol);
    ks_windows windows = ks_windows_of(s, queue.windows);
    s->set.count = 0;
    return next != KSYNC_NONE && KS_APPEND(s->budget, &s->set, windows.at, windows.count) &&
           KS_PUSH(s->budget, &s->set, ks_pair(last, next)) &&
           add_outcome(s, shape.first, next, number_set(s));
}

/* Every window lies on a path to the last word, and a receive does not change that word. */
static bool keep_windows_from(ks_shapes *s, ks_windows windows, uint32_t first) {
    /* A power of two, so that the list seldom grows. */
    size_t room = (size_t)ks_bit(ks_width(ks_intern_count(&s->words)));
    if (!ks_worklist_start(s->budget, &s->reached, room) ||
        !KS_RESERVE(s->budget, &s->set, windows.count))
        return false;
    s->set.count = 0;
    ks_worklist_add(&s->reached, first);
    for (size_t i = 0; i < s->reached.items.count; i++) {
        uint32_t word = s->reached.items.at[i];
        for (size_t w = ks_first_window(windows, word);
             w < windows.count && ks_high(windows.at[w]) == word; w++) {
            s->set.at[s->set.count++] = windows.at[w];
            ks_worklist_add(&s->reached, ks_low(windows.at[w]));
        }
    }
    return true;
}

static bool receive(ks_shapes *s, ks_abstract_queue queue) {
    ks_shape shape = s->shapes.at[queue.shape];
    if (ks_is_repeat(ks_word_of(s, shape.first).symbols[0]) &&
        !KS_PUSH(s->budget, &s->outcomes, queue))
        return false;
    if (shape.last == KSYNC_NONE)
        return add_outcome(s, shift(s, shape.first, 1, KSYNC_NONE), KSYNC_NONE, 0);
    ks_windows windows = ks_windows_of(s, queue.windows);
    for (size_t w = ks_first_window(windows, shape.first);
         w < windows.count && ks_high(windows.at[w]) == shape.first; w++) {
        uint32_t next = ks_low(windows.at[w]);
        if ((next == shape.last && !add_outcome(s, next, KSYNC_NONE, 0)) ||
            !keep_windows_from(s, windows, next) ||
            (s->set.count && !add_outcome(s, next, shape.last, number_set(s))))
            return false;
    }
    return true;
}

static uint32_t bit_of(uint32_t label) {
    return 1U << label % 32;
}

/* This and the next two leave their rows in `set`. `grows` tells whether `b` adds anything. */
static bool rows_of_either(ks_shapes *s, ks_windows a, ks_windows b, bool *grows) {
    if (!KS_RESERVE(s->budget, &s->set, a.count + b.count))
        return false;
    uint64_t *row = s->set.at;
    uint64_t added = 0;
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        uint32_t left = i < a.count ? ks_high(a.at[i]) : KSYNC_NONE;
        uint32_t right = j < b.count ? ks_high(b.at[j]) : KSYNC_NONE;
        uint64_t own = left <= right ? a.at[i++] : 0;
        *row = own | (right <= left ? b.at[j++] : 0);
        added |= *row++ ^ own;
    }
    s->set.count = (size_t)(row - s->set.at);
    *grows = added || s->set.count > a.count;
    return true;
}

static bool rows_after_send(ks_shapes *s, ks_windows rows, uint32_t label) {
    if (!rows_of_either(s, rows, (ks_windows){&(uint64_t){ks_pair(label, 0)}, 1}, &(bool){false}))
        return false;
    for (size_t i = 0; i < s->set.count; i++)
        if (s->set.count == rows.count || ks_high(s->set.at[i]) != label)
            s->set.at[i] |= bit_of(label);
    return true;
}

static bool rows_behind(ks_shapes *s, ks_windows rows, size_t row) {
    uint32_t later = ks_low(rows.at[row]);
    if (!KS_RESERVE(s->budget, &s->set, rows.count))
        return false;
    s->set.count = 0;
    for (size_t i = 0; i < rows.count; i++)
        if (later & bit_of(ks_high(rows.at[i])))
            s->set.at[s->set.count++] = rows.at[i] & ks_pair(UINT32_MAX, later);
    return true;
}

static bool add_ordered(ks_shapes *s, uint32_t head, uint32_t rows) {
    uint32_t word = shift(s, 0, 0, 2 * head);
    return add_outcome(s, word, word, rows);
}

static bool operate_on_order(ks_shapes *s, ks_abstract_queue queue, uint32_t label) {
    uint32_t head = s->shapes.at[queue.shape].head;
    ks_windows rows = ks_windows_of(s, queue.windows);
    if (head == KSYNC_NONE)
        return add_ordered(s, label, 0);
    if (label != KSYNC_NONE)
        return rows_after_send(s, rows, label) && add_ordered(s, head, number_set(s));
    bool ok = add_outcome(s, 0, KSYNC_NONE, 0);
    for (size_t i = 0; ok && i < rows.count; i++)
        ok = rows_behind(s, rows, i) && add_ordered(s, ks_high(rows.at[i]), number_set(s));
    return ok;
}

bool ksync__operate(ks_shapes *shapes, ks_abstract_queue queue, uint32_t label, ks_span *outcomes) {
    uint64_t key[] = {ks_pair(queue.shape, queue.windows), label};
    uint32_t number = ksync__table_add(shapes->budget, &shapes->operations, key);
    uint32_t first = (uint32_t)shapes->outcomes.count;
    if (number == KSYNC_NONE ||
        (number == shapes->results.count &&
         (!(shapes->recall == KS_KEEPS_ORDER ? operate_on_order(shapes, queue, label)
            : label == KSYNC_NONE            ? receive(shapes, queue)
                                             : send(shapes, queue, label)) ||
          !KS_PUSH(shapes->budget, &shapes->results,
                   (ks_span){first, (uint32_t)shapes->outcomes.count}))))
        return false;
    *outcomes = shapes->results.at[number];
    return true;
}

/* Rows are few, and pairs of them many, so this is quicker than to look the pair up. */
static uint32_t join_rows(ks_shapes *s, uint32_t a, uint32_t b) {
    bool grows = false;
    if (!rows_of_either(s, ks_windows_of(s, a), ks_windows_of(s, b), &grows))
        return KSYNC_NONE;
    return grows ? number_set(s) : a;
}

uint32_t ksync__join_windows(ks_shapes *shapes, uint32_t a, uint32_t b) {
    if (a == b)
        return a;
    if (shapes->recall == KS_KEEPS_ORDER)
        return join_rows(shapes, a, b);
    uint64_t key[] = {ks_pair(a, b), JOIN};
    uint32_t number = ksync__table_add(shapes->budget, &shapes->operations, key);
    if (number != shapes->results.count)
        return number == KSYNC_NONE ? number : shapes->results.at[number].first;
    ks_windows left = ks_windows_of(shapes, a);
    ks_windows right = ks_windows_of(shapes, b);
    shapes->set.count = 0;
    uint32_t joined = KS_APPEND(shapes->budget, &shapes->set, left.at, left.count) &&
                              KS_APPEND(shapes->budget, &shapes->set, right.at, right.count)
                          ? number_set(shapes)
                          : KSYNC_NONE;
    return KS_PUSH(shapes->budget, &shapes->results, (ks_span){joined}) ? joined : KSYNC_NONE;
}
