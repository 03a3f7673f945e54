/* A set of small numbers, listed in the order of their arrival. A zeroed one is empty. */
#ifndef KS_SUPPORT_WORKLIST_H
#define KS_SUPPORT_WORKLIST_H

#include "support/vector.h"

typedef struct {
    ks_indices items;
    ks_bytes has; /* by number */
} ks_worklist;

/* False if it was there already. */
static inline bool ks_worklist_add(ks_worklist *list, uint32_t item) {
    if (list->has.at[item])
        return false;
    list->has.at[item] = true;
    list->items.at[list->items.count++] = item;
    return true;
}

/* It takes a step for each item. */
static inline void ks_worklist_clear(ks_worklist *list) {
    while (list->items.count)
        list->has.at[list->items.at[--list->items.count]] = false;
}

/* Empties it, and makes room for the numbers below `size`. */
static inline bool ks_worklist_start(ks_budget *budget, ks_worklist *list, size_t size) {
    ks_worklist_clear(list);
    return list->has.count >= size ||
           (KS_RESERVE(budget, &list->items, size) && KS_FILL(budget, &list->has, size, false));
}

static inline void ks_swap_worklists(ks_worklist *a, ks_worklist *b) {
    ks_worklist spare = *a;
    *a = *b;
    *b = spare;
}

static inline void ks_worklist_release(ks_worklist *list) {
    KS_FREE(&list->items);
    KS_FREE(&list->has);
}

#endif
