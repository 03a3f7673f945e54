#ifndef KS_PIVOTS_H
#define KS_PIVOTS_H

#include "search/worker.h"

/* The processes that may both send and receive in a prime that starts at the worker's node. */
ks_mask ksync__possible_pivots(ks_worker *worker);

#endif
