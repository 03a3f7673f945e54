#ifndef KS_EXCHANGES_SUCCESSORS_H
#define KS_EXCHANGES_SUCCESSORS_H

#include "engines/exchanges/worker.h"

/*
 * Ends an exchange and simplifies `next`. If that gives a new successor, the result is true, and
 * the caller must append the exchange to `successors.steps`.
 */
bool ksync__offer(ks_worker *worker, ks_config *next, ks_mask senders, ks_mask receivers);

#endif
