/*
 * The three kinds of fault. One group is enough for an unspecified reception. For a deadlock or an
 * orphan message all groups must come to rest, and one of them must do so badly.
 */
#include "search/fault.h"
#include "search/outlook.h"
#include "search/query.h"
#include "support/error.h"

static bool pin_to_halt(ks_query *query, ks_goal *goal, uint32_t p, bool may_hang) {
    ks_budget *budget = &query->budget;
    const ks_machine *machine = &query->group.machines[p];
    uint8_t *finish = ksync__pin(query, goal, p);
    if (!finish || !KS_FILL(budget, &goal->end[p], machine->states.count, 0) ||
        !KS_FILL(budget, &goal->hang[p], machine->states.count, 0))
        return false;
    for (uint32_t s = 0; s < machine->gone; s++) {
        goal->end[p].at[s] = ks_is_terminal(machine->process, s);
        goal->hang[p].at[s] = may_hang && machine->states.at[s].waits;
        finish[s] = goal->end[p].at[s] || goal->hang[p].at[s];
        goal->may_wait |= goal->hang[p].at[s] ? ks_bit(p) : 0;
    }
    if (!ksync__spread_finish(budget, machine, &goal->end[p]) ||
        !ksync__spread_finish(budget, machine, &goal->hang[p]))
        return false;
    goal->drained |= goal->end[p].at[machine->process->initial] ? 0 : ks_bit(p);
    return true;
}

static bool come_to_rest(ks_query *query, uint32_t index, ksync_fault kind, bool badly,
                         ks_script *script, bool *reached) {
    bool deadlock = kind == KSYNC_FAULT_DEADLOCK;
    ks_goal goal = {.kind = KS_GOAL_HALT,
                    .needs_hang = deadlock && badly,
                    .needs_leftover = !deadlock && badly};
    bool ok = ksync__open_group(query, index);
    for (uint32_t p = 0; ok && p < query->group.size; p++)
        ok = pin_to_halt(query, &goal, p, deadlock);
    goal.matched_only = goal.drained == goal.pinned;
    ok = ok && ksync__pursue(query, &goal, script, reached);
    ksync__goal_release(&query->budget, &goal);
    return ok;
}

static bool find_bad_rest(ks_query *query, ksync_fault kind, ks_script *script, bool *found) {
    for (uint32_t i = 0; i < ks_group_count(query); i++) {
        bool at_rest = false;
        if (!*found) {
            if (!come_to_rest(query, i, kind, true, script, found))
                return false;
            if (*found || i + 1 == ks_group_count(query))
                continue;
        }
        if (!come_to_rest(query, i, kind, false, script, &at_rest))
            return false;
        if (!at_rest) {
            *found = false;
            break;
        }
    }
    return true;
}

static bool find_refusal(ks_query *query, ks_script *script, bool *found) {
    ks_goal goal = {.kind = KS_GOAL_REFUSAL};
    for (uint32_t i = 0; !*found && i < ks_group_count(query); i++)
        if (!ksync__open_group(query, i) || !ksync__pursue(query, &goal, script, found))
            return false;
    return true;
}

static bool find_fault(ks_query *query, ksync_fault kind) {
    ksync_result *result = query->result;
    ks_script script = {0};
    bool found = false;
    bool ok = kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION
                  ? find_refusal(query, &script, &found)
                  : find_bad_rest(query, kind, &script, &found);
    if (ok && found) {
        ok = ksync__explain_fault(&query->budget, query->system, kind, &script,
                                  &result->faults[result->fault_count]);
        result->fault_count += ok;
        if (ok)
            result->verdict = KSYNC_VERDICT_UNSAFE;
    }
    ksync__script_release(&script);
    return ok;
}

static bool check_safety(ks_query *query, const void *unused) {
    (void)unused;
    ksync_result *result = query->result;
    for (ksync_fault kind = 0; kind < KS_FAULT_KINDS; kind++)
        if (!find_fault(query, kind))
            return false;
    if (result->fault_count < KS_FAULT_KINDS && !ksync__check_coverage(query))
        return false;
    if (!result->fault_count && result->reason == KSYNC_REASON_NONE)
        result->verdict = KSYNC_VERDICT_SAFE;
    return true;
}

ksync_status ksync_check_safety(const ksync_system *system, const ksync_options *options,
                                ksync_result **result, ksync_error **error) {
    KS_REQUIRE(ksync__query_arguments(system, result, error));
    return ksync__run_query(system, options, check_safety, NULL, result, error);
}
