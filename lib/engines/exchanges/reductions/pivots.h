#ifndef KS_EXCHANGES_REDUCTIONS_PIVOTS_H
#define KS_EXCHANGES_REDUCTIONS_PIVOTS_H

#include "engines/exchanges/reductions/live_channels.h"

/* The processes that may both send and receive in a prime that starts at this node. */
ks_mask ksync__possible_pivots(ks_context *context, const ks_config *node,
                               const ks_live_channels *live);

#endif
