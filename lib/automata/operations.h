/* The operations that others build on. Each fills an empty automaton. */
#ifndef KS_OPERATIONS_H
#define KS_OPERATIONS_H

#include "automata/automaton.h"

typedef struct {
    const ksync_automaton *first, *second;
} ks_operands;

/* These are ks_makers. The argument is an automaton, or ks_operands for the union. */
bool ksync__trim(ks_budget *budget, const void *automaton, ksync_automaton *result);
bool ksync__determinize(ks_budget *budget, const void *automaton, ksync_automaton *result);

/* The states of the first operand keep their numbers. */
bool ksync__unite(ks_budget *budget, const void *operands, ksync_automaton *result);

/* A subset accepts if it has an accepting state below `split` or from there on, but not both. */
bool ksync__subsets(ks_budget *budget, const ksync_automaton *automaton, uint32_t split,
                    ksync_automaton *result);

/* Intersects with the prime automaton, of which it builds only the states that it meets. If they
 * are `labelled`, it is by their P-graphs. */
bool ksync__keep_primes(ks_budget *budget, const ksync_automaton *source, bool labelled,
                        ksync_automaton *result);

/* Sets `*word` to NULL if there is none. */
bool ksync__shortest_word(ks_budget *budget, const ksync_automaton *automaton,
                          ksync_exchange **word);

#endif
