/* What is known about the goals of a question. */
#ifndef KS_ENGINES_ANSWER_H
#define KS_ENGINES_ANSWER_H

#include "engines/question.h"
#include "network/path.h"

typedef enum {
    KS_OPEN,
    KS_OPTIONAL, /* open, but not worth any work of its own */
    KS_FOUND,
    KS_RULED_OUT,
} ks_standing;

typedef struct {
    uint8_t standing;
    uint8_t engine;  /* that settled it */
    bool is_excused; /* it is no fault, so it is optional and stands in for no other */
    uint32_t path;   /* if it was found */
} ks_finding;

/* What is known of the greatest length of a queue. */
typedef struct {
    uint32_t least, most;
} ks_peak;

typedef enum {
    KS_ALL_GOALS,
    KS_ONE_OF_EACH_KIND, /* of fault */
    KS_ANY_GOAL,
} ks_enough;

typedef struct {
    ks_question_kind kind;
    KS_VECTOR(ks_finding) goals;
    size_t open, found;
    ks_enough enough;
    KS_VECTOR(ks_path) paths;
    size_t borrowed; /* of those, from the answer that it was forked from */

    uint64_t largest_prime; /* the asker may start it above 1 */
    uint32_t prime_path;    /* KSYNC_NONE unless an engine has raised that */

    KS_VECTOR(ks_peak) peaks; /* by goal of KS_ASK_PEAKS */

    uint32_t searched_length; /* all that queues of up to this length allow was visited */
    uint32_t searched_depth;  /* and all executions of up to this many moves */
    ks_indices idle;          /* members that are known never to move */
    bool not_synchronous;     /* which kept the search over exchanges from ruling anything out */

    ksync_engine engine; /* the one at work */
} ks_answer;

/* All goals start open. An answer outlives the limits, so it belongs to no budget. */
bool ksync__answer_start(const ks_question *question, ks_answer *answer);
void ksync__answer_release(ks_answer *answer);

/* Makes `own` a copy for one engine to write in, which lasts as long as `answer` does. */
bool ksync__answer_fork(const ks_answer *answer, ks_answer *own);

/* Takes over what `own` has learnt since. On failure it learns nothing. */
bool ksync__answer_join(ks_answer *answer, ks_answer *own);

static inline bool ks_is_unsettled(const ks_answer *answer, uint32_t goal) {
    return answer->goals.at[goal].standing <= KS_OPTIONAL;
}
static inline bool ks_is_open(const ks_answer *answer, uint32_t goal) {
    return answer->goals.at[goal].standing == KS_OPEN;
}
static inline bool ks_is_found(const ks_answer *answer, uint32_t goal) {
    return answer->goals.at[goal].standing == KS_FOUND;
}
static inline bool ks_is_excused(const ks_answer *answer, uint32_t goal) {
    return answer->goals.at[goal].is_excused;
}
static inline bool ks_is_found_fault(const ks_answer *answer, uint32_t goal) {
    return ks_is_found(answer, goal) && !ks_is_excused(answer, goal);
}
static inline const ks_path *ks_path_to(const ks_answer *answer, uint32_t goal) {
    return &answer->paths.at[answer->goals.at[goal].path];
}

/* Whether a path of this length to a goal would be news: the first one, or a shorter one. */
bool ksync__is_news(const ks_answer *answer, uint32_t goal, size_t length);

/* Takes over a path, which must belong to no budget. KSYNC_NONE on failure. */
uint32_t ksync__keep_path(ks_budget *budget, ks_answer *answer, ks_path *path);

/* Both also settle what follows: a deadlock, say, has a stuck process. */
void ksync__find_goal(ks_answer *answer, uint32_t goal, uint32_t path);
void ksync__rule_out(ks_answer *answer, uint32_t goal);

void ksync__rule_out_all(ks_answer *answer);
void ksync__set_wanted(ks_answer *answer, uint32_t goal, bool wanted);

/* Narrows a peak down. Once it is exact, its goal is ruled out. */
void ksync__bound_peak(ks_answer *answer, uint32_t goal, ks_peak known);

/* Records a larger prime than any so far. */
void ksync__find_prime(ks_budget *budget, const ks_question *question, ks_answer *answer,
                       uint64_t size, uint32_t path);

#endif
