/*
 * The blocks that a budget owns: those that were first allocated under it. A NULL budget owns
 * nothing. A budget must stay in its place while it owns any.
 */
#ifndef KS_POOL_H
#define KS_POOL_H

#include "support/budget.h"

/* As realloc, calloc and free. `size` must not be 0, nor less than `old_size`. */
void *ksync__reallocate(ks_budget *budget, void *block, size_t old_size, size_t size);
void *ksync__allocate_zeroed(ks_budget *budget, size_t size);
void ksync__deallocate(void *block);

/* Frees what the budget and its scopes own. Its parts must have ended. It can be used again. */
void ksync__budget_end(ks_budget *budget);

/* Ends a budget whose blocks live on, in a result that will free them one by one. */
void ksync__budget_hand_over(ks_budget *budget);

/* Lets a block of a scope, or NULL, outlive it: the budget that the scope stands for takes it. */
void ksync__keep_block(void *block);

/* Turns a block into one that is for free(), and keeps its first `size` bytes. */
void *ksync__make_plain(void *block, size_t size);

#endif
