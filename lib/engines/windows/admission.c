#include "engines/windows/admission.h"

#include "engines/windows/conditions.h"

bool ksync__admission_start(const ks_task *task, const ks_scope *scope, ks_admission *admission) {
    const ks_network *network = scope->network;
    bool has_faults = task->question->kind == KS_ASK_FAULTS;
    admission->visited.width = 2;
    if (!KS_FILL(task->budget, &admission->admitted, task->answer->goals.count,
                 has_faults && !ks_is_whole(scope)) ||
        !KS_FILL(task->budget, &admission->heads, network->queues.count, 0))
        return false;
    for (uint32_t p = 0; has_faults && p <= network->processes.count; p++) {
        admission->admitted.at[ks_fault_goal(KSYNC_FAULT_STUCK_PROCESS, p)] = true;
        admission->admitted.at[ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE, p)] = true;
    }
    for (size_t i = 0; has_faults && i < scope->members.count; i++)
        admission->admitted.at[ks_fault_goal(KSYNC_FAULT_BAD_STATE, scope->members.at[i])] = false;
    for (size_t queue = 0; queue < task->answer->peaks.count; queue++)
        admission->admitted.at[queue] = scope->slot_of.at[queue] == KSYNC_NONE;
    return KS_FILL(task->budget, &admission->lengths, scope->queues.count, 0);
}

void ksync__admission_release(ks_budget *budget, ks_admission *admission) {
    KS_RELEASE(budget, &admission->admitted);
    KS_RELEASE_INDICES(budget, &admission->heads, &admission->goals, &admission->lengths);
    ksync__table_release(budget, &admission->visited);
}

static bool admit_faults(const ks_abstraction *a, uint32_t node, ks_admission *admission) {
    const ks_scope *scope = a->scope;
    for (size_t i = 0; i < scope->members.count; i++)
        if (scope->network->states.at[ks_parts_of(a, node)[i]].is_error)
            admission->admitted.at[ks_fault_goal(KSYNC_FAULT_BAD_STATE, scope->members.at[i])] =
                true;
    if (!ks_is_whole(scope))
        return true;
    bool halted = true;
    KS_EACH (i, a->edges_of.at[node])
        halted &= a->edges.at[i].taker == KS_DOUBTFUL_EDGE;
    for (size_t queue = 0; queue < admission->heads.count; queue++)
        admission->heads.at[queue] = ks_shape_in(a, node, queue)->head;
    admission->goals.count = 0;
    bool ok =
        ksync__judge_configuration(&(ks_judge){a->budget, scope->network, ks_parts_of(a, node),
                                               admission->heads.at, &admission->goals},
                                   halted);
    for (size_t i = 0; i < admission->goals.count; i++)
        admission->admitted.at[admission->goals.at[i]] = true;
    return ok;
}

static void admit_lengths(const ks_abstraction *a, uint32_t node, ks_admission *admission) {
    for (size_t slot = 0; slot < a->scope->queues.count; slot++) {
        uint32_t length = ks_length_of(&a->shapes, ks_shape_in(a, node, slot));
        if (length > admission->lengths.at[slot])
            admission->lengths.at[slot] = length;
        admission->admitted.at[a->scope->queues.at[slot]] |= length == KSYNC_UNBOUNDED;
    }
}

static bool has_states_of(const ks_abstraction *a, uint32_t node, uint32_t target) {
    const ks_network *network = a->scope->network;
    KS_EACH (i, network->targets.at[target]) {
        uint32_t member = a->scope->member_of.at[network->demands.at[i].process];
        if (member != KSYNC_NONE &&
            !ks_meets(network, network->demands.at[i], ks_parts_of(a, node)[member]))
            return false;
    }
    return true;
}

bool ksync__admit(const ks_task *task, ks_abstraction *abstraction, uint32_t node,
                  ks_admission *admission) {
    const ks_question *question = task->question;
    if (question->kind == KS_ASK_FAULTS)
        return admit_faults(abstraction, node, admission);
    if (question->kind == KS_ASK_PEAKS) {
        admit_lengths(abstraction, node, admission);
        return true;
    }
    for (uint32_t i = 0; i < question->count; i++) {
        if (admission->admitted.at[i] || !has_states_of(abstraction, node, i))
            continue;
        bool fits = !ks_is_conditional(&question->targets[i]) || !ks_is_whole(abstraction->scope) ||
                    !ks_is_unsettled(task->answer, i);
        ks_match match = {question, &question->targets[i].condition, abstraction, node,
                          &admission->visited};
        if (!fits && !ksync__may_match(&match, &fits))
            return false;
        admission->admitted.at[i] = fits;
    }
    return true;
}

void ksync__rule_out_the_rest(const ks_task *task, const ks_scope *scope,
                              const ks_admission *admission) {
    for (uint32_t goal = 0; goal < admission->admitted.count; goal++) {
        if (admission->admitted.at[goal])
            continue;
        if (task->question->kind == KS_ASK_PEAKS)
            ksync__bound_peak(task->answer, goal,
                              (ks_peak){0, admission->lengths.at[scope->slot_of.at[goal]]});
        else
            ksync__rule_out(task->answer, goal);
    }
}
