/* Looks for what is legal in a model, but more likely a slip than meant. */
#ifndef KS_MODEL_SLIPS_H
#define KS_MODEL_SLIPS_H

#include "model/system.h"

/* Adds warnings to a sealed system. */
bool ksync__find_slips(ks_budget *budget, ksync_system *system);

/* Warns of a final state that is not a waiting one. */
bool ksync__check_final(ksync_system *system, uint32_t process, uint32_t state, ks_place place);

#endif
