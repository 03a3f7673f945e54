/*
 * Brings the processes of each class into an order that depends on how they stand, not on who they
 * are. Ties stay as they are, so an orbit may keep more than one node.
 */
#ifndef KS_REACTIONS_SORTING_H
#define KS_REACTIONS_SORTING_H

#include "engines/reactions/symmetry.h"

/* Adds the numbers of the swaps that it makes to `made`, unless that is NULL. */
bool ksync__sort_processes(const ks_reactions *r, const ks_symmetry *symmetry, uint64_t *cells,
                           ks_indices *made);

#endif
