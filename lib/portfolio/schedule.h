/*
 * Shares the effort out, by one rule: the method that has spent least for its weight goes next. In
 * a round, each method of each trial catches up to a common level, and the level rises by half.
 * So no question and no method can keep another from its answer.
 *
 * Threads do not change the shares. A method that has most of a round gets them all for its turn,
 * and the others take theirs side by side.
 */
#ifndef KS_PORTFOLIO_SCHEDULE_H
#define KS_PORTFOLIO_SCHEDULE_H

#include "portfolio/trial.h"

typedef struct ks_schedule ks_schedule;

/* Called before each round. It may change which goals are wanted, and set `has_found`. */
typedef void (*ks_review)(ks_schedule *schedule, void *data);

struct ks_schedule {
    ks_budget *budget;
    const ks_wiring *wiring;
    const ks_partition *groups;
    bool exchanges_lead; /* that search has most of the effort, and is waited for */
    ks_review review;    /* or NULL */
    void *data;
    bool has_found;
    uint64_t effort_after_finding;

    uint64_t effort, last_effort;
    ks_trials trials;
    ks_crew crew;
};

/* NULL on failure. The pointer lasts until the next addition. */
ks_trial *ksync__add_trial(ks_schedule *schedule, ks_question question);

/* False only for lack of memory. After a limit, the budget has a moment of grace. */
bool ksync__run_schedule(ks_schedule *schedule);

/* Why the goals that a trial has left are not settled. */
ksync_reason ksync__why_unsettled(const ks_schedule *schedule, const ks_trial *trial);

/* Of the engines that share the credit for an answer, the last in their order is named. */
static inline void ks_credit(ksync_engine *engine, ks_finding finding) {
    if (finding.standing > KS_OPTIONAL && finding.engine > *engine)
        *engine = finding.engine;
}

/* Up to which length of queues, and of executions, every trial with open goals was searched. */
void ksync__tell_progress(const ks_schedule *schedule, uint32_t *length, uint32_t *depth);

void ksync__schedule_release(ks_schedule *schedule);

#endif
