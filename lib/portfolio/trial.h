/* One question, with what is known of its answer and a lane for each method. */
#ifndef KS_PORTFOLIO_TRIAL_H
#define KS_PORTFOLIO_TRIAL_H

#include "portfolio/runner.h"

typedef struct {
    ks_runner *runner; /* NULL unless the method is running */
    uint64_t effort;
    uint64_t fruitless; /* the effort since it last settled a goal */
    bool retired, promising;
} ks_lane;

typedef struct {
    ks_question question;
    ks_answer answer;
    ks_lane lanes[KS_METHOD_COUNT];
    struct ks_network *network;
    uint64_t effort, last_effort;
    bool hit_memory_limit, must_restart;
} ks_trial;

typedef KS_VECTOR(ks_trial) ks_trials;

/* Says whether a goal is wanted. All runners start again for one that newly is. */
void ksync__want(ks_trial *trial, uint32_t goal, bool wanted);

bool ksync__start_lane(ks_budget *budget, ks_trial *trial, ks_method method);
void ksync__stop_lane(ks_lane *lane);
void ksync__stop_trial(ks_budget *budget, ks_trial *trial);

static inline uint64_t ks_memory_of(const ks_lane *lane) {
    return lane->runner ? lane->runner->budget.memory : 0;
}

/*
 * The method that hit the memory limit starts again, and the largest runner, which may be its own,
 * is retired. The search over exchanges goes last if it was the one, or if it leads.
 */
void ksync__make_room(const ks_trials *trials, ks_trial *trial, ks_method method,
                      bool exchanges_lead);

#endif
