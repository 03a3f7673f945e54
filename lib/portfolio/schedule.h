/*
 * Shares the effort out. Each question is a trial, on which every method that suits it has a
 * runner. In each round every runner gets a turn, and the turns grow, so no question and no method
 * can keep another from its answer.
 *
 * With several threads the shares stay the same. A runner that has most of a round gets all the
 * threads for its turn, and the others take theirs side by side.
 */
#ifndef KS_PORTFOLIO_SCHEDULE_H
#define KS_PORTFOLIO_SCHEDULE_H

#include "portfolio/trial.h"

typedef struct ks_schedule {
    ks_query *query;
    ks_trials trials;

    /* That search goes first and is waited for. On mailboxes the others have a second more. */
    bool exchanges_lead;

    /* Called after each round, unless it is NULL. It may change which goals are wanted, and set
     * `has_found`. */
    void (*review)(struct ks_schedule *schedule, void *data);
    void *data;
    bool has_found;
    uint64_t effort_after_finding;

    uint64_t effort, last_effort;
    uint32_t round;
    ks_crew crew;
} ks_schedule;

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

/* Tells the result how far every trial with open goals has been searched in full. */
void ksync__note_progress(const ks_schedule *schedule);

void ksync__schedule_release(ks_schedule *schedule);

#endif
