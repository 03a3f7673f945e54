/* What the handlers of a model have been found to do: machines whose tables fill on demand. */
#ifndef KS_ACTORS_BEHAVIOUR_H
#define KS_ACTORS_BEHAVIOUR_H

#include "actors/model.h"
#include "actors/phases.h"
#include "model/warnings.h"
#include "semantics/inbox.h"
#include "support/graph.h"
#include "support/text.h"

/* The states of all parties are numbered together, and party p starts in state p. */
typedef struct {
    uint32_t party;
    uint32_t depth, came_from; /* by the moves that were met; KSYNC_NONE if none leads here */
    bool waits;
    bool is_near_stop; /* a move that was met stops here or from here, or a start is put off */
} ks_party_state;

typedef struct {
    uint32_t letter;
    bool is_lossy;
    ks_place place;
} ks_post;

/* One outcome of a handler. */
typedef struct {
    uint32_t source, state;
    ks_span posts;
    ks_span events, watches; /* in `listed`: values, and actors */
    uint32_t failure;        /* in `remarks`, or KSYNC_NONE; then it does nothing else */
    uint32_t taken;          /* once it is met: a letter, or KSYNC_NONE */
    ks_place place;
    bool stops, is_refusal, is_met;
} ks_effect;

typedef struct {
    ks_span effects;
    bool defers, stashes;
} ks_response;

/* The arguments of a handler. `value` is a message, an event or KSYNC_NONE. */
typedef struct {
    uint32_t state;
    ksync_cause cause;
    uint32_t source, value;
} ks_stimulus;

typedef struct {
    ks_budget *budget;
    const ksync_model *model;
    ksync_error **error;
    uint32_t network;
    ks_postal_rules post;
    ks_bytes is_excused; /* by actor: its mail may stay unread */

    ks_intern state_keys; /* a state's bytes, its party, and whether it waits */
    KS_VECTOR(ks_party_state) states;
    ks_phases phases;
    ks_intern values, remarks, files;
    ks_indices value_depths; /* how many new messages in a row led to each */
    ks_table letter_keys, stimuli;
    KS_VECTOR(ks_response) responses; /* by stimulus */
    KS_VECTOR(ks_effect) effects;
    KS_VECTOR(ks_post) posts;
    ks_indices listed;

    uint32_t features; /* ks_feature bits that the callbacks have shown so far */
    uint32_t deepest_state, deepest_letter;
    uint64_t held; /* bytes of states, and what the callbacks say that they hold */
    uint64_t held_by_callbacks, effort;
    bool is_frozen; /* threads are reading, so what is not known yet fails without a status */
    ks_bytes key;
    ks_indices watches;
} ks_behaviour;

/* The first three fields must be set. It checks the options against the model. */
bool ksync__behaviour_start(ks_behaviour *behaviour);

/* These give KSYNC_NONE on failure. */
uint32_t ksync__state_number(ks_behaviour *behaviour, uint32_t party, ks_slice bytes, bool waits);
uint32_t ksync__letter_number(ks_behaviour *behaviour, ks_posted_letter letter);

/* Records that an execution really has this effect. */
void ksync__meet(ks_behaviour *behaviour, uint32_t effect, uint32_t taken);

/* Makes a graph of the states, with an arc for each such effect. */
bool ksync__graph_of_met_moves(const ks_behaviour *behaviour, ks_graph *graph);

/* Ends the query with an error that is described, at a place. Gives false. */
bool ksync__refuse_at(ks_behaviour *behaviour, ksync_status status, ks_place place);

enum {
    KS_STATE_SUFFIX = sizeof(uint32_t) + 1
};

static inline ks_slice ks_state_bytes(const ks_behaviour *behaviour, uint32_t state) {
    ks_slice key = ks_intern_slice(&behaviour->state_keys, state);
    return (ks_slice){key.at, key.size - KS_STATE_SUFFIX};
}

static inline const ks_posted_letter *ks_letter_at(const ks_behaviour *behaviour, uint32_t letter) {
    return &behaviour->post.letters.at[letter];
}

static inline ks_stimulus ks_stimulus_at(const ks_behaviour *behaviour, uint32_t response) {
    const uint64_t *key = ks_table_key(&behaviour->stimuli, response);
    return (ks_stimulus){ks_high(key[0]), (ksync_cause)ks_low(key[0]), ks_high(key[1]),
                         ks_low(key[1])};
}

static inline ks_stimulus ks_on_letter(const ks_behaviour *behaviour, uint32_t state,
                                       uint32_t letter) {
    const ks_posted_letter *given = ks_letter_at(behaviour, letter);
    return (ks_stimulus){state,
                         given->message == KSYNC_NONE ? KSYNC_CAUSE_DOWN : KSYNC_CAUSE_MESSAGE,
                         given->sender, given->message};
}

/* Whether an effect does nothing, unless it sends. */
static inline bool ks_only_sends(const ks_effect *effect) {
    return effect->state == effect->source && effect->failure == KSYNC_NONE && !effect->stops &&
           !ks_span_size(effect->events) && !ks_span_size(effect->watches);
}
static inline bool ks_does_nothing(const ks_effect *effect) {
    return ks_only_sends(effect) && !ks_span_size(effect->posts);
}

#endif
