#ifndef KS_UNFOLD_EXPANSION_H
#define KS_UNFOLD_EXPANSION_H

#include "unfold/unfolding.h"

/* Also lets all expanded states meet the messages that this one is the first to send. */
bool ksync__expand_state(ks_unfolding *unfolding, ks_unfolded *machine, uint32_t state);

#endif
