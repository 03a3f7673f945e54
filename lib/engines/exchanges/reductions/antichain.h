/* Smaller sets allow more, so a node is dropped if one with its key has a subset of its sets. */
#ifndef KS_EXCHANGES_REDUCTIONS_ANTICHAIN_H
#define KS_EXCHANGES_REDUCTIONS_ANTICHAIN_H

#include "support/bits.h"

static inline bool ks_is_subset(const uint64_t *smaller, const uint64_t *larger, uint32_t words) {
    for (uint32_t i = 0; i < words; i++)
        if (smaller[i] & ~larger[i])
            return false;
    return true;
}

#endif
