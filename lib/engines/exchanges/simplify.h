#ifndef KS_EXCHANGES_SIMPLIFY_H
#define KS_EXCHANGES_SIMPLIFY_H

#include "engines/exchanges/worker.h"

/*
 * Drops from a configuration what can no longer matter, and fills `live` on the way. False if the
 * goal is out of its reach.
 */
bool ksync__simplify(ks_worker *worker, ks_config *config, ks_live_channels *live);

#endif
