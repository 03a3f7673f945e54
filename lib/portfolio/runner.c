#include "portfolio/runner.h"

typedef struct {
    ks_runner **runners;
    size_t count;
    atomic_size_t claimed;
} turns;

ks_runner *ksync__start_runner(ks_budget *budget, const ks_question *question, ks_method method) {
    ks_runner *runner = ksync__allocate_zeroed(budget, sizeof *runner);
    if (!runner)
        return NULL;
    ksync__budget_start_part(&runner->budget, budget);
    runner->method = method;
    runner->debt = ksync__entry_cost(method, question);
    runner->state = ksync__allocate_zeroed(budget, ksync__engine_for(method)->size);
    if (!runner->state) {
        ksync__deallocate(budget, runner, sizeof *runner);
        return NULL;
    }
    *runner->state = (ks_task){&runner->budget, question, &runner->answer, ksync__way_of(method)};
    return runner;
}

void ksync__stop_runner(ks_runner *runner) {
    if (!runner)
        return;
    const ks_engine *engine = ksync__engine_for(runner->method);
    ks_budget *budget = runner->budget.whole;
    engine->release(runner->state);
    ksync__answer_release(&runner->answer);
    ksync__deallocate(budget, runner->state, engine->size);
    ksync__deallocate(budget, runner, sizeof *runner);
}

bool ksync__begin_turn(ks_runner *runner, const ks_answer *answer, uint64_t effort, ks_crew *crew) {
    runner->allowance = effort;
    runner->state->crew = crew;
    if (!ksync__answer_fork(answer, &runner->answer))
        return ks_give_up(runner->budget.whole, KSYNC_ERROR_NO_MEMORY);
    runner->answer.engine = ksync__engine_for(runner->method)->name;
    return true;
}

void ksync__end_turn(ks_runner *runner, ks_answer *answer) {
    ks_budget *whole = runner->budget.whole;
    whole->nodes += runner->budget.nodes;
    runner->budget.nodes = 0;
    if (!ksync__answer_join(answer, &runner->answer) ||
        runner->budget.status == KSYNC_ERROR_NO_MEMORY)
        whole->status = KSYNC_ERROR_NO_MEMORY;
}

static void claim_turns(void *data, uint32_t member) {
    turns *t = data;
    (void)member;
    for (size_t i = t->claimed++; i < t->count; i = t->claimed++) {
        ks_runner *runner = t->runners[i];
        uint64_t paid = runner->debt < runner->allowance ? runner->debt : runner->allowance;
        runner->debt -= paid;
        runner->progress =
            ksync__engine_for(runner->method)->advance(runner->state, runner->allowance - paid);
    }
}

void ksync__take_turns(ks_runner **runners, size_t count, ks_crew *crew) {
    ks_runner *sorted[KS_METHOD_COUNT];
    for (size_t i = 0; i < count; i++) {
        size_t place = i;
        for (; place && sorted[place - 1]->allowance < runners[i]->allowance; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = runners[i];
    }
    ksync__crew_run(count > 1 ? crew : NULL, claim_turns, &(turns){sorted, count});
}
