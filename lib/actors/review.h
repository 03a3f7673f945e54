/* Looks for faults in what a round has searched. */
#ifndef KS_ACTORS_REVIEW_H
#define KS_ACTORS_REVIEW_H

#include "actors/evidence.h"

/* Failures, halts and single nodes, from the notes of the last advance. */
bool ksync__review_notes(ks_evidence *evidence);

/* Final components, and under weak fairness, fair loops. This takes time for the whole graph. */
bool ksync__review_loops(ks_evidence *evidence);

bool ksync__review_by_closure(ks_evidence *evidence, uint32_t node);

#endif
