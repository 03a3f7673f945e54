/*
 * All that a query knows of an engine. A question and a budget go in. Goals that are found, each
 * with a path, or ruled out come out in the answer, and the rest is not settled.
 *
 * Engines take turns, which are measured in effort, not time, so that answers do not depend on
 * timing. A unit of effort is roughly ten nanoseconds.
 */
#ifndef KS_ENGINES_ENGINE_H
#define KS_ENGINES_ENGINE_H

#include "engines/answer.h"
#include "support/crew.h"

typedef enum {
    KS_GOING,     /* it may or may not get anywhere */
    KS_PROMISING, /* it looks set to end */
    KS_SPENT,     /* it has nothing more to give, or the budget has stopped it */
} ks_progress;

typedef struct {
    ks_budget *budget;
    const ks_question *question;
    ks_answer *answer;
    int way;       /* to run it, for an engine that has several */
    ks_crew *crew; /* that it may use in this turn, or NULL */
} ks_task;

typedef struct {
    ksync_engine name;
    size_t size; /* of its state, which starts with a ks_task and is otherwise zeroed at first */
    ks_progress (*advance)(void *state, uint64_t effort);
    void (*release)(void *state);
} ks_engine;

#endif
