/* What the search of a model comes back with. All numbers are those of its behaviour. */
#ifndef KS_ACTORS_FINDINGS_H
#define KS_ACTORS_FINDINGS_H

#include "actors/behaviour.h"

typedef enum {
    KS_STARTING,
    KS_RUNNING,
    KS_STOPPING, /* once its sends are out */
    KS_STOPPED,
    KS_CRASHED
} ks_mode;

/* A field that does not apply is KSYNC_NONE. */
typedef struct {
    ksync_step_kind kind;
    uint32_t actor, state; /* that it leads to */
    uint32_t letter, action;
    uint32_t effect; /* of the handler that runs; it has the events */
    uint32_t send;   /* the step that sent the letter which this one takes, drops or gets again */
    ks_place place;
    bool overtakes; /* an earlier letter from the same sender still waits */
    bool vanishes;  /* this send is to an actor that stays down, or joins an equal letter */
} ks_traced_step;

typedef struct {
    uint32_t state;
    ks_mode mode; /* a monitor is running */
} ks_party_end;

/* A real execution, with no reduction. */
typedef struct {
    KS_VECTOR(ks_traced_step) steps;
    ks_span loop;                 /* the last steps, if they can be repeated for ever */
    KS_VECTOR(ks_party_end) ends; /* by party */
    ks_indices waiting;           /* the sends whose letters still wait, in their order */
} ks_trace;

/* Why a wait does not end, or a property does not come to hold. */
typedef enum {
    KS_AT_ONCE,      /* it shows in the last configuration alone */
    KS_BY_HALT,      /* nobody has a sure step */
    KS_BY_NO_WAY,    /* no sure continuation helps; the loop is one of them */
    KS_BY_FAIR_LOOP, /* the loop is weakly fair, though there may be a way out */
    KS_BY_CLOSURE    /* nothing that can still be sent would help; there is no loop */
} ks_grounds;

/*
 * A fault, or with a property that holds sometimes and #KSYNC_FAULT_NEVER_REACHED as its kind, what
 * is said of that. A bad state has a property, or else the effect of a party that fails in the last
 * step. A field that does not apply is KSYNC_NONE.
 */
typedef struct {
    ksync_fault kind;
    uint32_t party, property;
    uint32_t letter, effect; /* that is unread, and that fails */
    ks_grounds grounds;
} ks_claim;

typedef struct {
    ks_claim claim;
    ks_trace trace;
} ks_model_finding;

typedef struct {
    KS_VECTOR(ks_model_finding) faults, examples; /* one for each kind and party or property */
    ksync_reason reason;                          /* why the search is not complete, if it is not */
    ksync_engine prover;                /* if another engine has shown that there is no fault */
    uint32_t searched_depth;            /* as in a result */
    uint32_t longest_queue, longest_at; /* the most letters seen waiting, and for which actor */
} ks_model_findings;

void ksync__trace_release(ks_trace *trace);
void ksync__findings_release(ks_model_findings *findings);

/* Whether a fault or an example with this kind, party and property is there. */
bool ksync__is_found(const ks_model_findings *findings, ks_claim claim);

static inline ks_claim ks_claim_of_party(ksync_fault kind, uint32_t party, ks_grounds grounds) {
    return (ks_claim){kind, party, KSYNC_NONE, KSYNC_NONE, KSYNC_NONE, grounds};
}
static inline ks_claim ks_claim_of_property(ksync_fault kind, uint32_t property,
                                            ks_grounds grounds) {
    return (ks_claim){kind, KSYNC_NONE, property, KSYNC_NONE, KSYNC_NONE, grounds};
}
static inline bool ks_claim_alike(ks_claim a, ks_claim b) {
    return a.kind == b.kind && a.party == b.party && a.property == b.property;
}

typedef KS_VECTOR(ks_claim) ks_claims;

#endif
