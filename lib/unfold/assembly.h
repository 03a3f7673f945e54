/* The system of what is unfolded so far. */
#ifndef KS_UNFOLD_ASSEMBLY_H
#define KS_UNFOLD_ASSEMBLY_H

#include "unfold/unfolding.h"

/* Mistakes count as part of the frontier. `as_question` spells no name. NULL on failure. */
ksync_system *ksync__assemble(ks_unfolding *unfolding, bool as_question);

#endif
