/* The faults of a model, by their definitions. These add a lead for each that they see. */
#ifndef KS_ACTORS_JUDGING_H
#define KS_ACTORS_JUDGING_H

#include "actors/stepper.h"

typedef struct {
    ks_claim claim;
    uint32_t at; /* where it shows, among the nodes that were judged */
} ks_lead;

typedef KS_VECTOR(ks_lead) ks_leads;
typedef KS_VECTOR(const uint32_t *) ks_node_list;

/* What one configuration shows by itself, examples included. */
bool ksync__judge_node(ks_actor_stepper *stepper, const uint32_t *node, ks_leads *leads);

/* What the nodes of a final component show together. A halt is one. */
bool ksync__judge_final(ks_actor_stepper *stepper, const uint32_t *const *nodes, size_t count,
                        ks_grounds grounds, ks_leads *leads);

/* Of that, only the properties that should hold eventually. */
bool ksync__judge_eventually(ks_actor_stepper *stepper, const uint32_t *const *nodes, size_t count,
                             ks_grounds grounds, ks_leads *leads);

static inline ks_claim ks_claim_of_failure(const ks_behaviour *behaviour, uint32_t effect) {
    uint32_t party = behaviour->states.at[behaviour->effects.at[effect].source].party;
    return (ks_claim){KSYNC_FAULT_BAD_STATE, party, KSYNC_NONE, KSYNC_NONE, effect, KS_AT_ONCE};
}

static inline ks_claim ks_claim_of_letter(const ks_behaviour *behaviour, uint32_t letter,
                                          ks_grounds grounds) {
    return (ks_claim){KSYNC_FAULT_UNREAD_MESSAGE,
                      ks_letter_at(behaviour, letter)->receiver,
                      KSYNC_NONE,
                      letter,
                      KSYNC_NONE,
                      grounds};
}

#endif
