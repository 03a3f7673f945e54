/* A receiver that can do nothing but wait for a message in a prime might as well take it. */
#ifndef KS_EXCHANGES_REDUCTIONS_AWAITED_MESSAGES_H
#define KS_EXCHANGES_REDUCTIONS_AWAITED_MESSAGES_H

#include "engines/exchanges/context.h"

/* `state` is that of the receiver's receiving half. */
bool ksync__is_awaited(ks_context *context, const ks_config *config, uint32_t sender, ks_move send,
                       uint32_t state);

#endif
