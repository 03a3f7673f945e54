/*
 * A model of actors as small tables, and its steps by the definition. As in the rest of the oracle,
 * nothing is shared with the library.
 */
#ifndef ORACLE_MODEL_H
#define ORACLE_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MOST_ACTORS = 4,
    MOST_MONITORS = 2,
    MOST_STATES = 8,
    NOTICE = 7, /* the last message: its sender is down */
    MOST_EVENTS = 2,
    MOST_ACTIONS = 2,
    MOST_OUTCOMES = 2,
    MOST_POSTS = 3,
    MOST_PROPERTIES = 4,
    MOST_TERMS = 4,
    MOST_MAIL = 48,
    MONITOR_FAILS = MOST_STATES,
    NOBODY = 255
};

enum {
    UNORDERED = 1,
    LOSSY = 2,
    DUPLICATING = 4,
    OWN_NETWORK = 8
};

typedef struct {
    uint8_t receiver, message, network;
} plain_post;

enum {
    BECOMES,
    STOPS,
    FAILS,
    DEFERS,
    STASHES
};

typedef struct {
    uint8_t ending, state;
    uint8_t watches; /* a bit for each actor */
    uint8_t post_count, event_count;
    plain_post posts[MOST_POSTS];
    uint8_t events[MOST_EVENTS];
} plain_outcome;

/* With no outcome, the handler does nothing. */
typedef struct {
    uint8_t count;
    plain_outcome outcomes[MOST_OUTCOMES];
} plain_handler;

enum {
    SPONTANEOUS,
    WHEN_IDLE,
    MISHAP
};

/* Actors and monitors begin in state 0. `waits` has a bit for each state. */
typedef struct {
    bool is_fragile, is_excused;
    uint8_t waits, action_count;
    uint8_t timings[MOST_ACTIONS];
    uint8_t restarts_in[MOST_STATES];
    plain_handler on_start[MOST_STATES];
    plain_handler on_action[MOST_STATES][MOST_ACTIONS];
    plain_handler on_message[MOST_STATES][MOST_ACTORS][NOTICE + 1];
} plain_actor;

typedef struct {
    uint8_t waits;
    uint8_t on_event[MOST_STATES][MOST_ACTORS][MOST_EVENTS]; /* a state, or MONITOR_FAILS */
} plain_monitor;

enum {
    STATE_AMONG, /* `among` has a bit for each state of the actor */
    FIELD_AMONG, /* or for each value of its field `number` */
    HAS_CRASHED,
    MAIL_AMONG /* or for each message, of which more than `number` are on their way to it */
};

typedef struct {
    uint8_t kind, actor, number, among;
} plain_term;

enum {
    ALWAYS,
    SOMETIMES,
    EVENTUALLY
};

/* All terms hold, or if it is negated, not all. */
typedef struct {
    uint8_t modality, term_count;
    bool is_negated;
    plain_term terms[MOST_TERMS];
} plain_property;

typedef struct {
    uint8_t actor_count, monitor_count, property_count;
    uint8_t network, most_crashes;
    bool restarts, has_mailboxes, is_weakly_fair;
    plain_actor actors[MOST_ACTORS];
    plain_monitor monitors[MOST_MONITORS];
    plain_property properties[MOST_PROPERTIES];
} plain_model;

static inline int field_of(int state, int field) {
    return field ? state / 2 : state % 2;
}

/* A letter is one byte: its sender, receiver and message, and whether it may come again. */
enum {
    LETTERS = 256
};

static inline int sender_of(int letter) {
    return letter >> 6;
}
static inline int receiver_of(int letter) {
    return letter >> 4 & 3;
}
static inline int message_of(int letter) {
    return letter >> 1 & 7;
}

enum {
    STARTING,
    RUNNING,
    STOPPING,
    STOPPED,
    CRASHED
};

typedef struct {
    uint8_t state, mode, watches, post_count;
    plain_post outbox[MOST_POSTS];
} plain_local;

typedef struct {
    uint8_t count, letters[MOST_MAIL];
} plain_mail;

/* Unused bytes are 0, so that equal configurations have equal bytes. */
typedef struct {
    plain_local locals[MOST_ACTORS];
    uint8_t monitors[MOST_MONITORS];
    uint8_t crashes_left;
    bool has_overflowed;
    plain_mail ordered, unordered;
    uint8_t copies[LETTERS / 8];
} plain_world;

enum {
    STEP_START = 1,
    STEP_RECEIVE,
    STEP_ACTION,
    STEP_SEND,
    STEP_LOSS,
    STEP_DUPLICATE,
    STEP_CRASH,
    STEP_RESTART,
    STEP_DROP
};

/* What weak fairness may not put off: a method of an actor, a queue, or an unordered letter. */
enum {
    FIRST_QUEUE_MOVER = MOST_ACTORS * (2 + MOST_ACTIONS),
    FIRST_LETTER_MOVER = FIRST_QUEUE_MOVER + MOST_ACTORS * MOST_ACTORS,
    MOVERS = FIRST_LETTER_MOVER + LETTERS
};

/* A party is an actor, or MOST_ACTORS plus a monitor. Sets of them are bits. */
typedef struct {
    uint8_t kind, actor, letter;
    uint8_t failing; /* parties; if there are any, the step leads nowhere */
    bool is_sure;
    uint16_t mover;
    const plain_outcome *outcome; /* or NULL */
    plain_world after;
} plain_step;

typedef struct {
    int count, capacity;
    plain_step *at;
} plain_steps;

/* Makes room for one more item in an array that the caller frees. */
void *with_room(void *items, int count, int *capacity, size_t size);

plain_world first_world(const plain_model *m);

/* Whether a step has sends left that go out with it, so that this is no configuration yet. */
bool is_amid_step(const plain_model *m, const plain_world *w);

/* Replaces `steps` by those from `w`, with each send as one. */
void list_small_steps(const plain_model *m, const plain_world *w, plain_steps *steps);

/* The same, from one configuration to the next. */
void list_steps(const plain_model *m, const plain_world *w, plain_steps *steps);

/* Each gives a set, as bits. */
int waiting_parties(const plain_model *m, const plain_world *w);
int true_properties(const plain_model *m, const plain_world *w);
int properties_of(const plain_model *m, int modality);

#endif
