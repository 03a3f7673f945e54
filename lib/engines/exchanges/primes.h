#ifndef KS_EXCHANGES_PRIMES_H
#define KS_EXCHANGES_PRIMES_H

#include "engines/exchanges/worker.h"

/* Offers the successor of each prime in which some process both sends and receives. */
void ksync__expand_primes(ks_worker *worker);

#endif
