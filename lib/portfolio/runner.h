/*
 * One method at work on one question. It has a budget and an answer of its own, so that runners can
 * take their turns side by side. What it learns is shared when its turn is over.
 */
#ifndef KS_PORTFOLIO_RUNNER_H
#define KS_PORTFOLIO_RUNNER_H

#include "portfolio/methods.h"

typedef struct {
    ks_budget budget;
    ks_answer answer;
    ks_method method;
    ks_task *state;       /* of the engine */
    uint64_t allowance;   /* the effort for this turn */
    uint64_t debt;        /* what is left of its entry cost */
    ks_progress progress; /* in it */
} ks_runner;

/* NULL on failure. */
ks_runner *ksync__start_runner(ks_budget *budget, const ks_question *question, ks_method method);
void ksync__stop_runner(ks_runner *runner);

/* `crew` may be NULL. Between the two calls, `answer` may learn from other runners. */
bool ksync__begin_turn(ks_runner *runner, const ks_answer *answer, uint64_t effort, ks_crew *crew);
void ksync__end_turn(ks_runner *runner, ks_answer *answer);

/* Takes the turns that were begun, the longest first. Unless `crew` is NULL, its threads do. */
void ksync__take_turns(ks_runner **runners, size_t count, ks_crew *crew);

#endif
