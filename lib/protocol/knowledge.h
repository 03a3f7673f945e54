/* What one role can know: the subset construction on the outline, with the others' messages erased.
 */
#ifndef KS_PROTOCOL_KNOWLEDGE_H
#define KS_PROTOCOL_KNOWLEDGE_H

#include "protocol/outline.h"

/* An event that the role can do next, by an edge of the outline. A message to itself counts as its
 * send. */
typedef struct {
    ks_act act;
    uint32_t edge;
} ks_offer;

typedef struct {
    ks_protocol_check *check;
    const ks_outline *outline;
    uint32_t role;
    ks_chain_walk walk; /* to the next state of the outline that branches or is the role's */

    ks_intern kernels; /* the role's states */
    ks_arcs came_by;   /* by state: from the one before, by an edge */

    /* Of the state at hand. */
    uint32_t state;
    ks_table members;
    ks_arcs unseen;             /* between the members, backwards */
    KS_VECTOR(ks_offer) offers; /* sends first; equal events are neighbours */
    ks_indices kernel;
} ks_knowledge;

bool ksync__knowledge_start(ks_knowledge *k, uint32_t role);

/* Makes a state the one at hand, and adds those that it leads to. */
bool ksync__look_at_state(ks_knowledge *k, uint32_t state);

/* Adds the events of a run that takes the role to the state at hand, and the outline to `member`.
 */
bool ksync__lead_to(const ks_knowledge *k, uint32_t member, ks_acts *acts);

static inline ks_act ks_send_of(const ks_outline_edge *edge) {
    return (ks_act){KS_SENDS, edge->sender, edge->receiver, edge->message};
}

static inline ks_act ks_receive_of(const ks_outline_edge *edge) {
    return (ks_act){KS_RECEIVES, edge->receiver, edge->sender, edge->message};
}

static inline bool ks_involves(const ks_outline_edge *edge, uint32_t role) {
    return edge->sender == role || edge->receiver == role;
}

#endif
