#ifndef KS_EXCHANGES_SUCCESSORS_H
#define KS_EXCHANGES_SUCCESSORS_H

#include "engines/exchanges/worker.h"

/*
 * Drops from a configuration what can no longer matter, and fills `live` on the way. False if the
 * goal is out of its reach.
 */
bool ksync__simplify(ks_worker *worker, ks_config *config, ks_live_channels *live);

/*
 * Ends an exchange and simplifies `next`. If that gives a new successor, the result is true, and
 * the caller must append the exchange to `successors.steps`.
 */
bool ksync__offer(ks_worker *worker, ks_config *next, ks_mask senders, ks_mask receivers);

#endif
