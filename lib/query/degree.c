/* The degree, and the test for one k. The worst group decides. */
#include "query/run.h"

enum {
    MOST_PUMPED_MESSAGES = 1 << 20,
    /* What it takes to order a witness and show it. */
    BYTES_PER_MESSAGE = 200,
    MESSAGES_PER_SECOND = 400000
};

static bool is_worse(const ks_answer *answer, const ks_answer *than) {
    if (ks_is_found(answer, KS_RS_CYCLE) != ks_is_found(than, KS_RS_CYCLE))
        return ks_is_found(answer, KS_RS_CYCLE);
    return answer->largest_prime > than->largest_prime ||
           (than->prime_path == KSYNC_NONE && answer->largest_prime == than->largest_prime);
}

static const ks_answer *worst_of(const ks_schedule *schedule) {
    const ks_answer *worst = &schedule->trials.at[0].answer;
    for (size_t i = 1; i < schedule->trials.count; i++)
        if (is_worse(&schedule->trials.at[i].answer, worst))
            worst = &schedule->trials.at[i].answer;
    return worst;
}

static void review(ks_schedule *schedule, void *unused) {
    (void)unused;
    for (size_t i = 0, ended = worst_of(schedule)->found; ended && i < schedule->trials.count;
         i++) {
        ksync__set_wanted(&schedule->trials.at[i].answer, KS_RS_CYCLE, false);
        ksync__set_wanted(&schedule->trials.at[i].answer, KS_LARGER_PRIME, false);
    }
}

/* A repeatable part is taken often enough to pass `k`, if that is within reason. */
static bool show(ks_query *query, const ks_answer *worst, uint64_t k) {
    static const ks_path empty;
    ksync_result *result = query->result;
    bool has_cycle = ks_is_found(worst, KS_RS_CYCLE);
    const ks_path *path = has_cycle                         ? ks_path_to(worst, KS_RS_CYCLE)
                          : worst->prime_path == KSYNC_NONE ? &empty
                                                            : &worst->paths.at[worst->prime_path];
    if (!ksync__script_add(&result->script, &query->wiring, path) ||
        !KS_FILL(NULL, &result->witnesses, 1, 0))
        return ks_got_memory(&query->budget, false);
    uint64_t size = ksync__script_count(&result->script, KSYNC_MARK_OFFENDING);
    uint64_t loop = ksync__script_count(&result->script, KSYNC_MARK_REPEATABLE);
    uint64_t weight =
        ksync__script_count(&result->script, KSYNC_MARK_OFFENDING | KSYNC_MARK_REPEATABLE);
    uint64_t more = weight && size <= k && k <= MOST_PUMPED_MESSAGES ? (k - size) / weight + 1 : 0;
    if (!ksync__budget_affords(&query->budget, more * loop * BYTES_PER_MESSAGE,
                               (double)(more * loop) / MESSAGES_PER_SECOND))
        more = 0;
    ksync__budget_raise_bound(&query->budget, size + more * weight);
    ksync_msc *chart = &result->witnesses.at[0].chart;
    return ks_got_memory(&query->budget,
                         ksync__script_chart(&result->script, 1 + more, chart) &&
                             (!has_cycle || ksync_msc_mark_degree(chart) == KSYNC_OK) &&
                             ksync__shorten(chart));
}

static bool conclude(ks_query *query, const ks_schedule *schedule, uint64_t limit) {
    ksync_result *result = query->result;
    const ks_answer *worst = worst_of(schedule);
    for (size_t i = 0; i < schedule->trials.count; i++) {
        const ks_trial *trial = &schedule->trials.at[i];
        if (trial->answer.open)
            result->reason = ksync__why_unsettled(schedule, trial);
        for (uint32_t goal = 0; goal < trial->answer.goals.count; goal++)
            ks_credit(&result->engine, trial->answer.goals.at[goal]);
    }
    if (result->reason)
        result->engine = KSYNC_ENGINE_NONE;
    else if (limit != KS_UNBOUNDED)
        result->verdict = worst->found ? KSYNC_VERDICT_NO : KSYNC_VERDICT_YES;
    else
        result->verdict = worst->found                           ? KSYNC_VERDICT_NOT_SYNCHRONOUS
                          : worst->largest_prime == KS_UNBOUNDED ? KSYNC_VERDICT_UNBOUNDED
                                                                 : KSYNC_VERDICT_FINITE;
    bool ok = (limit != KS_UNBOUNDED && !worst->found) ||
              show(query, worst, limit == KS_UNBOUNDED ? 0 : limit);
    result->lower_bound = query->budget.lower_bound;
    return ok;
}

/* Primes up to the limit are measured too, for the lower bound that is left if time runs out. */
static bool measure(ks_query *query, const void *argument) {
    uint64_t limit = *(const uint64_t *)argument;
    ks_schedule schedule = ks_schedule_for(query, true, review, NULL);
    bool ok = true;
    for (uint32_t group = 0; ok && group < query->groups.members.size; group++) {
        ks_trial *trial = ksync__add_trial(
            &schedule, (ks_question){KS_ASK_DEGREE, .group = group, .degree_limit = limit});
        if ((ok = trial != NULL))
            trial->answer.enough = KS_ANY_GOAL;
    }
    ok = ok && ksync__run_schedule(&schedule) && conclude(query, &schedule, limit);
    ksync__schedule_release(&schedule);
    return ok;
}

ksync_status ksync_synchronizability_degree(const ksync_system *system,
                                            const ksync_options *options, ksync_result **result,
                                            ksync_error **error) {
    KS_REQUIRE(ks_query_arguments(system, result, error));
    return ksync__run_query(system, options, KS_QUERY_DEGREE, measure, &(uint64_t){KS_UNBOUNDED},
                            result, error);
}

ksync_status ksync_is_k_synchronizable(const ksync_system *system, uint64_t k,
                                       const ksync_options *options, ksync_result **result,
                                       ksync_error **error) {
    KS_REQUIRE(ks_query_arguments(system, result, error));
    if (!k)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "k must be at least 1");
    ksync_status status = ksync__run_query(system, options, KS_QUERY_CHECK, measure,
                                           &(uint64_t){k - (k == KS_UNBOUNDED)}, result, error);
    if (status == KSYNC_OK)
        (*result)->k = k;
    return status;
}
