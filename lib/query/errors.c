#include "query/errors.h"

#include "query/faults.h"
#include "query/methods.h"

static void review(ks_schedule *schedule, void *faults) {
    ksync__review_faults(schedule, faults);
}

static void read_off(const ks_trial *trial, uint32_t member, ks_error_search *search) {
    const ks_wiring *wiring = trial->question.wiring;
    const ks_path *path = ks_path_to(&trial->answer, ks_fault_goal(KSYNC_FAULT_BAD_STATE, member));
    uint32_t process = ks_member(&trial->question, member);
    *search = (ks_error_search){KSYNC_VERDICT_YES, .process = process,
                                wiring->system->processes.at[process].initial};
    for (const ks_step *step = path->at; step < KS_END(path); step++) {
        if (wiring->moves.at[step->move].process != process || step->kind == KS_STEP_PICK)
            continue;
        search->state = ks_wired_transition(wiring, step->move)->target;
        search->moves++;
    }
}

static bool look(ks_query *query, const void *argument) {
    ks_error_search *search = *(ks_error_search *const *)argument;
    ks_faults faults = {1U << KSYNC_FAULT_BAD_STATE};
    ks_schedule schedule = {query, .review = review, .data = &faults};
    bool ok = ksync__add_fault_trials(&schedule, &faults) && ksync__run_schedule(&schedule);
    ks_kind_outcome outcome =
        ok ? ksync__outcome_of(&schedule, &faults, KSYNC_FAULT_BAD_STATE) : (ks_kind_outcome){0};
    *search = (ks_error_search){outcome.verdict, outcome.reason};
    for (const ks_trial *trial = schedule.trials.at; ok && trial < KS_END(&schedule.trials);
         trial++)
        for (uint32_t member = 0; member < ks_member_count(&trial->question); member++)
            if (ks_is_found(&trial->answer, ks_fault_goal(KSYNC_FAULT_BAD_STATE, member)))
                read_off(trial, member, search);
    ksync__schedule_release(&schedule);
    return ok;
}

ksync_status ksync__find_error(const ksync_system *system, ksync_options options,
                               ks_error_search *search) {
    ksync_result *result = NULL;
    *search = (ks_error_search){0};
    options.disabled_methods |= 1U << KS_METHOD_EXCHANGES;
    ksync_status status = ksync__run_query(system, &options, KS_QUERY_VERIFY, look,
                                           (const void *)&search, &result, NULL);
    if (result && result->reason && !search->verdict)
        search->reason = result->reason;
    ksync_result_free(result);
    return status;
}
