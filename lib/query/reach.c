/* Whether a target, or any bad state, is reachable. */
#include "query/run.h"
#include "query/targets.h"
#include "support/options.h"

static bool reach(ks_query *query, ks_targets *targets) {
    ksync_result *result = query->result;
    ks_schedule schedule = ks_schedule_for(query, true, ksync__review_targets, targets);
    ks_kind_outcome outcome = {0};
    bool ok = ksync__add_target_trials(query, &schedule, targets) &&
              ksync__run_schedule(&schedule) &&
              ksync__report_targets(query, &schedule, targets, false, &outcome);
    result->verdict = outcome.verdict;
    result->engine = outcome.engine;
    result->reason = outcome.reason;
    if (ok)
        ksync__tell_progress(&schedule, &result->searched_length, &result->searched_depth);
    ksync__schedule_release(&schedule);
    return ok;
}

static bool reach_target(ks_query *query, const void *argument) {
    const ks_resolved_target *target = argument;
    ks_targets targets = {0};
    bool in_order = true;
    bool ok = !ks_is_conditional(target) || ksync__keeps_channel_order(query, &in_order);
    targets.some_unchecked = !in_order;
    ok = ok &&
         (target->impossible || !in_order || KS_PUSH(&query->budget, &targets.all, *target)) &&
         reach(query, &targets);
    targets.all.count = 0;
    ksync__targets_release(&targets);
    return ok;
}

/* A caller that chooses no queues gets the bad states that release 1.0 calls checkable. */
static bool reach_bad_states(ks_query *query, const void *unused) {
    (void)unused;
    ks_targets targets = {0};
    bool ok = ksync__take_bad_states(query, query->budget.options->queues != KSYNC_QUEUES_DEFAULT,
                                     &targets) &&
              reach(query, &targets) &&
              (!query->result->bad_state_line ||
               KS_ADD_NOTE(query, "the bad state on line %u is the one reached",
                           query->result->bad_state_line));
    ksync__targets_release(&targets);
    return ok;
}

ksync_status ksync_reach_target(const ksync_system *system, const ksync_target *target,
                                const ksync_options *options, ksync_result **result,
                                ksync_error **error) {
    KS_REQUIRE(ks_query_arguments(system && target, result, error));
    if (!target->pairs.count && !target->condition.bytes.count)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "the target names no state to reach");
    ks_resolved_target resolved = {0};
    ksync_status status = ksync__resolve_target(system, target, &resolved, error);
    if (status == KSYNC_OK)
        status = ksync__run_query(system, options, KS_QUERY_TARGET, reach_target, &resolved, result,
                                  error);
    ksync__resolved_release(&resolved);
    return ks_finish(error, status);
}

ksync_status ksync_reach_bad_states(const ksync_system *system, const ksync_options *options,
                                    ksync_result **result, ksync_error **error) {
    KS_REQUIRE(ks_query_arguments(system, result, error));
    if (!system->bad_states.count)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "the model has no bad states");
    return ksync__run_query(system, options, KS_QUERY_BAD_STATES, reach_bad_states, NULL, result,
                            error);
}
