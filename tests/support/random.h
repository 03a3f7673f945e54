/* Seeded random systems and words. */
#ifndef RANDOM_H
#define RANDOM_H

#include "engines/reductions.h"
#include "support/subject.h"

/* The bits of the reductions: those of the exchanges, all before those of the reactions, and all.
 */
enum {
    EXCHANGE_REDUCTION_COUNT = __builtin_popcount(KS_EXCHANGE_REDUCTIONS),
    MOVE_REDUCTION_COUNT = __builtin_ctz(KS_REACTION_REDUCTIONS),
    REDUCTION_COUNT = __builtin_popcount(KS_ALL_REDUCTIONS)
};

typedef struct {
    uint64_t state;
} dice;

/* A number from 0 up to `bound` - 1. */
int roll(dice *d, int bound);

static inline bool chance(dice *d, int percent) {
    return roll(d, 100) < percent;
}

/* Mostly the trace of a random run with some branches and loops added, which reaches hard cases. */
subject random_subject(dice *d, int max_processes, int max_events);

/*
 * A system that does little more than one random chart, so that a single missed execution changes
 * its answers. `ends` gets the states in which that chart leaves the processes, or ANYONE.
 */
subject tight_subject(dice *d, int *ends);

enum {
    MAX_WORD_EVENTS = 64
};

/* Makes the chart of the word whose letters are the `length` sends at the start of `events`. */
plain_chart chart_of_letters(plain_event *events, int length);

/* A word of up to `max_length` letters over processes p0, p1, ... and messages m0, m1. */
plain_chart random_word(dice *d, int processes, int max_length, plain_event *events);

/* The same word as text. The caller frees it. */
char *word_text(const plain_chart *word);

/* A word of the subject: the end of a random execution if it is an exchange, perhaps changed. */
plain_chart likely_word(dice *d, const subject *s, plain_event *events);

#endif
