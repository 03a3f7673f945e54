/*
 * Swaps along the edges of a final component move processes about. So each node gets a frame, which
 * says who is who in the first, and a loop that comes back in another frame unites those who have
 * traded places.
 */
#ifndef KS_REACTIONS_FINAL_COMPONENTS_H
#define KS_REACTIONS_FINAL_COMPONENTS_H

#include "engines/reactions/findings.h"

/* For a search that is complete. */
bool ksync__examine_reaction_components(ks_findings *findings);

#endif
