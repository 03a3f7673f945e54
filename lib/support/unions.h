/* Disjoint sets of numbers. Each points to a smaller one of its set, and the least to itself. */
#ifndef KS_SUPPORT_UNIONS_H
#define KS_SUPPORT_UNIONS_H

#include "support/vector.h"

bool ksync__unions_start(ks_budget *budget, ks_indices *sets, size_t count);
uint32_t ksync__least_of_set(ks_indices *sets, uint32_t item);
void ksync__join_sets(ks_indices *sets, uint32_t a, uint32_t b);

/* Makes each number point to the least of its set. */
void ksync__flatten(ks_indices *sets);

#endif
