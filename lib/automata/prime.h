#ifndef KS_PRIME_H
#define KS_PRIME_H

#include "automata/automaton.h"

/* Intersects with the prime automaton, of which it builds only the states that it meets. */
bool ksync__keep_primes(ks_budget *budget, const ksync_automaton *automaton,
                        ksync_automaton *result);

#endif
