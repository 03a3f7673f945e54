/* Seeded small systems on any kind of queues, with final states and a target. */
#ifndef SMALL_H
#define SMALL_H

#include <regex.h>

#include "support/sketch.h"

/* Bits of a seed. */
enum {
    WITH_CROWDS = 1 << 26,
    OF_LOOKALIKES = 1 << 27,
    OF_ACTORS = 1 << 28,
    WITH_TRAITS = 1 << 29,
    WITH_CAPACITIES = 1 << 30
};

enum {
    THREADED_ONE_IN = 7 /* seeds, in the test of queries */
};

typedef struct {
    char text[32];
} name;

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

/* Calls `trial` with one seed after another in `current_seed`, and gives their number. */
extern uint32_t current_seed;
uint32_t run_trials(void (*trial)(void), uint32_t bits, uint32_t usual_number);

/* A test that prints the system of a trial that fails. */
int print_failed_trial(void **unused);
#define SEEDED_CASE(name) cmocka_unit_test_teardown(name, print_failed_trial)

bool is_target(const small_subject *s, const configuration *c);

name named(char prefix, int number);

/* As ksync_options_add_capacity() takes it. */
name queue_name(const small_system *s, int queue);

/* The number in a name such as "m2". */
int number_in(const char *name);

/* Checks that something happens at least so often. Chance matters more in a short run, so there it
 * must happen half as often, and at least once. */
void assert_often(const char *what, uint32_t times, uint32_t systems, uint32_t percent);

/* Checks that a reduction fires on each kind of queues where it can, and only if it is `used`.
 * The rarest fire in 3 systems of 1000, so in a short run any kind will do. Ask for channels last.
 */
void assert_fires(int kind, uint32_t reduction, uint32_t times, uint32_t used, uint32_t systems);

#endif
