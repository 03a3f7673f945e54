/* One question, with what is known of its answer, and the methods at work on it. */
#ifndef KS_PORTFOLIO_TRIAL_H
#define KS_PORTFOLIO_TRIAL_H

#include "portfolio/methods.h"

/*
 * One method. It has a budget and an answer of its own, so that runners can take their turns side
 * by side. What it learns is shared when its turn is over.
 */
typedef struct {
    ks_task *task; /* the engine's state, or NULL */
    ks_budget budget;
    ks_answer answer;
    uint32_t weight;
    int64_t credit;         /* its share of the effort so far, less the work that it has done */
    uint64_t effort_before; /* its last turn */
    ks_progress progress;   /* in that */
} ks_runner;

typedef struct {
    ks_question question;
    ks_answer answer;
    uint32_t methods;   /* a bit for each that suits it, and is not spent */
    ks_runner *runners; /* by method, or NULL while the trial rests */
    ks_network *network;
    uint64_t level; /* what each method may have spent, over its weight */
    uint64_t effort, last_effort;
    bool hit_memory_limit, must_restart;
} ks_trial;

typedef KS_VECTOR(ks_trial) ks_trials;

/* Says whether a goal is wanted. All methods start again for one that newly is. */
void ksync__want(ks_trial *trial, uint32_t goal, bool wanted);

/* Gives the trial all the methods that suit it, and no runners. */
void ksync__reset_trial(ks_budget *budget, ks_trial *trial);
bool ksync__start_runners(ks_budget *budget, ks_trial *trial, bool is_led);
void ksync__stop_runners(ks_trial *trial);

/*
 * Gives these methods a turn each, for their credit or `most`. Several share the
 * crew, and one alone can use all of it. If memory runs out, the largest runner of `all` gives way;
 * but `spared` only does if it is the one that needs more.
 */
void ksync__take_turns(ks_trials *all, ks_trial *trial, ks_mask methods, uint64_t most,
                       ks_crew *crew, ks_method spared);

#endif
