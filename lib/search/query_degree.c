/* The degree, and the test for one k. The worst group decides. */
#include "chart/degree.h"
#include "search/query.h"
#include "support/error.h"

enum {
    MOST_PUMPED_MESSAGES = 1 << 20,
    /* What it takes to order a witness and show it. */
    BYTES_PER_MESSAGE = 200,
    MESSAGES_PER_SECOND = 400000
};

/* The worst thing found so far. Its path is the result's script. */
typedef struct {
    uint64_t size;
    bool has_cycle;
} worst_case;

static bool keep_path(ks_query *query, const ks_indices *path) {
    query->result->script.steps.count = 0;
    return ksync__allocated(query, ksync__script_add(&query->result->script, &query->group, path));
}

/* Degree 1 needs no search for a witness: any first message will do, and a received one reads
 * best. */
static bool keep_first_message(ks_query *query) {
    const ks_group *group = &query->group;
    const ks_script *kept = &query->result->script;
    if (kept->steps.count && kept->steps.at[0].kind == KS_STEP_MATCHED)
        return true;
    uint32_t steps[] = {KS_STEP_NOTHING, KS_STEP_END};
    for (uint32_t p = 0; p < group->size && ks_kind_of_step(steps[0]) != KS_STEP_MATCHED; p++) {
        for (ks_moves sends = ks_sends_of(group, p, group->machines[p].process->initial);
             sends.at < sends.end; sends.at++) {
            uint32_t q = sends.at->peer;
            ks_moves receives = ks_receives_of(
                group, q, q == p ? sends.at->target : group->machines[q].process->initial,
                sends.at->label);
            ks_step_kind kind = receives.at < receives.end ? KS_STEP_MATCHED : KS_STEP_UNMATCHED;
            if (kind < ks_kind_of_step(steps[0]))
                steps[0] = ks_mark_step(ks_make_step(kind, sends.at->label), KSYNC_MARK_OFFENDING);
        }
    }
    return steps[0] == KS_STEP_NOTHING || keep_path(query, &(ks_indices){steps, 2, 2});
}

/* Stops at a cycle, or at a prime above `limit`. */
static bool search_groups(ks_query *query, uint64_t limit, worst_case *worst) {
    bool ok = true;
    for (uint32_t i = 0;
         ok && i < ks_group_count(query) && !worst->has_cycle && worst->size <= limit; i++) {
        if (!ksync__open_group(query, i) || (worst->size == 1 && !keep_first_message(query)))
            return false;
        ks_goal goal = {.kind = KS_GOAL_CYCLE, .known_size = worst->size, .size_limit = limit};
        ks_findings findings;
        ok = ksync__explore(&query->budget, &query->group, &goal, &findings);
        worst->has_cycle = findings.reached;
        if (findings.prime_size)
            worst->size = findings.prime_size;
        if (findings.reached || findings.prime_size)
            ok = keep_path(query, findings.reached ? &findings.path : &findings.prime_path) && ok;
        ksync__findings_release(&findings);
    }
    return ok;
}

/* A repeatable part is taken often enough to pass `k`, if that is within reason. */
static bool show(ks_query *query, worst_case worst, uint64_t k) {
    ksync_result *result = query->result;
    uint64_t size = ksync__script_count(&result->script, KSYNC_MARK_OFFENDING);
    uint64_t loop = ksync__script_count(&result->script, KSYNC_MARK_REPEATABLE);
    uint64_t more = loop && size <= k && k <= MOST_PUMPED_MESSAGES ? (k - size) / loop + 1 : 0;
    if (!ksync__budget_affords(&query->budget, more * loop * BYTES_PER_MESSAGE,
                               (double)(more * loop) / MESSAGES_PER_SECOND))
        more = 0;
    ksync__budget_raise_bound(&query->budget, size + more * loop);
    result->lower_bound = query->budget.lower_bound;
    return ksync__make_witness(query, 1 + more) &&
           ksync__allocated(query, (!worst.has_cycle || ksync__mark_degree(result->witness)) &&
                                       ksync__shorten(result->witness));
}

static bool find_degree(ks_query *query, const void *unused) {
    (void)unused;
    worst_case worst = {.size = 1};
    bool complete = search_groups(query, KS_UNBOUNDED, &worst);
    if (query->budget.status == KSYNC_ERROR_NO_MEMORY || !show(query, worst, 0))
        return false;
    if (complete)
        query->result->verdict = worst.has_cycle              ? KSYNC_VERDICT_NOT_SYNCHRONOUS
                                 : worst.size == KS_UNBOUNDED ? KSYNC_VERDICT_UNBOUNDED
                                                              : KSYNC_VERDICT_FINITE;
    return complete;
}

/* Primes up to k are measured too, for the lower bound that a limit leaves. */
static bool check_bound(ks_query *query, const void *argument) {
    uint64_t k = *(const uint64_t *)argument;
    if (k == KS_UNBOUNDED)
        k--;
    worst_case worst = {.size = 1};
    bool complete = search_groups(query, k, &worst);
    query->result->lower_bound = query->budget.lower_bound;
    if (!complete)
        return false;
    bool holds = !worst.has_cycle && worst.size <= k;
    query->result->verdict = holds ? KSYNC_VERDICT_YES : KSYNC_VERDICT_NO;
    return holds || show(query, worst, k);
}

ksync_status ksync_synchronizability_degree(const ksync_system *system,
                                            const ksync_options *options, ksync_result **result,
                                            ksync_error **error) {
    KS_REQUIRE(ksync__query_arguments(system, result, error));
    return ksync__run_query(system, options, find_degree, NULL, result, error);
}

ksync_status ksync_is_k_synchronizable(const ksync_system *system, uint64_t k,
                                       const ksync_options *options, ksync_result **result,
                                       ksync_error **error) {
    KS_REQUIRE(ksync__query_arguments(system, result, error));
    if (!k)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "k must be at least 1");
    return ksync__run_query(system, options, check_bound, &k, result, error);
}
