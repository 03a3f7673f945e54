/*
 * An ending is a strongly connected component that no edge leaves. A process that waits and never
 * moves in it is stuck, and a link that is never read there has an unread message.
 *
 * Swaps along its edges move processes about. So each node gets a frame, which says who is who in
 * the first, and a loop that comes back in another frame unites those who have traded places.
 */
#ifndef KS_REACTIONS_FINAL_COMPONENTS_H
#define KS_REACTIONS_FINAL_COMPONENTS_H

#include "engines/reactions/findings.h"

/*
 * For a graph that is complete. `has_loops` tells whether any execution is endless. That is all
 * that a graph with postponed reactions can tell.
 */
bool ksync__examine_endings(ks_findings *findings, bool *has_loops);

#endif
