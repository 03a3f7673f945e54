#include "query/schedule.h"

#include "model/network/compile.h"
#include "support/options.h"

/* In units of effort, of which a second has about 10^8. */
enum {
    FIRST_TURN = 20000,
    LONGEST_TURN = 2000000,
    HEAD_START = 3000000,  /* of the search over exchanges, where it leads */
    EQUAL_SHARE = 1500000, /* to be spent in vain, before a promising search is preferred */
    PREFERENCE = 128,
    BESIDE_EXCHANGES = 32, /* which leaves all the others about a sixth of what it gets */
    SECOND = 100000000,
    QUICK_FINISH = 2000 /* what a turn counts as if it ends the runner's work */
};

ks_trial *ksync__add_trial(ks_schedule *schedule, ks_question question) {
    ks_query *query = schedule->query;
    question.wiring = &query->wiring;
    if (!KS_PUSH(&query->budget, &schedule->trials,
                 (ks_trial){question, .last_effort = UINT64_MAX}))
        return NULL;
    ks_trial *trial = &schedule->trials.at[schedule->trials.count - 1];
    if (query->budget.options->effort)
        trial->last_effort = query->budget.options->effort;
    return ksync__allocated(query, ksync__answer_start(&question, &trial->answer)) ? trial : NULL;
}

void ksync__want(ks_trial *trial, uint32_t goal, bool wanted) {
    trial->must_restart |= wanted && trial->answer.goals.at[goal].standing == KS_OPTIONAL;
    ksync__set_wanted(&trial->answer, goal, wanted);
}

static void stop_runner(ks_budget *budget, ks_trial *trial, ks_method method) {
    ks_runner *runner = &trial->runners[method];
    const ks_engine *engine = ksync__engine_for(method);
    if (runner->state)
        engine->release(runner->state);
    ksync__deallocate(budget, runner->state, engine->size);
    runner->state = NULL;
    runner->memory = 0;
    runner->promising = false;
}

static void stop_trial(ks_budget *budget, ks_trial *trial) {
    for (ks_method method = 0; method < KS_METHOD_COUNT; method++)
        stop_runner(budget, trial, method);
    ksync__network_free(budget, trial->network);
    trial->question.network = trial->network = NULL;
}

/* The runner that hit the limit starts again. The largest one, which may be that, gives way. */
static void make_room(ks_schedule *schedule, ks_trial *trial, ks_method method) {
    ks_budget *budget = &schedule->query->budget;
    ks_trial *largest = trial;
    ks_method victim = method;
    uint64_t most =
        trial->runners[method].memory / (method == KS_METHOD_EXCHANGES ? UINT32_MAX : 1);
    for (ks_trial *other = schedule->trials.at;
         other < schedule->trials.at + schedule->trials.count; other++) {
        for (ks_method m = 0; m < KS_METHOD_COUNT; m++) {
            if ((other != trial || m != method) && other->runners[m].memory > most &&
                !(m == KS_METHOD_EXCHANGES && schedule->exchanges_lead && method != m)) {
                most = other->runners[m].memory;
                largest = other;
                victim = m;
            }
        }
    }
    stop_runner(budget, trial, method);
    stop_runner(budget, largest, victim);
    largest->runners[victim].retired = largest->hit_memory_limit = true;
    ksync__budget_resume(budget);
}

static bool start_runner(ks_budget *budget, ks_trial *trial, ks_method method) {
    void **state = &trial->runners[method].state;
    if (method != KS_METHOD_EXCHANGES && !trial->network &&
        !(trial->question.network = trial->network =
              ksync__compile_network(budget, &trial->question)))
        return false;
    *state = ksync__allocate_zeroed(budget, ksync__engine_for(method)->size);
    if (*state)
        *(ks_task *)*state =
            (ks_task){budget, &trial->question, &trial->answer, ksync__way_of(method)};
    return *state != NULL;
}

static void give_turn(ks_schedule *schedule, ks_trial *trial, ks_method method, uint64_t effort) {
    ks_budget *budget = &schedule->query->budget;
    ks_runner *runner = &trial->runners[method];
    const ks_engine *engine = ksync__engine_for(method);
    ks_progress progress = KS_SPENT;
    size_t open = trial->answer.open;
    if (runner->state || start_runner(budget, trial, method)) {
        uint64_t memory = budget->memory;
        trial->answer.engine = engine->name;
        progress = engine->advance(runner->state, effort);
        runner->memory += budget->memory - memory;
    }
    if (progress == KS_SPENT || !trial->answer.open)
        effort = QUICK_FINISH;
    runner->promising = progress == KS_PROMISING;
    runner->fruitless = trial->answer.open < open ? 0 : runner->fruitless + effort;
    runner->effort += effort;
    trial->effort += effort;
    schedule->effort += effort;
    if (budget->status == KSYNC_ERROR_MEMORY_LIMIT) {
        make_room(schedule, trial, method);
    } else if (progress == KS_SPENT) {
        stop_runner(budget, trial, method);
        runner->retired = true;
    }
    if (runner->retired && method == KS_METHOD_EXCHANGES && schedule->exchanges_lead &&
        trial->question.wiring->kind == KSYNC_QUEUES_MAILBOXES &&
        trial->effort + SECOND < trial->last_effort)
        trial->last_effort = trial->effort + SECOND;
}

static bool is_running(const ks_schedule *schedule, const ks_trial *trial, ks_method method) {
    return !trial->runners[method].retired &&
           ksync__method_suits(method, schedule->query, &trial->question);
}

/* Sampling frees its memory as it goes, and would never let the memory limit end a trial. */
static void retire_lone_sampling(const ks_schedule *schedule, ks_trial *trial) {
    for (ks_method method = 0; method < KS_METHOD_SAMPLING; method++)
        if (is_running(schedule, trial, method))
            return;
    trial->runners[KS_METHOD_SAMPLING].retired |= trial->hit_memory_limit;
}

static bool is_led(const ks_schedule *schedule, const ks_trial *trial) {
    return schedule->exchanges_lead && is_running(schedule, trial, KS_METHOD_EXCHANGES);
}

static bool wants_work(const ks_schedule *schedule, const ks_trial *trial) {
    return trial->answer.open && schedule->query->budget.status == KSYNC_OK &&
           trial->effort < trial->last_effort &&
           (schedule->effort < schedule->last_effort || is_led(schedule, trial));
}

static uint64_t share_of(const ks_schedule *schedule, const ks_trial *trial, ks_method method,
                         uint64_t turn) {
    const ks_runner *runner = &trial->runners[method];
    if (method == KS_METHOD_EXCHANGES && schedule->exchanges_lead)
        return runner->effort ? 2 * turn * schedule->threads : HEAD_START;
    turn *= ksync__method_weight(method, &trial->question, schedule->round);
    if (is_led(schedule, trial))
        return turn / BESIDE_EXCHANGES;
    if (method == KS_METHOD_REDUCED)
        return runner->promising ? turn * schedule->threads : runner->effort ? turn / 2 : turn;
    return trial->runners[KS_METHOD_REDUCED].promising && runner->fruitless > EQUAL_SHARE
               ? turn / PREFERENCE
               : turn;
}

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* True if any runner had a turn. */
static bool run_trial(ks_schedule *schedule, ks_trial *trial, uint64_t turn) {
    bool worked = false;
    for (ks_method method = 0; trial->must_restart && method < KS_METHOD_COUNT; method++) {
        stop_runner(&schedule->query->budget, trial, method);
        trial->runners[method] = (ks_runner){0};
    }
    trial->must_restart = false;
    retire_lone_sampling(schedule, trial);
    for (ks_method method = 0; method < KS_METHOD_COUNT && wants_work(schedule, trial); method++) {
        if (!is_running(schedule, trial, method))
            continue;
        uint64_t share = share_of(schedule, trial, method, turn);
        share = least(share, trial->last_effort - trial->effort);
        if (!is_led(schedule, trial))
            share = least(share, schedule->last_effort - schedule->effort);
        if (share)
            give_turn(schedule, trial, method, share);
        worked = true;
    }
    if (!wants_work(schedule, trial))
        stop_trial(&schedule->query->budget, trial);
    return worked;
}

bool ksync__run_schedule(ks_schedule *schedule) {
    ks_budget *budget = &schedule->query->budget;
    schedule->last_effort = UINT64_MAX;
    schedule->threads = ksync__budget_threads(budget);
    schedule->review(schedule, schedule->data);
    for (uint64_t turn = FIRST_TURN, worked = true; worked;
         turn = turn < LONGEST_TURN ? 2 * turn : turn) {
        worked = false;
        for (size_t i = 0; i < schedule->trials.count && ksync__budget_poll(budget); i++)
            worked |= run_trial(schedule, &schedule->trials.at[i], turn);
        schedule->round++;
        schedule->review(schedule, schedule->data);
        if (schedule->has_found && schedule->last_effort == UINT64_MAX)
            schedule->last_effort = schedule->effort + schedule->effort_after_finding;
    }
    for (size_t i = 0; i < schedule->trials.count; i++)
        stop_trial(budget, &schedule->trials.at[i]);
    schedule->stop = ksync__reason_for(budget->status);
    ksync__budget_grant_grace(budget);
    return budget->status == KSYNC_OK;
}

ksync_reason ksync__why_unsettled(const ks_schedule *schedule, const ks_trial *trial) {
    bool old_question =
        schedule->exchanges_lead && trial->question.wiring->kind == KSYNC_QUEUES_MAILBOXES;
    return schedule->stop                                  ? schedule->stop
           : old_question && trial->answer.not_synchronous ? KSYNC_REASON_NOT_SYNCHRONOUS
           : trial->hit_memory_limit                       ? KSYNC_REASON_MEMORY_LIMIT
                                                           : KSYNC_REASON_EFFORT_LIMIT;
}

uint32_t ksync__searched_length(const ks_schedule *schedule) {
    uint32_t length = UINT32_MAX;
    for (size_t i = 0; i < schedule->trials.count; i++) {
        const ks_answer *answer = &schedule->trials.at[i].answer;
        if (answer->open && answer->searched_length < length)
            length = answer->searched_length;
    }
    return length == UINT32_MAX ? 0 : length;
}

void ksync__schedule_release(ks_schedule *schedule) {
    for (size_t i = 0; i < schedule->trials.count; i++)
        ksync__answer_release(&schedule->trials.at[i].answer);
    KS_RELEASE(&schedule->query->budget, &schedule->trials);
}
