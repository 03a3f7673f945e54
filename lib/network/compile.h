#ifndef KS_NETWORK_COMPILE_H
#define KS_NETWORK_COMPILE_H

#include "network/network.h"
#include "network/path.h"

/* The network for a question, or NULL on failure. */
ks_network *ksync__compile_network(ks_budget *budget, const ks_question *question);

/* The move of the question's network, which must not be merged, that a step of its group takes. */
uint32_t ksync__move_for_step(const ks_question *question, ks_step step);

#endif
