/* The faults of a model, by a search of all its configurations, and the replay of witnesses. */
#ifndef ORACLE_MODEL_FAULTS_H
#define ORACLE_MODEL_FAULTS_H

#include "oracle/models/model.h"

/* If the search was cut, these are only the faults that are certain. Sets are bits. */
typedef struct {
    bool is_complete, has_bad_state;
    int starving;   /* parties */
    int neglectful; /* actors with unread mail */
    int unsettled;  /* properties that do not hold eventually */
    int reached;    /* properties that hold somewhere */
    int node_count;
    int longest_queue;  /* the most letters of one sender that wait for one receiver in order */
    plain_world rarest; /* one of the configurations whose states are the least common */
} plain_faults;

plain_faults faults_of_model(const plain_model *m, int most_nodes);

/* What no sure continuation was found to mend, by a search that may be cut. */
typedef struct {
    int starving, neglectful, unsettled;
} plain_prospects;

plain_prospects prospects_from(const plain_model *m, const plain_world *w, int most_nodes);

/* A step as a witness tells it. A field that it lacks is NOBODY. */
typedef struct {
    uint8_t kind, actor, peer, message, state;
    uint8_t event_count, events[MOST_EVENTS];
} told_step;

/* One way to read a witness, which does not say which queue or outcome a step takes. */
typedef struct {
    plain_world world, loop_start;
    uint8_t failing;         /* parties, in the last step */
    uint8_t always_waiting;  /* parties, all along the loop */
    uint8_t sometimes_false; /* properties, along the loop */
    bool is_loop_unsure;
    bool has_moved[MOVERS], has_rested[MOVERS]; /* a mover rests where it cannot move */
} plain_replay;

typedef struct {
    int count, capacity;
    plain_replay *at; /* the caller frees it */
    int steps_taken;  /* before none was left */
    bool has_overflowed;
} plain_replays;

/* The steps from `loop_start` on are the loop, which is empty if that is `count`. */
plain_replays replays_of(const plain_model *m, const told_step *steps, int count, int loop_start);

/* Whether the loop is sure, and ends where it began, or with `may_pile_up`, does but for mail. */
bool closes_loop(const plain_replay *replay, bool may_pile_up);
bool is_loop_fair(const plain_replay *replay);

#endif
