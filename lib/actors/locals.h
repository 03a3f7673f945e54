/*
 * A local is all that belongs to one actor: its phase, its mode, what it has yet to send, and its
 * inbox. Each has a number, so its steps, and adding a letter to it, are look-ups. A node is the
 * local of each actor, and then the number of what they have in common.
 */
#ifndef KS_ACTORS_LOCALS_H
#define KS_ACTORS_LOCALS_H

#include "actors/commons.h"
#include "actors/findings.h"
#include "actors/spent.h"

enum {
    KS_MOST_STEPS = (1 << 29) - 1 /* since their numbers label the edges */
};

/* A step, in terms that do not depend on the local that takes it. */
typedef struct {
    uint32_t actor;
    ksync_step_kind kind;
    uint32_t subject; /* a letter, an action or KSYNC_NONE */
    uint32_t choice;  /* among the outcomes of its handler */
    uint32_t lost;    /* a bit for each lossy send that goes out with it */
    uint32_t rank;    /* how many equal letters were stashed before its own */
} ks_deed;

typedef KS_VECTOR(ks_deed) ks_deeds;

typedef struct {
    uint32_t next;   /* KSYNC_NONE if its effect is a failure */
    uint32_t change; /* to the commons, or KSYNC_NONE */
    ks_span sent;    /* letters that arrive with it */
    uint32_t effect; /* or KSYNC_NONE */
    bool is_sure, changes_state;
    bool commutes; /* with any step of another actor, unless both change the commons */
    ks_deed deed;
} ks_actor_step;

typedef enum {
    KS_NOT_EAGER,
    KS_EAGER_UNLESS_IT_MAY_CRASH,
    KS_EAGER
} ks_eagerness;

/* A list of steps starts at KSYNC_NONE until it is needed. */
typedef struct {
    uint32_t state, phase;
    ks_span steps; /* of which a crash is the last */
    ks_span idle_steps, passive;
    uint32_t longest_queue;
    uint8_t mode, eagerness;
    bool is_committed; /* to start or to send, before it does anything else */
    bool is_busy;      /* it has a sure step that keeps the system from being idle */
    bool can_crash;
    bool leaves_mail; /* it has stopped, and that is a fault */
} ks_local;

typedef struct {
    uint32_t letter, sender, pairing;
    uint32_t without; /* the local, or KSYNC_NONE until that is needed */
} ks_passive_letter;

/* A local that is being made. In an outbox, an item's bit says that it may be lost. */
typedef struct {
    uint32_t phase;
    ks_mode mode;
    ks_indices outbox, inbox;
} ks_local_draft;

typedef struct {
    ks_behaviour *behaviour;
    uint32_t reductions; /* that are on */
    ks_budget scope;     /* that owns all below, and what holds the numbers of these locals */
    ks_commons commons;
    ks_spent spent;
    ks_intern keys;
    KS_VECTOR(ks_local) at;
    KS_VECTOR(ks_actor_step) steps;
    KS_VECTOR(ks_passive_letter) passive;
    ks_map deliveries; /* from a local and a letter to a local */
    ks_indices first_node, sent, key;
    ks_local_draft draft;
    uint32_t fullest; /* the local with the longest queue */
} ks_locals;

bool ksync__locals_start(ks_locals *locals, ks_behaviour *behaviour, uint32_t reductions);
void ksync__locals_release(ks_locals *locals);

ks_items ksync__outbox_of(const ks_locals *locals, uint32_t local);
ks_items ksync__inbox_of(const ks_locals *locals, uint32_t local);

/* Copies a local into the draft. */
bool ksync__draft_local(ks_locals *locals, uint32_t local);

/* These give a local, without what is spent in it, or KSYNC_NONE on failure. */
uint32_t ksync__finish_local(ks_locals *locals);
uint32_t ksync__learn_delivery(ks_locals *locals, uint32_t local, uint32_t letter);
uint32_t ksync__learn_dropping(ks_locals *locals, uint32_t local, uint32_t passive);

static inline uint32_t ks_after_delivery(ks_locals *locals, uint32_t local, uint32_t letter) {
    uint32_t known = ks_map_get(&locals->deliveries, ks_pair(local, letter));
    return known != KSYNC_NONE ? known : ksync__learn_delivery(locals, local, letter);
}

static inline uint32_t ks_actor_of(const ks_locals *locals, uint32_t local) {
    return locals->behaviour->states.at[locals->at.at[local].state].party;
}

static inline uint32_t ks_state_in(const ks_locals *locals, const uint32_t *node, uint32_t party) {
    uint32_t actors = ks_actor_count(locals->behaviour->model);
    return party < actors ? locals->at.at[node[party]].state
                          : ks_monitor_state(&locals->commons, node[actors], party - actors);
}

static inline ks_mode ks_mode_in(const ks_locals *locals, const uint32_t *node, uint32_t party) {
    return ks_is_monitor(locals->behaviour->model, party) ? KS_RUNNING
                                                          : locals->at.at[node[party]].mode;
}

static inline bool ks_waits_in(const ks_locals *locals, const uint32_t *node, uint32_t party) {
    ks_mode mode = ks_mode_in(locals, node, party);
    return (mode == KS_RUNNING || mode == KS_STOPPING) &&
           locals->behaviour->states.at[ks_state_in(locals, node, party)].waits;
}

#endif
