/* What every part of one thread of a search may use, reductions included. */
#ifndef KS_EXCHANGES_CONTEXT_H
#define KS_EXCHANGES_CONTEXT_H

#include "engines/exchanges/goal.h"
#include "engines/reductions.h"

typedef struct {
    ks_budget *budget;
    const ks_group *group;
    const ks_goal *goal;
    uint32_t reductions;
    ks_mask eager; /* processes whose unmatched sends make nodes of their own */
    bool uses_heads;
    atomic_bool *over;

    size_t ticks;
    uint32_t fired; /* the reductions that had an effect */
} ks_context;

static inline bool ks_reduces(const ks_context *context, uint32_t reductions) {
    return (context->reductions & reductions) != 0;
}

/* Every loop asks this. Failures are left in the budget, and noticed here. */
static inline bool ks_working(ks_context *context) {
    return ks_tick(context->budget, context->ticks++) &&
           ks_status_of(context->budget) == KSYNC_OK &&
           !atomic_load_explicit(context->over, memory_order_relaxed);
}

static inline bool ks_may_choose_head(const ks_context *context, const ks_config *node) {
    return context->uses_heads && !ks_has_head(node);
}

#endif
