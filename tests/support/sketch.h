/* Random small systems, of shapes that give each engine and reduction something to do. */
#ifndef SKETCH_H
#define SKETCH_H

#include "oracle/queues.h"
#include "support/random.h"

enum {
    MOST_CHANNELS = 3, /* at first; a star gets one more for each process */
    ALL_CHANNELS = MOST_CHANNELS + SMALL_PROCESSES
};

/* Bursts need room. */
void sketch(dice *d, small_system *s, bool in_bursts);

/* A hub and copies of one role, which react to messages. Some are spoilt. */
void sketch_actors(dice *d, small_system *s);

/*
 * A few classes of tiny processes, which mostly send one message, so that queues with several
 * writers hold only that. Many states are final, select or await. Some processes then differ
 * from their class in whether they wait, rest or have ended.
 */
void sketch_lookalikes(dice *d, small_system *s);

/* Lets process 0 take most messages from anyone, and makes most of them the same. Not on channels.
 */
void add_crowds(dice *d, small_system *s);

/* Leaves out what there is no room for. */
void add_transition(small_system *s, plain_transition t);

/* Error states, who chooses, and who awaits a message. */
void add_traits(dice *d, small_system *s);
void add_awaiting(dice *d, small_system *s);
void add_capacities(dice *d, small_system *s);

bool is_written_to(const small_system *s, int queue);

#endif
