/* Finds the largest prime in the graph that the inner search leaves behind. */
#ifndef KS_EXCHANGES_MEASURE_H
#define KS_EXCHANGES_MEASURE_H

#include "engines/exchanges/worker.h"

/* Whether a prime at the worker's node could still be news. */
bool ksync__is_measuring(const ks_worker *worker);

/* Records a complete prefix. The path that first reached it gives a lower bound at once. */
void ksync__note_prime(ks_worker *worker, uint32_t prefix);

/* Once the graph is whole: the heaviest path to a complete prefix, or a cycle that leads to one. */
void ksync__measure_primes(ks_worker *worker);

#endif
