#ifndef KS_NETWORK_COMPILE_H
#define KS_NETWORK_COMPILE_H

#include "network/network.h"
#include "network/path.h"

/* NULL on failure. */
ks_network *ksync__compile_network(ks_budget *budget, const ks_blueprint *blueprint);

/* The move of a network, which must not be merged, that a step of its group takes. */
uint32_t ksync__move_for_step(const ks_network *network, const ks_wiring *wiring,
                              const ks_partition *partition, ks_step step);

#endif
