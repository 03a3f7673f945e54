#ifndef KS_EXCHANGES_EXPAND_H
#define KS_EXCHANGES_EXPAND_H

#include "engines/exchanges/worker.h"

/* `required` is 0, or the senders that an earlier expansion of this node left out. */
void ksync__expand(ks_worker *worker, uint32_t node, ks_mask required);

#endif
