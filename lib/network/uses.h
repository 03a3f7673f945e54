/* Who sends and receives on each queue, and from which states they still can. */
#ifndef KS_NETWORK_USES_H
#define KS_NETWORK_USES_H

#include "network/network.h"

bool ksync__find_uses(ks_budget *budget, ks_network *network);

#endif
