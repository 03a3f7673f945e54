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
#include "engines/reductions.h"
#include "support/crew.h"

/* A method is one way to run an engine. The tests switch them off by these bits. */
typedef enum {
    KS_METHOD_EXCHANGES,

    /* Of the search on real queues. */
    KS_METHOD_PLAIN,   /* every move, for the shortest witnesses and all that the next one misses */
    KS_METHOD_REDUCED, /* if it ends, it has settled every goal however long the queues grow */
    KS_METHOD_BOUNDED, /* queues of length 1, 2 and so on, to say how far an "unknown" got */
    KS_METHOD_CAPPED,  /* for the degree: one message more on its way than the largest prime has */
    KS_METHOD_SINGLE_RUN, /* one execution, where that stands for all */
    KS_METHOD_SAMPLING,   /* random executions, for what lies too deep; it rules nothing out */

    KS_METHOD_REACTIONS,

    /* Of the windows. */
    KS_METHOD_WIDENING,       /* width 1, 2, 3 and so on */
    KS_METHOD_FOLDED_RUNS,    /* with repeats, for senders that retransmit */
    KS_METHOD_NEIGHBOURHOODS, /* around one process at a time, for many that are loosely knit */
    KS_METHOD_ORDER,          /* with the order of messages for windows, for sequence numbers */
    KS_METHOD_COUNT
} ks_method;

typedef enum {
    KS_GOING,     /* it may or may not get anywhere */
    KS_PROMISING, /* it looks set to end */
    KS_SPENT,     /* it has nothing more to give, or the budget has stopped it */
} ks_progress;

typedef struct {
    ks_budget *budget;
    const ks_question *question;
    ks_answer *answer;
    ks_method method;
    ks_crew *crew;        /* that it may use in this turn, or NULL */
    uint64_t effort;      /* all the work that it has done */
    uint64_t last_effort; /* at which this turn is over */
    ks_budget scope;
} ks_task;

/* Frees all that the task has allocated since it first called this. What came before stays. */
static inline void ks_start_afresh(ks_task *task) {
    ksync__budget_end(&task->scope);
    task->scope = ks_scope_of(task->budget);
    task->budget = &task->scope;
}

/* The nodes of a part join those of the whole between turns. */
static inline bool ks_is_out_of_nodes(ks_budget *budget) {
    budget = ks_account(budget);
    uint64_t limit = budget->options->node_limit;
    return limit && budget->nodes + (budget->whole ? budget->whole->nodes : 0) >= limit;
}

static inline bool ks_goes_on(const ks_task *task) {
    return task->effort < task->last_effort && task->answer->open &&
           !ks_is_out_of_nodes(task->budget);
}

/* 0 for none. It is for faults and targets alone. */
static inline uint32_t ks_queue_limit_for(const ks_question *question,
                                          const ksync_options *options) {
    bool applies = question->kind == KS_ASK_TARGETS ||
                   (question->kind == KS_ASK_FAULTS && !question->seeks_frontier);
    return applies ? options->queue_limit : 0;
}

static inline uint32_t ks_reductions_of(const ks_task *task) {
    return ksync__reductions_for(task->question->features, task->budget->options);
}

typedef struct {
    ksync_engine name;
    size_t size; /* of its state, which starts with a ks_task and is otherwise zeroed at first */
    ks_progress (*advance)(void *state);
} ks_engine;

const ks_engine *ksync__exchanges_engine(void);
const ks_engine *ksync__queues_engine(void);
const ks_engine *ksync__single_run_engine(void);
const ks_engine *ksync__sampling_engine(void);
const ks_engine *ksync__reactions_engine(void);
const ks_engine *ksync__windows_engine(void);

#endif
