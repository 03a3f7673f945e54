/* From a lead to a finding. Nothing is reported that was not replayed with no reduction. */
#ifndef KS_ACTORS_EVIDENCE_H
#define KS_ACTORS_EVIDENCE_H

#include "actors/fairness.h"
#include "actors/walk.h"

typedef struct {
    ks_model_findings *findings;
    ks_properties properties;
    ks_round round;
    ks_walk walk;
    uint32_t banned; /* reductions, in a round that could not be replayed */
    bool is_void;    /* the round rests on something that has turned out false */
    bool has_bad_state;
} ks_evidence;

/* Sets `is_void` if that is so. */
bool ksync__confirm_round(ks_evidence *evidence);

/* Keeps a claim that the walk shows where it is. A refusal ends the query. */
bool ksync__keep_walk(ks_evidence *evidence, ks_claim claim);

/* Keeps a claim of the round at a node, with these steps after it, or else finds the round void. */
bool ksync__keep_lead(ks_evidence *evidence, ks_claim claim, uint32_t node, const ks_edges *after);

/* Keeps the fault that a property is never true. */
bool ksync__keep_absence(ks_evidence *evidence, uint32_t property);

static inline bool ks_is_wanted(const ks_evidence *evidence, ks_claim claim) {
    return !evidence->is_void && !evidence->has_bad_state &&
           !ksync__is_found(evidence->findings, claim);
}

#endif
