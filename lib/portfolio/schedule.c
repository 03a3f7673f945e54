#include "portfolio/schedule.h"

#include "support/options.h"

/* In units of effort, of which a second has about 10^8. */
enum {
    FIRST_TURN = 20000,
    LONGEST_TURN = 2000000,
    HEAD_START = 3000000,  /* of the search over exchanges, where it leads */
    EQUAL_SHARE = 1500000, /* to be spent in vain, before a promising search is preferred */
    PREFERENCE = 128,
    BESIDE_EXCHANGES = 32,    /* which leaves all the others about a sixth of what it gets */
    HARD_QUESTION = 30000000, /* spent, after which a promising specialist is favoured */
    FAVOUR = 16,
    BESIDE_FAVOURITE = 8,
    SECOND = 100000000,
    QUICK_FINISH = 2000 /* what a turn counts as if it ends the runner's work */
};

/*
 * Many processes have very many exchanges, and each costs more. So there that search takes only a
 * first look, and the reduced search has a turn before the head start.
 */
enum {
    FIRST_LOOK = 1400000000, /* over the cube of their number: enough for philosophers 6 */
    EARLY_TURN = 1000000     /* enough for ring 64 and commit 40 */
};

/* Most questions are settled sooner than threads could be started. */
enum {
    FIRST_SHARED_ROUND = 2
};

/* Turns that are taken at the same time. */
typedef struct {
    ks_runner *runners[KS_METHOD_COUNT];
    size_t count;
    uint64_t effort;
} heat;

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

static void count_turn(ks_schedule *schedule, ks_trial *trial, ks_runner *runner) {
    ks_lane *lane = &trial->lanes[runner->method];
    size_t open = trial->answer.open;
    ksync__end_turn(runner, &trial->answer);
    uint64_t effort =
        runner->progress == KS_SPENT || !trial->answer.open ? QUICK_FINISH : runner->allowance;
    lane->promising = runner->progress == KS_PROMISING;
    lane->fruitless = trial->answer.open < open ? 0 : lane->fruitless + effort;
    lane->effort += effort;
    trial->effort += effort;
    schedule->effort += effort;
}

/* If several runners hit the memory limit at once, only one need give way. */
static void run_heat(ks_schedule *schedule, ks_trial *trial, heat *turns) {
    ks_method cramped = KS_METHOD_COUNT;
    ksync__take_turns(turns->runners, turns->count, &schedule->crew);
    for (size_t i = 0; i < turns->count; i++) {
        ks_runner *runner = turns->runners[i];
        ks_lane *lane = &trial->lanes[runner->method];
        bool is_cramped = runner->budget.status == KSYNC_ERROR_MEMORY_LIMIT;
        count_turn(schedule, trial, runner);
        if (is_cramped && (cramped == KS_METHOD_COUNT ||
                           ks_memory_of(lane) > ks_memory_of(&trial->lanes[cramped])))
            cramped = runner->method;
        if (!is_cramped && runner->progress == KS_SPENT) {
            ksync__stop_lane(lane);
            lane->retired = true;
        }
    }
    if (cramped != KS_METHOD_COUNT)
        ksync__make_room(&schedule->trials, trial, cramped, schedule->exchanges_lead);
    for (ks_lane *lane = trial->lanes; lane < trial->lanes + KS_METHOD_COUNT; lane++)
        if (lane->runner && lane->runner->budget.status != KSYNC_OK)
            ksync__stop_lane(lane);
    *turns = (heat){0};
}

/* A method that cannot even start must not free the runners that are waiting in the heat. */
static void add_turn(ks_schedule *schedule, ks_trial *trial, ks_method method, uint64_t effort,
                     ks_crew *crew, heat *turns) {
    ks_budget *budget = &schedule->query->budget;
    ks_lane *lane = &trial->lanes[method];
    if ((lane->runner || ksync__start_lane(budget, trial, method)) &&
        ksync__begin_turn(lane->runner, &trial->answer, effort, crew)) {
        turns->runners[turns->count++] = lane->runner;
        turns->effort += effort;
    } else if (budget->status == KSYNC_ERROR_MEMORY_LIMIT) {
        ksync__budget_resume(budget);
        run_heat(schedule, trial, turns);
        ksync__make_room(&schedule->trials, trial, method, schedule->exchanges_lead);
    }
}

static bool is_running(const ks_schedule *schedule, const ks_trial *trial, ks_method method) {
    return !trial->lanes[method].retired &&
           ksync__method_suits(method, schedule->query, &trial->question);
}

/* Sampling frees its memory as it goes, and would never let the memory limit end a trial. */
static void retire_lone_sampling(const ks_schedule *schedule, ks_trial *trial) {
    for (ks_method method = 0; method < KS_METHOD_SAMPLING; method++)
        if (is_running(schedule, trial, method))
            return;
    trial->lanes[KS_METHOD_SAMPLING].retired |= trial->hit_memory_limit;
}

static bool is_led(const ks_schedule *schedule, const ks_trial *trial) {
    return schedule->exchanges_lead && is_running(schedule, trial, KS_METHOD_EXCHANGES);
}

static bool wants_work(const ks_schedule *schedule, const ks_trial *trial) {
    return trial->answer.open && schedule->query->budget.status == KSYNC_OK &&
           trial->effort < trial->last_effort &&
           (schedule->effort < schedule->last_effort || is_led(schedule, trial));
}

/* Reactions and order are for what the others cannot finish. KS_METHOD_COUNT if there is none. */
static ks_method favourite_of(const ks_trial *trial) {
    const ks_lane *lanes = trial->lanes;
    return trial->effort < HARD_QUESTION          ? KS_METHOD_COUNT
           : lanes[KS_METHOD_REACTIONS].promising ? KS_METHOD_REACTIONS
           : lanes[KS_METHOD_ORDER].promising && !lanes[KS_METHOD_REDUCED].promising
               ? KS_METHOD_ORDER
               : KS_METHOD_COUNT;
}

static uint64_t first_look(const ks_trial *trial) {
    uint64_t members = ks_member_count(&trial->question);
    uint64_t effort = members ? FIRST_LOOK / members / members / members + 1 : HEAD_START;
    return effort < HEAD_START ? effort : HEAD_START;
}

static uint64_t share_of(const ks_schedule *schedule, const ks_trial *trial, ks_method method,
                         uint64_t turn) {
    const ks_lane *lane = &trial->lanes[method];
    if (!is_running(schedule, trial, method))
        return 0;
    uint64_t early = schedule->round ? HEAD_START : first_look(trial);
    if (method == KS_METHOD_EXCHANGES && schedule->exchanges_lead)
        return lane->effort < HEAD_START ? early : 2 * turn;
    if (method == KS_METHOD_REDUCED && early < HEAD_START && is_led(schedule, trial))
        return EARLY_TURN;
    turn *= ksync__method_weight(method, &trial->question, schedule->round);
    if (is_led(schedule, trial))
        return turn / BESIDE_EXCHANGES;
    if (method == favourite_of(trial))
        return FAVOUR * turn;
    if (favourite_of(trial) != KS_METHOD_COUNT && method != KS_METHOD_REDUCED)
        turn /= BESIDE_FAVOURITE;
    if (method == KS_METHOD_REDUCED)
        return lane->promising ? turn : turn / 2;
    if (lane->effort && !lane->fruitless)
        return 2 * turn;
    return trial->lanes[KS_METHOD_REDUCED].promising && lane->fruitless > EQUAL_SHARE
               ? turn / PREFERENCE
               : turn;
}

/* Favoured reactions take all threads for their turn, so the others share the rest of the round. */
static bool has_most_of_the_round(const ks_schedule *schedule, const ks_trial *trial,
                                  ks_method method, uint64_t turn) {
    uint64_t others = 0;
    for (ks_method other = 0; other < KS_METHOD_COUNT; other++)
        others += other == method || (other == KS_METHOD_REACTIONS && other == favourite_of(trial))
                      ? 0
                      : share_of(schedule, trial, other, turn);
    return share_of(schedule, trial, method, turn) > 2 * others;
}

static uint64_t effort_left(const ks_schedule *schedule, const ks_trial *trial) {
    uint64_t own = trial->last_effort - trial->effort;
    uint64_t shared = schedule->last_effort - schedule->effort;
    return !wants_work(schedule, trial)              ? 0
           : own < shared || is_led(schedule, trial) ? own
                                                     : shared;
}

static void allow_a_second_more(const ks_schedule *schedule, ks_trial *trial) {
    if (trial->lanes[KS_METHOD_EXCHANGES].retired && schedule->exchanges_lead &&
        trial->question.wiring->kind == KSYNC_QUEUES_MAILBOXES &&
        trial->effort + SECOND < trial->last_effort)
        trial->last_effort = trial->effort + SECOND;
}

/* True if any method is still running. */
static bool run_trial(ks_schedule *schedule, ks_trial *trial, uint64_t turn) {
    bool worked = false;
    heat turns = {0};
    for (ks_method method = 0; trial->must_restart && method < KS_METHOD_COUNT; method++) {
        ksync__stop_lane(&trial->lanes[method]);
        trial->lanes[method] = (ks_lane){0};
    }
    trial->must_restart = false;
    retire_lone_sampling(schedule, trial);
    for (ks_method method = 0; method < KS_METHOD_COUNT && wants_work(schedule, trial); method++) {
        /* The search over exchanges keeps the threads that it starts with. */
        bool leads = schedule->crew.size > 1 &&
                     ((method == KS_METHOD_EXCHANGES && schedule->exchanges_lead) ||
                      has_most_of_the_round(schedule, trial, method, turn));
        if (leads)
            run_heat(schedule, trial, &turns);
        uint64_t left = effort_left(schedule, trial);
        if (left <= turns.effort || !is_running(schedule, trial, method))
            continue;
        uint64_t share = share_of(schedule, trial, method, turn);
        share = share < left - turns.effort ? share : left - turns.effort;
        if (share)
            add_turn(schedule, trial, method, share, leads ? &schedule->crew : NULL, &turns);
        if (leads || schedule->crew.size == 1 || schedule->round < FIRST_SHARED_ROUND)
            run_heat(schedule, trial, &turns);
        worked = true;
    }
    run_heat(schedule, trial, &turns);
    allow_a_second_more(schedule, trial);
    if (!wants_work(schedule, trial))
        ksync__stop_trial(&schedule->query->budget, trial);
    return worked;
}

bool ksync__run_schedule(ks_schedule *schedule) {
    ks_budget *budget = &schedule->query->budget;
    ksync__crew_start(budget, ksync__budget_threads(budget), &schedule->crew);
    schedule->last_effort = UINT64_MAX;
    if (schedule->review)
        schedule->review(schedule, schedule->data);
    for (uint64_t turn = FIRST_TURN, worked = true; worked;
         turn = turn < LONGEST_TURN ? 2 * turn : turn) {
        worked = false;
        for (size_t i = 0; i < schedule->trials.count && ksync__budget_poll(budget); i++)
            worked |= run_trial(schedule, &schedule->trials.at[i], turn);
        schedule->round++;
        if (schedule->review)
            schedule->review(schedule, schedule->data);
        if (schedule->has_found && schedule->last_effort == UINT64_MAX)
            schedule->last_effort = schedule->effort + schedule->effort_after_finding;
    }
    for (size_t i = 0; i < schedule->trials.count; i++)
        ksync__stop_trial(budget, &schedule->trials.at[i]);
    ksync__crew_stop(&schedule->crew);
    if (budget->status != KSYNC_OK)
        schedule->query->stop = ksync__reason_for(budget->status);
    ksync__budget_grant_grace(budget);
    return budget->status == KSYNC_OK;
}

ksync_reason ksync__why_unsettled(const ks_schedule *schedule, const ks_trial *trial) {
    bool old_question =
        schedule->exchanges_lead && trial->question.wiring->kind == KSYNC_QUEUES_MAILBOXES;
    return schedule->query->stop                           ? schedule->query->stop
           : old_question && trial->answer.not_synchronous ? KSYNC_REASON_NOT_SYNCHRONOUS
           : trial->hit_memory_limit                       ? KSYNC_REASON_MEMORY_LIMIT
                                                           : KSYNC_REASON_EFFORT_LIMIT;
}

void ksync__note_progress(const ks_schedule *schedule) {
    uint32_t length = UINT32_MAX;
    uint32_t depth = UINT32_MAX;
    for (size_t i = 0; i < schedule->trials.count; i++) {
        const ks_answer *answer = &schedule->trials.at[i].answer;
        length =
            answer->open && answer->searched_length < length ? answer->searched_length : length;
        depth = answer->open && answer->searched_depth < depth ? answer->searched_depth : depth;
    }
    schedule->query->result->searched_length = length == UINT32_MAX ? 0 : length;
    schedule->query->result->searched_depth = depth == UINT32_MAX ? 0 : depth;
}

void ksync__schedule_release(ks_schedule *schedule) {
    for (size_t i = 0; i < schedule->trials.count; i++)
        ksync__answer_release(&schedule->trials.at[i].answer);
    KS_RELEASE(&schedule->query->budget, &schedule->trials);
}
