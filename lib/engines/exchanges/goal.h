/* What one search looks for. */
#ifndef KS_EXCHANGES_GOAL_H
#define KS_EXCHANGES_GOAL_H

#include "engines/exchanges/config.h"

typedef enum {
    KS_GOAL_CYCLE,   /* a cycle with an RS edge; on the way, the largest prime */
    KS_GOAL_REFUSAL, /* a waiting process that cannot receive the head */
    KS_GOAL_STATES,  /* each pinned process in a finishing state */
    KS_GOAL_HALT,    /* each process ended, or waiting at an empty mailbox */
    KS_GOAL_WORD, /* each pinned process ready for its part of a word that causal delivery allows */
} ks_goal_kind;

typedef struct {
    ks_goal_kind kind;

    uint64_t known_size; /* primes up to this size are of no interest */
    uint64_t size_limit; /* a larger prime ends the search */

    ks_mask pinned;
    ks_bytes finish[KS_MAX_GROUP]; /* by pinned process; see ksync__spread_finish() */
    ks_indices word;               /* as steps */

    /* For a halt. The tables are like `finish`, for some of its states. */
    ks_bytes end[KS_MAX_GROUP];  /* the terminal ones */
    ks_bytes hang[KS_MAX_GROUP]; /* those in which waiting is a fault */
    ks_mask may_wait;            /* the processes with a finishing state that is not terminal */
    ks_mask drained;             /* those without a terminal one, which must get all their mail */
    bool matched_only;           /* that is all of them */
    bool needs_hang;             /* one process at least must hang */
    bool needs_leftover;         /* one mailbox at least must not end empty */
} ks_goal;

/* Pins a process, with no finishing state yet. NULL on failure. */
uint8_t *ksync__pin(ks_budget *budget, const ks_group *group, ks_goal *goal, uint32_t process);

/* Notes who must end, as far as the goal cares. False if one of them never can. */
static inline bool ks_may_still_halt(const ks_goal *goal, ks_config *config) {
    config->leftover &= goal->needs_leftover;
    config->must_end &= goal->may_wait;
    return !(config->must_end & goal->drained);
}

#endif
