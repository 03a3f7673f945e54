/*
 * A condition on the contents of channels: a regular expression over messages and '#', which parts
 * one channel from the next. It becomes an automaton with silent moves, by Thompson's construction.
 */
#ifndef KS_MODEL_CONDITION_H
#define KS_MODEL_CONDITION_H

#include "support/error.h"
#include "support/graph.h"
#include "support/intern.h"

#define KS_CONDITION_MARKS "()|.^*+#"

/* Other symbols are messages. One that the system lacks is KSYNC_NONE, and matches nothing. */
#define KS_NEXT_CHANNEL (UINT32_MAX - 1)
#define KS_NO_SYMBOL (UINT32_MAX - 2)

/* State 0 is initial, and 1 accepts. A state with a symbol leads to the next state by it. */
typedef struct {
    ks_indices symbols; /* by state; empty if there is no condition */
    ks_graph silent;
    ks_slice unknown; /* in the text: the first message that the system lacks */
} ks_condition;

/* Fails with KSYNC_ERROR_INVALID_ARGUMENT if the text is malformed or cannot fit the channels. */
ksync_status ksync__condition_parse(const char *text, const ks_intern *messages,
                                    uint32_t channel_count, ks_condition *condition,
                                    ksync_error **error);
void ksync__condition_release(ks_condition *condition);

/* The states that the symbols so far lead to. */
typedef struct {
    ks_indices states, earlier;
    ks_bytes member;
} ks_matcher;

/* Starts from these states, and what silent moves add to them. */
bool ksync__matcher_start(ks_budget *budget, const ks_condition *condition, ks_matcher *matcher,
                          const uint32_t *states, size_t count);
void ksync__matcher_step(const ks_condition *condition, ks_matcher *matcher, uint32_t symbol);
void ksync__matcher_release(ks_matcher *matcher);

static inline bool ks_matcher_accepts(const ks_matcher *matcher) {
    return matcher->member.at[1];
}

#endif
