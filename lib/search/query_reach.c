/* Control-state reachability. Groups are independent, so each must reach its part of the target. */
#include "model/resolve.h"
#include "search/query.h"
#include "support/error.h"

static bool is_named(const ks_graph *allowed, uint32_t process) {
    return ks_out_degree(allowed, process) > 0;
}

static bool reach_in_group(ks_query *query, const ks_graph *allowed, uint32_t index,
                           bool *reached) {
    const ks_graph *members = &query->partition.members;
    ks_goal goal = {.kind = KS_GOAL_STATES};
    bool ok = true;
    for (uint32_t i = members->first.at[index]; ok && i < members->first.at[index + 1]; i++) {
        uint32_t process = members->to.at[i];
        if (!is_named(allowed, process))
            continue;
        uint8_t *finish = ksync__open_group(query, index)
                              ? ksync__pin(query, &goal, query->partition.place.at[process])
                              : NULL;
        ok = finish != NULL;
        for (uint32_t j = allowed->first.at[process]; ok && j < allowed->first.at[process + 1]; j++)
            finish[allowed->to.at[j]] = true;
    }
    ok = ok && (!goal.pinned || ksync__pursue(query, &goal, &query->result->script, reached));
    ksync__goal_release(&query->budget, &goal);
    return ok;
}

static bool show(ks_query *query, const ks_graph *allowed) {
    ks_bytes named = {0};
    bool ok = ksync__allocated(query, KS_FILL(NULL, &named, allowed->size, 0)) &&
              ksync__make_witness(query, 1);
    for (uint32_t p = 0; ok && p < allowed->size; p++)
        named.at[p] = is_named(allowed, p);
    ok = ok && ksync__allocated(query, ksync__mark_last_events(query->result->witness, &named) &&
                                           ksync__shorten(query->result->witness));
    KS_RELEASE(NULL, &named);
    if (ok)
        query->result->verdict = KSYNC_VERDICT_YES;
    return ok;
}

/* Sets the verdict to yes if the target is reached. */
static bool try_target(ks_query *query, const ks_graph *allowed) {
    bool reached = true;
    query->result->script.steps.count = 0;
    for (uint32_t i = 0; reached && i < ks_group_count(query); i++)
        if (!reach_in_group(query, allowed, i, &reached))
            return false;
    return !reached || show(query, allowed);
}

static bool conclude(ks_query *query, bool all_checked) {
    ksync_result *result = query->result;
    if (result->verdict == KSYNC_VERDICT_YES)
        return true;
    if (!ksync__check_coverage(query))
        return false;
    if (result->reason == KSYNC_REASON_NONE && !all_checked)
        result->reason = KSYNC_REASON_NOT_CHECKED;
    if (result->reason == KSYNC_REASON_NONE)
        result->verdict = KSYNC_VERDICT_NO;
    return true;
}

static bool reach_target(ks_query *query, const void *allowed) {
    return try_target(query, allowed) && conclude(query, true);
}

static bool reach_bad_states(ks_query *query, const void *unused) {
    (void)unused;
    bool all_checked = true;
    bool ok = true;
    for (uint32_t i = 0;
         ok && query->result->bad_state == KSYNC_NONE && i < query->system->bad_states.count; i++) {
        const ks_bad_state *bad = &query->system->bad_states.at[i];
        all_checked &= ks_is_plain(bad);
        if (!ks_is_plain(bad) || bad->target.impossible)
            continue;
        ks_resolved_target target = {0};
        ok = ksync__allocated(query, ksync__resolve_bad_state(query->system, bad, &target)) &&
             try_target(query, &target.allowed);
        if (query->result->verdict == KSYNC_VERDICT_YES)
            query->result->bad_state = i;
        ksync__resolved_release(&target);
    }
    return ok && conclude(query, all_checked);
}

ksync_status ksync_reach_target(const ksync_system *system, const ksync_target *target,
                                const ksync_options *options, ksync_result **result,
                                ksync_error **error) {
    KS_REQUIRE(ksync__query_arguments(system && target, result, error));
    ks_resolved_target resolved = {0};
    ksync_status status = ksync__resolve_target(system, target, &resolved, error);
    if (status == KSYNC_OK)
        status = ksync__run_query(system, options, reach_target, &resolved.allowed, result, error);
    ksync__resolved_release(&resolved);
    return ks_finish(error, status);
}

ksync_status ksync_reach_bad_states(const ksync_system *system, const ksync_options *options,
                                    ksync_result **result, ksync_error **error) {
    KS_REQUIRE(ksync__query_arguments(system, result, error));
    if (!system->bad_states.count)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "the model has no bad states");
    return ksync__run_query(system, options, reach_bad_states, NULL, result, error);
}
