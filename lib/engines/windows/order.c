#include "engines/windows/order.h"

#include "support/table.h"

static uint32_t bit_of(uint32_t label) {
    return 1U << label % 32;
}

bool ksync__order_of_either(ks_budget *budget, ks_rows a, ks_rows b, ks_words *result,
                            bool *grows) {
    if (!KS_RESERVE(budget, result, a.count + b.count))
        return false;
    uint64_t *row = result->at;
    uint64_t added = 0;
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        uint32_t left = i < a.count ? ks_high(a.at[i]) : KSYNC_NONE;
        uint32_t right = j < b.count ? ks_high(b.at[j]) : KSYNC_NONE;
        uint64_t own = left <= right ? a.at[i++] : 0;
        *row = own | (right <= left ? b.at[j++] : 0);
        added |= *row++ ^ own;
    }
    result->count = (size_t)(row - result->at);
    *grows = added || result->count > a.count;
    return true;
}

bool ksync__order_after_send(ks_budget *budget, ks_rows rows, uint32_t label, ks_words *result) {
    if (!ksync__order_of_either(budget, rows, (ks_rows){&(uint64_t){ks_pair(label, 0)}, 1}, result,
                                &(bool){false}))
        return false;
    for (size_t i = 0; i < result->count; i++)
        if (result->count == rows.count || ks_high(result->at[i]) != label)
            result->at[i] |= bit_of(label);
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
