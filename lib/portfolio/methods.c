#include "portfolio/methods.h"

enum {
    SEARCHED = KS_STABLE_GOALS | KS_CONDITIONS,
    PRIVATE_QUEUES = KS_ENDLESS_FIFO & ~KS_SHARED_QUEUES,
    FEW_PROCESSES = KS_ENDLESS_FIFO & ~KS_MANY_PROCESSES
};

/* Each needs whole machines and FIFO queues. Only the plain one could keep unstable goals. */
static const struct {
    const ks_engine *(*engine)(void);
    uint32_t keeps, allows; /* of what is asked, and of what the group has */
    bool is_reduction;
} METHODS[KS_METHOD_COUNT] = {
    [KS_METHOD_EXCHANGES] = {ksync__exchanges_engine,
                             (SEARCHED & ~KS_UNFOLDING) | KS_DEGREE | KS_WORD, KS_SHARED_QUEUES},
    [KS_METHOD_PLAIN] = {ksync__queues_engine, SEARCHED | KS_DEGREE | KS_PEAKS, KS_ANY_FIFO},
    [KS_METHOD_REDUCED] = {ksync__queues_engine, SEARCHED | KS_DEGREE | KS_PEAKS, KS_ANY_FIFO,
                           true},
    [KS_METHOD_BOUNDED] = {ksync__queues_engine, SEARCHED, KS_ANY_FIFO},
    [KS_METHOD_CAPPED] = {ksync__queues_engine, KS_DEGREE, PRIVATE_QUEUES, true},
    [KS_METHOD_SINGLE_RUN] = {ksync__single_run_engine, KS_ANY_FAULTS, KS_ENDLESS_FIFO, true},
    [KS_METHOD_SAMPLING] = {ksync__sampling_engine, SEARCHED | KS_DEGREE | KS_PEAKS, KS_ANY_FIFO},
    [KS_METHOD_REACTIONS] = {ksync__reactions_engine, KS_ANY_FAULTS, FEW_PROCESSES, true},
    [KS_METHOD_WIDENING] = {ksync__windows_engine, SEARCHED | KS_PEAKS, KS_ANY_FIFO},
    [KS_METHOD_FOLDED_RUNS] = {ksync__windows_engine, SEARCHED, KS_ENDLESS_FIFO},
    [KS_METHOD_NEIGHBOURHOODS] = {ksync__windows_engine, SEARCHED | KS_PEAKS, KS_ANY_FIFO},
    [KS_METHOD_ORDER] = {ksync__windows_engine, KS_STABLE_GOALS, KS_ENDLESS_FIFO},
};

/*
 * Most questions are settled by the first few methods, so the others start with a `delay`. The
 * plain search has none, since its witnesses are the shortest. With thousands of processes one
 * expansion of all is vast, and `bulk` says how vast: in quarters of a unit, for each pair of
 * processes.
 */
static const struct {
    uint32_t weights[KS_SITUATIONS];
    uint32_t delay, bulk;
} SHARES[KS_METHOD_COUNT] = {
    /* clang-format off */
    /*                             usual  set to end  before  beside    delay  bulk */
    [KS_METHOD_EXCHANGES]      = {{    1,          1,      2,     64},   60000,    0},
    [KS_METHOD_PLAIN]          = {{    1,          1,      1,      1},       0,    1},
    [KS_METHOD_REDUCED]        = {{    5,       1024,     32,      4},    2000,    0},
    [KS_METHOD_BOUNDED]        = {{    1,          1,      1,      1},   40000,    1},
    [KS_METHOD_CAPPED]         = {{    2,          2,      1,      1},   40000,    1},
    [KS_METHOD_SINGLE_RUN]     = {{    8,          8,      8,      1},    4000,    0},
    [KS_METHOD_SAMPLING]       = {{    1,          1,      1,      4},  140000,    0},
    [KS_METHOD_REACTIONS]      = {{    2,       4096,      1,      1},  800000,    0},
    [KS_METHOD_WIDENING]       = {{    1,          1,      1,      1},    1000,    8},
    [KS_METHOD_FOLDED_RUNS]    = {{    4,          4,      1,      1},       0,   32},
    [KS_METHOD_NEIGHBOURHOODS] = {{    3,       1024,      1,      1},   60000,    0},
    [KS_METHOD_ORDER]          = {{    1,         64,      1,      1},  140000,    8},
    /* clang-format on */
};

const ks_engine *ksync__engine_for(ks_method method) {
    return METHODS[method].engine();
}

bool ksync__method_suits(ks_method method, const ks_question *question,
                         const ksync_options *options) {
    return !(options->disabled_methods >> method & 1) &&
           !(options->is_plain && METHODS[method].is_reduction) &&
           !(question->features & ~(METHODS[method].keeps | METHODS[method].allows));
}

uint32_t ksync__weight_of(ks_method method, ks_situation situation) {
    return SHARES[method].weights[situation];
}

uint64_t ksync__entry_cost(ks_method method, const ks_question *question) {
    uint64_t processes = ks_member_count(question);
    return SHARES[method].delay + processes * processes * SHARES[method].bulk / 4;
}

bool ksync__run_alone(ks_budget *budget, const ks_question *question, ks_method method,
                      uint64_t allowance, ks_answer *answer, uint64_t *effort) {
    const ks_engine *engine = ksync__engine_for(method);
    ks_budget part;
    ksync__budget_start_part(&part, budget);
    ks_task *task = ksync__allocate_zeroed(&part, engine->size);
    if (task) {
        *task = (ks_task){&part, question, answer, method, .last_effort = allowance};
        (void)engine->advance(task);
        *effort += task->effort;
    }
    ksync__budget_end(&part);
    return part.status != KSYNC_ERROR_NO_MEMORY || ks_give_up(budget, KSYNC_ERROR_NO_MEMORY);
}
