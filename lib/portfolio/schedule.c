#include "portfolio/schedule.h"

#include "portfolio/cutoff.h"

/* In units of effort. */
enum {
    LEAST_RISE = 20000, /* of the level, which is what a method has spent over its weight */
    LONGEST_TURN = 8000000,
    LEAST_FOR_THREADS = 200000, /* in a round; less is over sooner than they could start */
    TRIAL_PERIOD = 20000000,    /* that all methods share, before any is preferred */
    BEFORE_EXCHANGES = 1200000,
    EFFORT_PER_NODE = 200,
    AFTER_CUTOFF = 30000000, /* for a proof, once all within the limit on queues was visited */
    SECOND = 100000000
};

/* From this many processes on, there are too many exchanges to try them first. */
enum {
    MANY_PROCESSES = 13
};

/* Of the method that keeps to a limit on queues, since it is the one that is sure to end. */
enum {
    WEIGHT_UNDER_LIMIT = 16
};

ks_trial *ksync__add_trial(ks_schedule *schedule, ks_question question) {
    ks_budget *budget = schedule->budget;
    question.wiring = schedule->wiring;
    question.partition = question.partition ? question.partition : schedule->groups;
    question.features = ksync__features_of(&question);
    if (!KS_PUSH(budget, &schedule->trials,
                 (ks_trial){question, .last_effort = budget->options->effort
                                                         ? budget->options->effort
                                                         : UINT64_MAX}))
        return NULL;
    ks_trial *trial = KS_END(&schedule->trials) - 1;
    ksync__reset_trial(budget, trial);
    return ks_got_memory(budget, ksync__answer_start(&question, &trial->answer)) ? trial : NULL;
}

static bool is_led(const ks_schedule *schedule, const ks_trial *trial) {
    return schedule->exchanges_lead && ks_has(trial->methods, KS_METHOD_EXCHANGES) &&
           !ks_queue_limit_for(&trial->question, schedule->budget->options);
}

/* Once the search over exchanges has ended there, the others get a second more. */
static bool always_ends(const ks_schedule *schedule) {
    return schedule->exchanges_lead && schedule->wiring->kind == KSYNC_QUEUES_MAILBOXES;
}

static uint64_t effort_left(const ks_schedule *schedule, const ks_trial *trial) {
    uint64_t own = trial->effort < trial->last_effort ? trial->last_effort - trial->effort : 0;
    uint64_t shared =
        schedule->effort < schedule->last_effort ? schedule->last_effort - schedule->effort : 0;
    /* Sampling frees its memory as it goes, and would never let that limit end a trial. */
    ks_mask ignored = trial->hit_memory_limit ? ks_bit(KS_METHOD_SAMPLING) : 0;
    if (!trial->answer.open || !(trial->methods & ~ignored) ||
        schedule->budget->status != KSYNC_OK || ks_is_out_of_nodes(schedule->budget))
        return 0;
    return own < shared || is_led(schedule, trial) ? own : shared;
}

static uint32_t weight_of(const ks_schedule *schedule, const ks_trial *trial, ks_method method) {
    if (method == KS_METHOD_BOUNDED &&
        ks_queue_limit_for(&trial->question, schedule->budget->options))
        return WEIGHT_UNDER_LIMIT;
    if (is_led(schedule, trial))
        return ksync__weight_of(method, trial->effort < BEFORE_EXCHANGES &&
                                                ks_member_count(&trial->question) >= MANY_PROCESSES
                                            ? KS_BEFORE_EXCHANGES
                                            : KS_BESIDE_EXCHANGES);
    return ksync__weight_of(method, trial->effort >= TRIAL_PERIOD &&
                                            trial->runners[method].progress == KS_PROMISING
                                        ? KS_LOOKS_SET_TO_END
                                        : KS_USUAL);
}

/* Raises the level, and with it what each method may spend. Gives those that are then behind. */
static ks_mask raise_level(const ks_schedule *schedule, ks_trial *trial) {
    uint32_t heaviest = 1;
    ks_mask behind = 0;
    KS_EACH_BIT (method, trial->methods) {
        uint32_t weight = trial->runners[method].weight = weight_of(schedule, trial, method);
        heaviest = weight > heaviest ? weight : heaviest;
    }
    uint64_t rise = trial->level / 2 > LEAST_RISE ? trial->level / 2 : LEAST_RISE;
    rise = rise < LONGEST_TURN / heaviest ? rise : LONGEST_TURN / heaviest;
    trial->level += rise;
    KS_EACH_BIT (method, trial->methods) {
        ks_runner *runner = &trial->runners[method];
        runner->credit += (int64_t)(rise * runner->weight);
        behind |= runner->credit > 0 ? ks_bit(method) : 0;
    }
    return behind;
}

/* The one that has spent least; or with threads, one that has two thirds of the work, or else all.
 */
static ks_mask next_to_run(const ks_schedule *schedule, const ks_runner *runners, ks_mask behind) {
    uint32_t least = ks_lowest(behind);
    int64_t total = 0;
    KS_EACH_BIT (method, behind) {
        total += runners[method].credit;
        if (runners[method].credit / runners[method].weight >
            runners[least].credit / runners[least].weight)
            least = method;
    }
    if (schedule->crew.size == 1 || total < LEAST_FOR_THREADS)
        return ks_bit(least);
    KS_EACH_BIT (method, behind)
        if (3 * runners[method].credit > 2 * total)
            return ks_bit(method);
    return behind;
}

/* Turns shrink towards a limit on nodes, since not every engine looks at that within one. */
static uint64_t longest_turn(const ks_budget *budget, uint64_t left) {
    uint64_t nodes = budget->options->node_limit - budget->nodes;
    return budget->options->node_limit && nodes < left / EFFORT_PER_NODE ? nodes * EFFORT_PER_NODE
                                                                         : left;
}

/* True if there was work to do. */
static bool run_round(ks_schedule *schedule, ks_trial *trial) {
    if (trial->must_restart)
        ksync__reset_trial(schedule->budget, trial);
    bool was_led = is_led(schedule, trial);
    bool works = effort_left(schedule, trial) &&
                 (trial->runners || ksync__start_runners(schedule->budget, trial, was_led));
    ks_mask behind = works ? raise_level(schedule, trial) : 0;
    for (uint64_t left = 0; (behind &= trial->methods) && (left = effort_left(schedule, trial));) {
        ks_mask methods = next_to_run(schedule, trial->runners, behind);
        uint64_t before = trial->effort;
        ksync__take_turns(&schedule->trials, trial, methods, longest_turn(schedule->budget, left),
                          &schedule->crew,
                          schedule->exchanges_lead ? KS_METHOD_EXCHANGES : KS_METHOD_COUNT);
        schedule->effort += trial->effort - before;
        behind &= ~methods;
    }
    if (was_led && !is_led(schedule, trial) && always_ends(schedule) &&
        trial->effort + SECOND < trial->last_effort)
        trial->last_effort = trial->effort + SECOND;
    if (ks_is_cut_off(&trial->question, &trial->answer, schedule->budget->options) &&
        trial->effort + AFTER_CUTOFF < trial->last_effort)
        trial->last_effort = trial->effort + AFTER_CUTOFF;
    if (!effort_left(schedule, trial))
        ksync__stop_runners(trial);
    return works;
}

bool ksync__run_schedule(ks_schedule *schedule) {
    ks_budget *budget = schedule->budget;
    ksync__crew_start(budget, ksync__budget_threads(budget), &schedule->crew);
    schedule->last_effort = UINT64_MAX;
    for (bool worked = true; worked;) {
        if (schedule->review)
            schedule->review(schedule, schedule->data);
        if (schedule->has_found && schedule->last_effort == UINT64_MAX)
            schedule->last_effort = schedule->effort + schedule->effort_after_finding;
        worked = false;
        for (size_t i = 0; i < schedule->trials.count && ksync__budget_poll(budget); i++)
            worked |= run_round(schedule, &schedule->trials.at[i]);
    }
    for (size_t i = 0; i < schedule->trials.count; i++)
        ksync__stop_runners(&schedule->trials.at[i]);
    ksync__crew_stop(&schedule->crew);
    if (!budget->limit_met && ks_is_out_of_nodes(budget))
        budget->limit_met = KSYNC_REASON_NODE_LIMIT;
    ksync__budget_grant_grace(budget);
    return budget->status == KSYNC_OK;
}

ksync_reason ksync__why_unsettled(const ks_schedule *schedule, const ks_trial *trial) {
    if (schedule->budget->limit_met)
        return schedule->budget->limit_met;
    if (ks_is_cut_off(&trial->question, &trial->answer, schedule->budget->options))
        return KSYNC_REASON_QUEUE_LIMIT;
    if (always_ends(schedule) && trial->answer.not_synchronous)
        return KSYNC_REASON_NOT_SYNCHRONOUS;
    return trial->hit_memory_limit ? KSYNC_REASON_MEMORY_LIMIT : KSYNC_REASON_EFFORT_LIMIT;
}

void ksync__tell_progress(const ks_schedule *schedule, uint32_t *length, uint32_t *depth) {
    bool is_first = true;
    *length = *depth = 0;
    for (const ks_trial *trial = schedule->trials.at; trial < KS_END(&schedule->trials); trial++) {
        const ks_answer *answer = &trial->answer;
        if (!answer->open)
            continue;
        *length = is_first || answer->searched_length < *length ? answer->searched_length : *length;
        *depth = is_first || answer->searched_depth < *depth ? answer->searched_depth : *depth;
        is_first = false;
    }
}

void ksync__schedule_release(ks_schedule *schedule) {
    for (size_t i = 0; i < schedule->trials.count; i++)
        ksync__answer_release(&schedule->trials.at[i].answer);
    KS_FREE(&schedule->trials);
}
