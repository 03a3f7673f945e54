/* The calls of a program's callbacks. */
#ifndef KS_UNFOLD_EXPANSION_H
#define KS_UNFOLD_EXPANSION_H

#include "unfold/unfolding.h"

/* These add the moves to the machine. */
bool ksync__ask_own_moves(ks_unfolding *unfolding, ks_unfolded *machine, uint32_t state);
bool ksync__ask_receives(ks_unfolding *unfolding, ks_unfolded *machine, uint32_t state,
                         uint32_t letter);

/* This adds nothing. */
bool ksync__would_take(ks_unfolding *unfolding, ks_unfolded *machine, uint32_t state,
                       uint32_t letter, bool *takes);

/* Offers it every letter, and all expanded states those that this one is the first to send. */
bool ksync__expand_state(ks_unfolding *unfolding, ks_unfolded *machine, uint32_t state);

#endif
