/* Seeded small systems on any kind of queues, with final states and a target. */
#ifndef SMALL_H
#define SMALL_H

#include <regex.h>

#include "oracle/queues.h"
#include "support/random.h"

/* Processes are named p0, p1, ..., states s0, ... and messages m0, ..., in the oracle's numbers. */
typedef struct {
    small_system plain;
    ksync_system *system;
    ksync_target *target;
    int wanted[SMALL_PROCESSES]; /* a state, or ANYONE */
    bool has_condition;
    regex_t condition; /* the target's, with letters for messages */
} small_subject;

void make_small_subject(uint32_t seed, small_subject *s);
void small_subject_free(small_subject *s);
void print_small_subject(uint32_t seed);

bool is_target(const small_subject *s, const configuration *c);

/* The number in a name such as "m2". */
int number_in(const char *name);

/* Checks that something happens at least so often, if there were enough systems to tell. */
void assert_often(const char *what, uint32_t times, uint32_t systems, uint32_t percent);

/* Checks that a reduction fires on each kind of queues where it can, and only if it is `used`. */
void assert_fires(int kind, uint32_t reduction, uint32_t times, uint32_t used, uint32_t systems);

#endif
