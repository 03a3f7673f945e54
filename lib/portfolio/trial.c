#include "portfolio/trial.h"

#include "portfolio/cutoff.h"

void ksync__want(ks_trial *trial, uint32_t goal, bool wanted) {
    trial->must_restart |= wanted && trial->answer.goals.at[goal].standing == KS_OPTIONAL;
    ksync__set_wanted(&trial->answer, goal, wanted);
}

static void stop_runner(ks_runner *runner) {
    if (!runner->task)
        return;
    ksync__answer_release(&runner->answer);
    ksync__budget_end(&runner->budget);
    *runner = (ks_runner){.weight = runner->weight, .credit = runner->credit};
}

void ksync__stop_runners(ks_trial *trial) {
    for (ks_method method = 0; trial->runners && method < KS_METHOD_COUNT; method++)
        stop_runner(&trial->runners[method]);
    ksync__deallocate(trial->runners);
    ksync__network_free(trial->network);
    trial->runners = NULL;
    trial->question.network = trial->network = NULL;
}

void ksync__reset_trial(ks_budget *budget, ks_trial *trial) {
    ksync__stop_runners(trial);
    trial->must_restart = false;
    for (ks_method method = 0; method < KS_METHOD_COUNT; method++)
        trial->methods |= (uint32_t)ksync__method_suits(method, &trial->question, budget->options)
                          << method;
}

bool ksync__start_runners(ks_budget *budget, ks_trial *trial, bool is_led) {
    trial->runners = ksync__allocate_zeroed(budget, KS_METHOD_COUNT * sizeof *trial->runners);
    for (ks_method method = 0; trial->runners && method < KS_METHOD_COUNT; method++)
        if (!is_led || method != KS_METHOD_EXCHANGES)
            trial->runners[method].credit = -(int64_t)ksync__entry_cost(method, &trial->question);
    trial->level = 0;
    return trial->runners != NULL;
}

/* A failure is left in the runner's budget. */
static bool begin_turn(ks_budget *budget, ks_trial *trial, ks_method method, uint64_t most,
                       ks_crew *crew) {
    const ks_engine *engine = ksync__engine_for(method);
    ks_runner *runner = &trial->runners[method];
    if (!runner->task) {
        ksync__budget_start_part(&runner->budget, budget);
        if (method != KS_METHOD_EXCHANGES && !trial->network) {
            trial->question.network = trial->network = ksync__network_for(budget, &trial->question);
            ksync__budget_stop(&runner->budget, budget->status);
            ksync__budget_resume(budget);
        }
        if (!(runner->task = ksync__allocate_zeroed(&runner->budget, engine->size)))
            return false;
        *runner->task = (ks_task){&runner->budget, &trial->question, &runner->answer, method};
    }
    runner->task->crew = crew;
    runner->effort_before = runner->task->effort;
    runner->task->last_effort =
        runner->effort_before + ((uint64_t)runner->credit < most ? (uint64_t)runner->credit : most);
    bool ok = ksync__answer_fork(&trial->answer, &runner->answer);
    runner->answer.engine = engine->name;
    return ok || ks_give_up(&runner->budget, KSYNC_ERROR_NO_MEMORY);
}

typedef struct {
    ks_runner *runners[KS_METHOD_COUNT];
    size_t count;
    atomic_size_t claimed;
} begun_turns;

static void claim_turns(void *data, uint32_t member) {
    begun_turns *begun = data;
    (void)member;
    for (size_t i = begun->claimed++; i < begun->count; i = begun->claimed++) {
        ks_runner *runner = begun->runners[i];
        runner->progress = ksync__engine_for(runner->task->method)->advance(runner->task);
    }
}

static void end_turn(ks_budget *budget, ks_trial *trial, ks_runner *runner) {
    uint64_t work = runner->task->effort - runner->effort_before;
    runner->credit -= (int64_t)work;
    trial->effort += work;
    budget->nodes += runner->budget.nodes;
    runner->budget.nodes = 0;
    if (!ksync__keeps_queue_limit(runner->task))
        runner->progress = KS_SPENT;
    else if (!ksync__answer_join(&trial->answer, &runner->answer))
        runner->budget.status = KSYNC_ERROR_NO_MEMORY;
}

/* The method that hit the memory limit starts again, unless it is the one that holds the most. */
static void make_room(ks_trials *all, ks_trial *trial, ks_method method, ks_method spared) {
    ks_trial *largest = trial;
    ks_method victim = method;
    uint64_t most = method == KS_METHOD_EXCHANGES ? 0 : trial->runners[method].budget.memory;
    for (ks_trial *other = all->at; other < KS_END(all); other++) {
        for (ks_method m = 0; other->runners && m < KS_METHOD_COUNT; m++) {
            if ((other != trial || m != method) && (m != spared || m == method) &&
                other->runners[m].budget.memory > most) {
                most = other->runners[m].budget.memory;
                largest = other;
                victim = m;
            }
        }
    }
    stop_runner(&largest->runners[victim]);
    largest->methods &= ~(1U << victim);
    largest->hit_memory_limit = true;
}

/* If several runners hit the memory limit at once, only one need give way. */
void ksync__take_turns(ks_trials *all, ks_trial *trial, ks_mask methods, uint64_t most,
                       ks_crew *crew, ks_method spared) {
    ks_budget *budget = crew->budget;
    ks_method cramped = KS_METHOD_COUNT;
    begun_turns begun = {0};
    KS_EACH_BIT (method, methods)
        if (begin_turn(budget, trial, method, most, ks_several(methods) ? NULL : crew))
            begun.runners[begun.count++] = &trial->runners[method];
    ksync__crew_run(begun.count > 1 ? crew : NULL, claim_turns, &begun);
    for (size_t i = 0; i < begun.count; i++)
        end_turn(budget, trial, begun.runners[i]);
    KS_EACH_BIT (method, methods) {
        const ks_runner *runner = &trial->runners[method];
        if (runner->budget.status == KSYNC_ERROR_NO_MEMORY)
            budget->status = KSYNC_ERROR_NO_MEMORY;
        if (runner->budget.status != KSYNC_ERROR_MEMORY_LIMIT)
            trial->methods &= ~((uint32_t)(runner->progress == KS_SPENT) << method);
        else if (cramped == KS_METHOD_COUNT ||
                 runner->budget.memory > trial->runners[cramped].budget.memory)
            cramped = method;
    }
    if (cramped != KS_METHOD_COUNT)
        make_room(all, trial, cramped, spared);
    KS_EACH_BIT (method, methods)
        if (!ks_has(trial->methods, method) || trial->runners[method].budget.status != KSYNC_OK)
            stop_runner(&trial->runners[method]);
}
