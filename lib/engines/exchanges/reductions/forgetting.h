/* A process on no live channel can only make unmatched sends, so it loses its state. */
#ifndef KS_EXCHANGES_REDUCTIONS_FORGETTING_H
#define KS_EXCHANGES_REDUCTIONS_FORGETTING_H

#include "engines/exchanges/reductions/live_channels.h"

void ksync__forget_idle(ks_context *context, ks_config *config, const ks_traffic *traffic);

#endif
