/*
 * Which messages the conditions of some targets treat alike. Each condition is made deterministic,
 * and a message's column is where it leads from each state.
 */
#ifndef KS_NETWORK_COLUMNS_H
#define KS_NETWORK_COLUMNS_H

#include "network/network.h"

/* Labels get one number only if they are on one channel, and no condition tells them apart. */
bool ksync__number_columns(ks_budget *budget, const ks_blueprint *blueprint,
                           const ks_network *network, ks_indices *columns);

#endif
