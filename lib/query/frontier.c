#include "query/frontier.h"

#include "query/faults.h"

enum {
    EFFORT_BEFORE_A_QUERY = 200000000 /* about two seconds */
};

static void read_off(const ks_trial *trial, uint32_t member, ks_frontier_search *search) {
    const ks_wiring *wiring = trial->question.wiring;
    const ks_path *path = ks_path_to(&trial->answer, ks_fault_goal(KSYNC_FAULT_BAD_STATE, member));
    uint32_t process = ks_member(&trial->question, member);
    *search = (ks_frontier_search){KSYNC_VERDICT_YES, .process = process,
                                   wiring->system->processes.at[process].initial};
    for (const ks_step *step = path->at; step < KS_END(path); step++) {
        if (wiring->moves.at[step->move].process != process || step->kind == KS_STEP_PICK)
            continue;
        search->state = ks_wired_transition(wiring, step->move)->target;
        search->moves++;
    }
}

bool ksync__find_frontier(ks_query *query, uint64_t effort, ks_frontier_search *search) {
    ks_faults faults = {1U << KSYNC_FAULT_BAD_STATE, .seeks_frontier = true};
    ks_schedule schedule = ks_schedule_for(query, false, ksync__review_faults, &faults);
    bool ok = ksync__add_fault_trials(&schedule, &faults);
    for (ks_trial *trial = schedule.trials.at; ok && trial < KS_END(&schedule.trials); trial++)
        trial->last_effort = effort < trial->last_effort ? effort : trial->last_effort;
    ok = ok && ksync__run_schedule(&schedule);
    ks_kind_outcome outcome =
        ok ? ksync__outcome_of(&schedule, &faults, KSYNC_FAULT_BAD_STATE) : (ks_kind_outcome){0};
    *search = (ks_frontier_search){outcome.verdict, outcome.reason, KSYNC_NONE};
    for (const ks_trial *trial = schedule.trials.at; ok && trial < KS_END(&schedule.trials);
         trial++)
        for (uint32_t member = 0; member < ks_member_count(&trial->question); member++)
            if (ks_is_found(&trial->answer, ks_fault_goal(KSYNC_FAULT_BAD_STATE, member)))
                read_off(trial, member, search);
    ksync__schedule_release(&schedule);
    return ok;
}

/* Capacities only ever take executions away. */
static bool is_covered(const ks_query *query) {
    const ksync_system *system = query->system;
    return system->is_complete && query->wiring.kind == system->own_queues &&
           (!system->capacities.all.count ||
            (query->result->sizes.count && !ks_capacities_in(query->budget.options)->all.count));
}

bool ksync__mind_frontier(ks_query *query) {
    uint32_t process = ksync__first_with(query->system, KS_FRONTIER);
    ks_frontier_search search = {0};
    if (process == KSYNC_NONE || is_covered(query))
        return true;
    if (query->system->is_cut_short) {
        query->result->is_incomplete = true;
        return KS_ADD_NOTE(query, "the unfolding met a bad state and did not come to an end, so "
                                  "nothing can be proved; mend that fault, or raise the limit on "
                                  "unfolding to let it go on");
    }
    if (!ksync__find_frontier(query, EFFORT_BEFORE_A_QUERY, &search))
        return false;
    query->result->is_incomplete = search.verdict != KSYNC_VERDICT_NO;
    return !query->result->is_incomplete ||
           KS_ADD_NOTE(
               query,
               "'%s' was unfolded for other queues or capacities, and these %s it further, so "
               "nothing can be proved; unfold it for these",
               ks_name(&query->system->process_names, search.verdict ? search.process : process),
               search.verdict ? "take" : "may take");
}

static bool has_gaps(const ksync_system *system) {
    for (const ks_process *p = system->processes.at; p < KS_END(&system->processes); p++)
        if (ks_set_has(&p->having[KS_FRONTIER],
                       ksync__intern_find(&p->states, ks_slice_of(KS_GAP))))
            return true;
    return false;
}

/* The receive into a gap may not be real. Others can tell that by the room, or by the rounds. */
bool ksync__could_mislead(const ks_query *query) {
    ks_query_kind kind = query->result->query;
    bool minds_only_states = kind == KS_QUERY_VERIFY || kind == KS_QUERY_SAFETY ||
                             kind == KS_QUERY_TARGET || kind == KS_QUERY_BAD_STATES;
    return query->result->is_incomplete && (!minds_only_states || query->result->sizes.count) &&
           has_gaps(query->system);
}

void ksync__withdraw_proofs(ksync_result *result) {
    for (ksync_fault kind = 0; kind < KS_FAULT_KINDS; kind++)
        if (result->kinds[kind].verdict != KSYNC_VERDICT_YES && ks_seeks(result, kind) &&
            (result->query == KS_QUERY_VERIFY || result->query == KS_QUERY_SAFETY))
            result->kinds[kind] = (ks_kind_outcome){.reason = KSYNC_REASON_NOT_CHECKED};
    for (ks_queue_size *size = result->sizes.at; size < KS_END(&result->sizes); size++)
        size->peak = size->peak == KSYNC_UNBOUNDED ? size->peak : KSYNC_NONE;
    result->peak = result->peak == KSYNC_UNBOUNDED ? result->peak : KSYNC_NONE;
    ksync_verdict shown = result->query == KS_QUERY_CHECK    ? KSYNC_VERDICT_NO
                          : result->query == KS_QUERY_DEGREE ? KSYNC_VERDICT_NOT_SYNCHRONOUS
                                                             : KSYNC_VERDICT_YES;
    if (result->verdict == shown || result->verdict == KSYNC_VERDICT_UNSAFE)
        return;
    result->verdict = KSYNC_VERDICT_UNKNOWN;
    result->engine = KSYNC_ENGINE_NONE;
    result->reason = result->reason ? result->reason : KSYNC_REASON_NOT_CHECKED;
}
