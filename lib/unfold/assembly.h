/* The system of what is unfolded so far. */
#ifndef KS_UNFOLD_ASSEMBLY_H
#define KS_UNFOLD_ASSEMBLY_H

#include "unfold/unfolding.h"

/* Mistakes count as part of the frontier. NULL on failure. */
ksync_system *ksync__assemble(ks_unfolding *unfolding, ks_coverage coverage);

/* The same, to ask whether the frontier can be reached. It spells no name. */
ksync_system *ksync__assemble_question(ks_unfolding *unfolding);

#endif
