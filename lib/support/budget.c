#include "support/budget.h"

#include "support/host.h"
#include "support/options.h"

static const double REPORT_INTERVAL = 0.05;
static const double GRACE = 0.1;

void ksync__budget_start(ks_budget *budget, const ksync_options *options) {
    options = ks_options_or_default(options);
    *budget = (ks_budget){
        .options = options,
        .time_limit = options->time_limit,
        .caller = pthread_self(),
        .start = ksync__host_seconds(),
        .memory_limit = options->memory_limit,
        .lower_bound = 1,
    };
    (void)ksync__budget_poll(budget);
}

void ksync__budget_start_part(ks_budget *part, ks_budget *whole) {
    *part = (ks_budget){whole->options, ks_account(whole)};
}

static ks_budget *whole_of(ks_budget *budget) {
    return budget->whole ? budget->whole : budget;
}

void ksync__budget_stop(ks_budget *budget, ksync_status cause) {
    ksync_status running = KSYNC_OK;
    if (ks_account(budget))
        atomic_compare_exchange_strong(&ks_account(budget)->status, &running, cause);
}

static bool poll_whole(ks_budget *budget) {
    if (budget->status != KSYNC_OK)
        return false;
    const ksync_options *options = budget->options;
    double elapsed = ksync__host_seconds() - budget->start;
    if (budget->time_limit > 0 && elapsed >= budget->time_limit)
        return ks_give_up(budget, KSYNC_ERROR_TIME_LIMIT);
    if (options->progress && pthread_equal(pthread_self(), budget->caller) &&
        elapsed >= budget->next_report) {
        budget->next_report = elapsed + REPORT_INTERVAL;
        if (options->progress(options->progress_data, budget->nodes, budget->lower_bound,
                              budget->memory))
            return ks_give_up(budget, KSYNC_ERROR_CANCELLED);
    }
    return true;
}

bool ksync__budget_poll(ks_budget *budget) {
    budget = ks_account(budget);
    if (!budget)
        return true;
    ks_budget *whole = whole_of(budget);
    return budget->status == KSYNC_OK && (poll_whole(whole) || ks_give_up(budget, whole->status));
}

void ksync__budget_resume(ks_budget *budget) {
    budget = ks_account(budget);
    if (budget->status == KSYNC_ERROR_MEMORY_LIMIT)
        budget->status = KSYNC_OK;
}

void ksync__budget_grant_grace(ks_budget *budget) {
    budget = ks_account(budget);
    if (budget->status == KSYNC_OK || budget->status == KSYNC_ERROR_NO_MEMORY)
        return;
    budget->limit_met = ks_reason_for(budget->status);
    budget->next_report = ksync__host_seconds() - budget->start + GRACE;
    if (budget->status != KSYNC_ERROR_MEMORY_LIMIT)
        budget->time_limit = budget->next_report;
    budget->status = KSYNC_OK;
}

/* Asking the host takes longer than most calls do, so that waits until the answer could matter. */
static uint64_t memory_limit_for(ks_budget *budget, uint64_t needed) {
    static const uint64_t surely_there = (uint64_t)4 << 20;
    if (!budget->memory_limit && needed > surely_there)
        budget->memory_limit = ksync__host_memory() / 2;
    return budget->memory_limit ? budget->memory_limit : surely_there;
}

bool ksync__budget_affords(ks_budget *budget, uint64_t bytes, double seconds) {
    budget = ks_account(budget);
    double limit = budget->time_limit;
    uint64_t memory = budget->memory + bytes;
    return memory <= memory_limit_for(budget, memory) &&
           (limit == 0 || ksync__host_seconds() - budget->start + seconds <= limit);
}

bool ksync__budget_poll_holding(ks_budget *budget, uint64_t bytes) {
    bool fits = bytes <= UINT64_MAX / 2 && ksync__budget_affords(budget, bytes, 0);
    return ksync__budget_poll(budget) && (fits || ks_give_up(budget, KSYNC_ERROR_MEMORY_LIMIT));
}

/* 0 would be no limit, so one that has passed becomes a very short one. */
double ksync__budget_time_left(ks_budget *budget) {
    budget = ks_account(budget);
    double limit = budget->options->time_limit;
    double left = limit - (ksync__host_seconds() - budget->start);
    return limit > 0 ? (left > 0 ? left : 1e-9) : 0;
}

uint32_t ksync__budget_threads(const ks_budget *budget) {
    /* What a thread's stack and its arena in the allocator take of the address space. */
    static const uint64_t reserved = (uint64_t)136 << 20;
    if (budget->options->threads == 1)
        return 1;
    uint64_t threads =
        budget->options->threads ? budget->options->threads : ksync__host_processors();
    uint64_t fitting = 1 + ksync__host_address_space() / 2 / reserved;
    if (threads > fitting)
        threads = fitting;
    return threads < KS_MAX_THREADS ? (uint32_t)threads : KS_MAX_THREADS;
}

static void raise_to(_Atomic uint64_t *most, uint64_t value) {
    uint64_t seen = *most;
    while (seen < value && !atomic_compare_exchange_weak(most, &seen, value)) {
    }
}

void ksync__budget_raise_bound(ks_budget *budget, uint64_t size) {
    raise_to(&whole_of(ks_account(budget))->lower_bound, size);
}

void ksync__budget_refund(ks_budget *budget, size_t size) {
    for (budget = ks_account(budget); budget; budget = budget->whole)
        budget->memory -= size;
}

bool ksync__budget_charge(ks_budget *budget, size_t size) {
    budget = ks_account(budget);
    if (!budget)
        return true;
    if (budget->status != KSYNC_OK)
        return false;
    ks_budget *whole = whole_of(budget);
    uint64_t memory = atomic_fetch_add(&whole->memory, size) + size;
    if (budget != whole)
        budget->memory += size;
    if (memory > memory_limit_for(whole, memory)) {
        ksync__budget_refund(budget, size);
        return ks_give_up(budget, KSYNC_ERROR_MEMORY_LIMIT);
    }
    raise_to(&whole->peak_memory, memory);
    return true;
}

/* The allocator keeps what is freed, which would let the process grow well past the limit. */
void ksync__budget_note_freed(ks_budget *budget, size_t size) {
    enum {
        LEAST_NOTED = 1 << 16,
        TRIMS_PER_LIMIT = 16
    };
    budget = ks_account(budget);
    ks_budget *whole = budget && size >= LEAST_NOTED ? whole_of(budget) : NULL;
    if (!whole || !whole->memory_limit ||
        atomic_fetch_add(&whole->freed, size) + size < whole->memory_limit / TRIMS_PER_LIMIT)
        return;
    whole->freed = 0;
    ksync__host_trim();
}
