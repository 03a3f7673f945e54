#ifndef KS_NETWORK_COMPILE_H
#define KS_NETWORK_COMPILE_H

#include "network/network.h"

/* The network for a question, or NULL on failure. */
ks_network *ksync__compile_network(ks_budget *budget, const ks_question *question);

#endif
