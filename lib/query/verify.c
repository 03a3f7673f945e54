/* The two queries for faults: safety, for the three ways to halt badly, and verify, for all. */
#include "query/verify.h"

#include "query/following.h"
#include "query/listing.h"
#include "query/network/verify.h"
#include "query/run.h"
#include "query/targets.h"
#include "query/vacuity.h"

/* The effort for further kinds once there is a fault: about 1 ms and 25 ms. */
enum {
    SAFETY_AFTER_FAULT = 100000,
    VERIFY_AFTER_FAULT = 2500000
};

typedef struct {
    ks_faults faults;
    ks_targets bad_states;
} inquiry;

static void review(ks_schedule *schedule, void *data) {
    inquiry *asked = data;
    ksync__review_faults(schedule, &asked->faults);
    ksync__review_targets(schedule, &asked->bad_states);
}

/* Bad states and error states are one kind. */
static ks_kind_outcome either(ks_kind_outcome a, ks_kind_outcome b) {
    if (a.verdict == KSYNC_VERDICT_YES || b.verdict == KSYNC_VERDICT_YES)
        return a.verdict == KSYNC_VERDICT_YES ? a : b;
    return a.verdict == KSYNC_VERDICT_UNKNOWN || (b.verdict && a.engine > b.engine) ? a : b;
}

/* A kind that was found counts as such only if there was time to show it. */
static void conclude(ksync_result *result, const ks_schedule *schedule, const ks_faults *faults) {
    bool listed[KS_REPORTED_KINDS] = {0};
    for (size_t i = 0; i < result->faults.count; i++)
        listed[result->faults.at[i].kind] = true;
    for (ksync_fault kind = 0; kind < KS_FAULT_KINDS; kind++) {
        if (!ks_asks_for(faults, kind))
            continue;
        ks_kind_outcome outcome = ksync__outcome_of(schedule, faults, kind);
        result->kinds[kind] =
            kind == KSYNC_FAULT_BAD_STATE ? either(outcome, result->kinds[kind]) : outcome;
        if (result->kinds[kind].verdict == KSYNC_VERDICT_YES && !listed[kind])
            result->kinds[kind] =
                (ks_kind_outcome){.reason = ks_reason_for(schedule->budget->status)};
    }
    for (size_t kind = KS_REPORTED_KINDS; kind--;) {
        if (result->kinds[kind].reason && kind != KSYNC_FAULT_OFF_PROTOCOL)
            result->reason = result->kinds[kind].reason;
        if (result->kinds[kind].engine > result->engine && (listed[kind] || !result->faults.count))
            result->engine = result->kinds[kind].engine;
    }
    if (result->is_incomplete && !result->reason)
        result->reason = KSYNC_REASON_NOT_CHECKED;
    ksync__tell_progress(schedule, &result->searched_length, &result->searched_depth);
    result->verdict = result->faults.count ? KSYNC_VERDICT_UNSAFE
                      : result->reason     ? KSYNC_VERDICT_UNKNOWN
                                           : KSYNC_VERDICT_SAFE;
    if (result->verdict == KSYNC_VERDICT_UNKNOWN)
        result->engine = KSYNC_ENGINE_NONE;
}

bool ksync__look_for_faults(ks_query *query, uint64_t effort_after_finding) {
    ksync_result *result = query->result;
    bool all = result->query != KS_QUERY_SAFETY;
    inquiry asked = {{.per_process = all}};
    ks_schedule schedule = ks_schedule_for(query, !all, review, &asked);
    schedule.effort_after_finding = effort_after_finding;
    schedule.has_found = result->faults.count > 0;
    for (ksync_fault kind = 0; kind < KS_FAULT_KINDS; kind++)
        asked.faults.kinds |=
            (uint32_t)(ks_seeks(result, kind) || (all && kind == KSYNC_FAULT_BAD_STATE)) << kind;
    /* The frontier looks like an end, so any other fault might not be real. */
    if (result->is_incomplete)
        asked.faults.kinds &= 1U << KSYNC_FAULT_BAD_STATE;
    bool ran = ksync__add_fault_trials(&schedule, &asked.faults) &&
               (!all || ksync__take_bad_states(query, true, &asked.bad_states)) &&
               ksync__add_target_trials(query, &schedule, &asked.bad_states) &&
               ksync__run_schedule(&schedule);
    bool ok = ran && ksync__list_faults(query, &schedule, &asked.faults) &&
              (!all || ksync__report_targets(query, &schedule, &asked.bad_states, true,
                                             &result->kinds[KSYNC_FAULT_BAD_STATE]));
    if (ran)
        conclude(result, &schedule, &asked.faults);
    ok = ok && (result->verdict != KSYNC_VERDICT_SAFE || ksync__warn_if_vacuous(query, &schedule));
    if (!ok && result->verdict == KSYNC_VERDICT_SAFE)
        result->verdict = KSYNC_VERDICT_UNKNOWN;
    ksync__schedule_release(&schedule);
    ksync__targets_release(&asked.bad_states);
    return ok;
}

static bool verify(ks_query *query, const void *unused) {
    (void)unused;
    ksync_result *result = query->result;
    bool all = result->query == KS_QUERY_VERIFY;
    bool ok = !ks_seeks(result, KSYNC_FAULT_OFF_PROTOCOL) || ksync__check_protocols(query);
    result->verdict = result->faults.count ? KSYNC_VERDICT_UNSAFE : KSYNC_VERDICT_UNKNOWN;
    return ok && ksync__look_for_faults(query, all ? VERIFY_AFTER_FAULT : SAFETY_AFTER_FAULT) &&
           (result->verdict != KSYNC_VERDICT_SAFE || result->sizes.count ||
            KS_ADD_NOTE(query, "this assumes queues that never fill; 'ksync capacity' tells "
                               "how large they must be")) &&
           (all || KS_ADD_NOTE(query, "'safety' does not look for stuck processes or unread "
                                      "messages; 'ksync verify' does"));
}

ksync_status ksync_check_safety(const ksync_system *system, const ksync_options *options,
                                ksync_result **result, ksync_error **error) {
    KS_REQUIRE(ks_query_arguments(system, result, error));
    return ksync__run_query(system, options, KS_QUERY_SAFETY, verify, NULL, result, error);
}

ksync_status ksync_verify(const ksync_system *system, const ksync_options *options,
                          ksync_result **result, ksync_error **error) {
    KS_REQUIRE(ks_query_arguments(system, result, error));
    if (options && options->network)
        return ksync__verify_on_network(system, options, result, error);
    return ksync__run_query(system, options, KS_QUERY_VERIFY, verify, NULL, result, error);
}
