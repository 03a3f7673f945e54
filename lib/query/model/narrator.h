/* What the parts that turn one finding into a chart with its story share. */
#ifndef KS_QUERY_MODEL_NARRATOR_H
#define KS_QUERY_MODEL_NARRATOR_H

#include "actors/findings.h"
#include "chart/msc.h"

enum {
    KS_MOST_TOLD = 6 /* of the items in a list of words */
};

/* An actor after the steps that were told so far. */
typedef struct {
    uint32_t state, name; /* the second is in the story */
    uint32_t unsent;
    bool is_down; /* for good */
} ks_role;

typedef struct {
    ks_behaviour *behaviour;
    const ks_graph *mail; /* from each actor to the letters that were met for it */
    const ks_trace *trace;
    ks_claim claim;
    ksync_msc *chart;
    KS_VECTOR(ks_role) roles;
    ks_text text; /* under construction; any failure to allocate is left here */
} ks_trace_teller;

static inline void ks_mind(ks_trace_teller *n, bool allocated) {
    n->text.failed |= !allocated;
}

/* Moves the text under construction into the story. */
static inline uint32_t ks_take_text(ks_trace_teller *n) {
    uint32_t index = ksync__text_intern(&n->text, &n->chart->story.texts);
    ks_mind(n, index != KSYNC_NONE);
    ks_text_clear(&n->text);
    return index;
}

static inline const char *ks_actor_name(const ks_trace_teller *n, uint32_t actor) {
    return ks_party_name(n->behaviour->model, actor);
}

/* A trace without steps need not list its ends. */
static inline ks_party_end ks_end_of(const ks_trace_teller *n, uint32_t party) {
    return party < n->trace->ends.count ? n->trace->ends.at[party]
                                        : (ks_party_end){party, KS_STARTING};
}

#endif
