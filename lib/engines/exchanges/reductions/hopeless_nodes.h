/* A node from which nothing is left to find is dropped. */
#ifndef KS_EXCHANGES_REDUCTIONS_HOPELESS_NODES_H
#define KS_EXCHANGES_REDUCTIONS_HOPELESS_NODES_H

#include "engines/exchanges/heads.h"
#include "engines/exchanges/reductions/live_channels.h"

/* It errs towards true. */
bool ksync__has_future(ks_heads *heads, const ks_config *config, const ks_traffic *traffic);

#endif
