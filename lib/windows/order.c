#include "windows/order.h"

#include "support/table.h"

static uint32_t bit_of(uint32_t label) {
    return 1U << label % 32;
}

bool ksync__order_after_send(ks_budget *budget, ks_rows rows, uint32_t label, ks_words *result) {
    if (!KS_RESERVE(budget, result, rows.count + 1))
        return false;
    for (result->count = 0; result->count < rows.count; result->count++)
        result->at[result->count] = rows.at[result->count] | bit_of(label);
    result->at[result->count++] = ks_pair(label, 0);
    ksync__words_make_set(result);
    ksync__unite_rows(result);
    return true;
}

bool ksync__order_behind(ks_budget *budget, ks_rows rows, size_t row, ks_words *result) {
    uint32_t later = ks_low(rows.at[row]);
    if (!KS_RESERVE(budget, result, rows.count))
        return false;
    result->count = 0;
    for (size_t i = 0; i < rows.count; i++)
        if (later & bit_of(ks_high(rows.at[i])))
            result->at[result->count++] = rows.at[i] & ks_pair(UINT32_MAX, later);
    return true;
}

void ksync__unite_rows(ks_words *rows) {
    size_t count = 0;
    for (size_t i = 0; i < rows->count; i++) {
        if (count && ks_high(rows->at[count - 1]) == ks_high(rows->at[i]))
            rows->at[count - 1] |= rows->at[i];
        else
            rows->at[count++] = rows->at[i];
    }
    rows->count = count;
}
