#include "support/unions.h"

bool ksync__unions_start(ks_budget *budget, ks_indices *sets, size_t count) {
    if (!KS_FILL(budget, sets, count, 0))
        return false;
    for (uint32_t i = 0; i < count; i++)
        sets->at[i] = i;
    return true;
}

uint32_t ksync__least_of_set(ks_indices *sets, uint32_t item) {
    while (sets->at[item] != item)
        item = sets->at[item] = sets->at[sets->at[item]];
    return item;
}

void ksync__join_sets(ks_indices *sets, uint32_t a, uint32_t b) {
    a = ksync__least_of_set(sets, a);
    b = ksync__least_of_set(sets, b);
    sets->at[a > b ? a : b] = a < b ? a : b;
}

void ksync__flatten(ks_indices *sets) {
    for (size_t i = 0; i < sets->count; i++)
        sets->at[i] = sets->at[sets->at[i]];
}
