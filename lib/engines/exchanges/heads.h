/* What the receiver of each possible head can do about it. */
#ifndef KS_EXCHANGES_HEADS_H
#define KS_EXCHANGES_HEADS_H

#include "engines/exchanges/context.h"

typedef struct {
    ks_context *context;
    KS_VECTOR(ks_bytes) tables; /* by label, made on demand */
} ks_heads;

/* The result of ksync__head_finish() for every state. NULL on failure. */
const uint8_t *ksync__head_table(ks_heads *heads, uint32_t label);

/*
 * How the receiver of a head can get from `state` to receiving it or, for that goal, refusing it.
 */
uint8_t ksync__head_finish(ks_heads *heads, uint32_t label, uint32_t state);

/* Whether the head's receiver can meet the goal alone, given the result of the above. */
bool ksync__head_ends_goal(const ks_goal *goal, const ks_config *config, uint8_t finish);

/* False if this send, as the head, can never meet the goal with its receiver in `state`. */
bool ksync__is_worth_a_head(ks_heads *heads, uint32_t label, uint32_t state);

/* Whether the head's receiver must first send, for its receive to close an RS cycle. */
bool ksync__needs_own_send(const ks_goal *goal, const ks_config *config);

#endif
