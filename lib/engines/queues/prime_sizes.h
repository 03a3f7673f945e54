/*
 * The monitor does not count the messages in a class. To size the cycles that a receive closes,
 * walk back from it with their classes, undo the merges, and count the sends that start in the set:
 *
 *     {}  <--send--  {a}  <--send--  {a, b}  <--receive--  {a, b}  <-- closes
 *           1               1                     0
 *
 * The heaviest walk is the largest prime. If a walk can go round with weight, there is no largest.
 */
#ifndef KS_QUEUES_PRIME_SIZES_H
#define KS_QUEUES_PRIME_SIZES_H

#include "engines/queues/findings.h"

/* Gives the size, which may be KS_UNBOUNDED, and if it is news a marked path in the network. */
bool ksync__find_largest_prime(ks_queue_search *search, uint64_t *size, ks_path *path);

#endif
