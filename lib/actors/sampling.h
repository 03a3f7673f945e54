/* Random executions, for faults that lie too deep for the search, and variables that grow. */
#ifndef KS_ACTORS_SAMPLING_H
#define KS_ACTORS_SAMPLING_H

#include "actors/walk.h"

/*
 * Walks from the start, as the seed dictates. It stops at a lead that is not among the findings,
 * which is then the walk's first; otherwise the walk is left with none.
 */
bool ksync__sample(ks_walk *walk, uint64_t seed, const ks_model_findings *findings);

#endif
