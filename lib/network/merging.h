/*
 * Merging makes one state or label of those that are alike. Pooling then makes one queue of those
 * that have a single label each, and that their one reader treats alike: it is only a count.
 */
#ifndef KS_NETWORK_MERGING_H
#define KS_NETWORK_MERGING_H

#include "network/network.h"

/* If that changes anything, it puts a new network in front of the one given. */
bool ksync__merge(ks_budget *budget, const ks_blueprint *blueprint, ks_network **network);

#endif
