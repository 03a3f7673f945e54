/*
 * The time and memory that one call may use. The first failure sticks, so code that works under a
 * budget returns false and leaves the cause here. A NULL budget has no limits, and can only fail
 * for lack of memory. Threads can share a budget.
 */
#ifndef KS_BUDGET_H
#define KS_BUDGET_H

#include <libksync.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct ks_budget {
    const ksync_options *options;
    struct ks_budget *whole; /* that it is a part of, or NULL */
    pthread_t caller;
    double start, next_report;
    double time_limit;             /* 0 for none */
    _Atomic uint64_t memory_limit; /* 0 until the default is needed */
    _Atomic ksync_status status;
    ksync_reason limit_met; /* that a moment of grace has lifted */
    _Atomic uint64_t freed; /* since memory was last handed back */
    _Atomic uint64_t memory, peak_memory, lower_bound;
    uint64_t nodes; /* only one thread uses it */

    bool is_scope;
    struct ks_budget *outer; /* that a scope stands for, which may be NULL */

    /* See pool.h. */
    atomic_bool is_locked;
    struct ks_header *blocks;
    size_t block_count; /* without those of its scopes */
} ks_budget;

/* Where the status and the counts of a budget are, since a scope has none of its own. */
static inline ks_budget *ks_account(ks_budget *budget) {
    return budget && budget->is_scope ? budget->outer : budget;
}

/* A scope stands for a budget in all ways, but can end sooner, which frees only what it owns. */
static inline ks_budget ks_scope_of(ks_budget *budget) {
    return (ks_budget){budget ? budget->options : NULL, .is_scope = true,
                       .outer = ks_account(budget)};
}

static inline ksync_status ks_status_of(ks_budget *budget) {
    budget = ks_account(budget);
    return budget ? atomic_load(&budget->status) : KSYNC_OK;
}

void ksync__budget_start(ks_budget *budget, const ksync_options *options);

/* A part has the limits of the whole, but counts its own memory and nodes, and can fail alone. */
void ksync__budget_start_part(ks_budget *part, ks_budget *whole);

/* Checks the clock and reports progress. False once the work must stop. */
bool ksync__budget_poll(ks_budget *budget);

void ksync__budget_stop(ks_budget *budget, ksync_status cause);

/* Lifts a memory limit that was reached, once memory has been freed. */
void ksync__budget_resume(ks_budget *budget);

/* Lifts any limit that was reached for a moment, in which to show what was found by then. */
void ksync__budget_grant_grace(ks_budget *budget);

/* Whether work of this size, which cannot be cut short, fits in what is left. */
bool ksync__budget_affords(ks_budget *budget, uint64_t bytes, double seconds);

/* Polls, and also stops unless these bytes, which callbacks hold, fit in what is left. */
bool ksync__budget_poll_holding(ks_budget *budget, uint64_t bytes);

/* The time limit for a call that is made within this one. */
double ksync__budget_time_left(ks_budget *budget);

/* How many threads to search with. */
uint32_t ksync__budget_threads(const ks_budget *budget);

/* Tells the progress callback of a prime of this size. */
void ksync__budget_raise_bound(ks_budget *budget, uint64_t size);

static inline bool ks_give_up(ks_budget *budget, ksync_status cause) {
    ksync__budget_stop(budget, cause);
    return false;
}

/* Passes on whether an allocation outside the budget worked. That outranks a limit. */
static inline bool ks_got_memory(ks_budget *budget, bool allocated) {
    if (!allocated)
        ks_account(budget)->status = KSYNC_ERROR_NO_MEMORY;
    return allocated;
}

/* The limit that a status stands for, if any. */
static inline ksync_reason ks_reason_for(ksync_status status) {
    return status == KSYNC_ERROR_TIME_LIMIT     ? KSYNC_REASON_TIME_LIMIT
           : status == KSYNC_ERROR_MEMORY_LIMIT ? KSYNC_REASON_MEMORY_LIMIT
           : status == KSYNC_ERROR_CANCELLED    ? KSYNC_REASON_CANCELLED
                                                : KSYNC_REASON_NONE;
}

/* Polls once in a while, for a loop whose counter is `step`. */
static inline bool ks_tick(ks_budget *budget, size_t step) {
    return step % 256 != 255 || ksync__budget_poll(budget);
}

/* The status of work that returned `done`. */
static inline ksync_status ks_outcome(ks_budget *budget, bool done) {
    if (done)
        return KSYNC_OK;
    ksync_status cause = ks_status_of(budget);
    return cause != KSYNC_OK ? cause : KSYNC_ERROR_NO_MEMORY;
}

/* For pool.c. */
bool ksync__budget_charge(ks_budget *budget, size_t size);
void ksync__budget_refund(ks_budget *budget, size_t size);
void ksync__budget_note_freed(ks_budget *budget, size_t size);

#endif
