/*
 * What may lie behind the first message of a queue, and in which order. There is a row for each
 * label that may occur, with a bit for each that may come anywhere after it. Labels that share a
 * bit only make that vaguer. Rows are sorted.
 */
#ifndef KS_WINDOWS_ORDER_H
#define KS_WINDOWS_ORDER_H

#include "support/vector.h"

typedef struct {
    const uint64_t *at;
    size_t count;
} ks_rows;

/* Each replaces the contents of `result`. */
bool ksync__order_after_send(ks_budget *budget, ks_rows rows, uint32_t label, ks_words *result);
bool ksync__order_behind(ks_budget *budget, ks_rows rows, size_t row, ks_words *result);

/* Likewise. `grows` tells whether `b` allows anything that `a` does not. */
bool ksync__order_of_either(ks_budget *budget, ks_rows a, ks_rows b, ks_words *result, bool *grows);

#endif
