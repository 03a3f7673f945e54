/* The machines alone bound the size of a prime, and may rule out RS edges. */
#ifndef KS_EXCHANGES_REDUCTIONS_CEILING_H
#define KS_EXCHANGES_REDUCTIONS_CEILING_H

#include "engines/exchanges/context.h"

static inline uint64_t ks_ceiling(const ks_context *context) {
    return ks_reduces(context, KS_REDUCE_CEILING) ? context->group->ceiling : KS_UNBOUNDED;
}

static inline bool ks_may_have_rs_edges(const ks_context *context) {
    return context->group->has_rs_edges || !ks_reduces(context, KS_REDUCE_CEILING);
}

/* Whether nothing is left to find once a prime of this size is known. */
static inline bool ks_size_ends_search(const ks_context *context, uint64_t size) {
    return context->goal->kind == KS_GOAL_CYCLE && size >= ks_ceiling(context) &&
           !context->uses_heads;
}

#endif
