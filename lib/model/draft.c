#include "model/draft.h"

#include "model/slips.h"

ksync_status ksync__draft_process(ksync_system *draft, ks_slice name, ks_place place,
                                  ksync_error **error) {
    uint32_t known = ksync__intern_find(&draft->process_names, name);
    if (known != KSYNC_NONE)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "duplicate process '%s'",
                       ks_name(&draft->process_names, known));
    if (ks_process_count(draft) == KS_MAX_PROCESSES)
        return KS_FAIL(error, KSYNC_ERROR_TOO_LARGE, "too many processes: the limit is %d",
                       KS_MAX_PROCESSES);
    if (!KS_PUSH(draft->budget, &draft->processes, (ks_process){.place = place}))
        return ks_outcome(draft->budget, false);
    if (ksync__intern_add(draft->budget, &draft->process_names, name) == KSYNC_NONE) {
        draft->processes.count--;
        return ks_outcome(draft->budget, false);
    }
    return KSYNC_OK;
}

ksync_status ksync__draft_state(ksync_system *draft, uint32_t process, ks_slice name,
                                uint32_t *state, ksync_error **error) {
    ks_intern *states = &draft->processes.at[process].states;
    if (ks_intern_count(states) == KS_MAX_STATES && ksync__intern_find(states, name) == KSYNC_NONE)
        return KS_FAIL(error, KSYNC_ERROR_TOO_LARGE,
                       "process '%s' has too many states: the limit is %d",
                       ks_name(&draft->process_names, process), KS_MAX_STATES);
    *state = ksync__intern_add(draft->budget, states, name);
    return ks_outcome(draft->budget, *state != KSYNC_NONE);
}

bool ksync__draft_state_line(ks_budget *budget, ks_process *process, uint32_t state,
                             uint32_t line) {
    while (process->state_lines.count <= state)
        if (!KS_PUSH(budget, &process->state_lines, line))
            return false;
    return true;
}

bool ksync__draft_variable(ks_budget *budget, ks_process *process, ks_slice name, uint32_t state) {
    uint32_t variable = ksync__intern_add(budget, &process->variables, name);
    return variable != KSYNC_NONE && ks_add_arc(budget, &process->bindings, variable, state);
}

ksync_status ksync__draft_transition(ksync_system *draft, uint32_t process,
                                     ks_transition transition, ks_slice message,
                                     ksync_error **error) {
    if (draft->transition_count == KS_MAX_TRANSITIONS)
        return KS_FAIL(error, KSYNC_ERROR_TOO_LARGE, "too many transitions: the limit is %d",
                       KS_MAX_TRANSITIONS);
    if (transition.action == KSYNC_ACTION_SILENT) {
        transition.peer = transition.message = KSYNC_NONE;
    } else {
        transition.message = ksync__intern_add(draft->budget, &draft->messages, message);
        if (transition.message == KSYNC_NONE)
            return ks_outcome(draft->budget, false);
    }
    if (!KS_PUSH(draft->budget, &draft->processes.at[process].transitions, transition))
        return ks_outcome(draft->budget, false);
    draft->transition_count++;
    return KSYNC_OK;
}

bool ksync__moves_by_source(ks_budget *budget, const ks_process *process, ks_graph *moves) {
    ks_arcs arcs = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < process->transitions.count; i++)
        ok = ks_add_arc(budget, &arcs, process->transitions.at[i].source, i);
    ok = ok && ksync__graph_build(budget, moves, ks_state_count(process), &arcs);
    KS_FREE(&arcs);
    return ok;
}

static bool seal_process(ks_budget *budget, ks_process *process) {
    size_t count = process->transitions.count;
    ks_graph by_source = {0};
    KS_VECTOR(ks_transition) unsorted = {0};
    bool ok = KS_APPEND(budget, &unsorted, process->transitions.at, count) &&
              ksync__moves_by_source(budget, process, &by_source);
    for (size_t i = 0; ok && i < count; i++)
        process->transitions.at[i] = unsorted.at[by_source.to.at[i]];
    KS_FREE(&process->first);
    process->first = by_source.first;
    for (ks_trait trait = 0; trait < KS_TRAIT_COUNT; trait++)
        ksync__indices_make_set(&process->having[trait]);
    KS_FREE(&by_source.to);
    KS_FREE(&unsorted);
    return ok;
}

bool ksync__list_errors(ksync_system *system) {
    while (system->bad_states.count &&
           system->bad_states.at[system->bad_states.count - 1].is_errors) {
        ks_bad_state *last = &system->bad_states.at[--system->bad_states.count];
        ksync__target_release(&last->target);
        ksync__text_release(&last->condition);
    }
    for (uint32_t p = 0; p < ks_process_count(system); p++) {
        const ks_process *process = &system->processes.at[p];
        const ks_indices *errors = &process->having[KS_ERROR];
        if (errors->count && !KS_PUSH(NULL, &system->bad_states, (ks_bad_state){.is_errors = true}))
            return false;
        for (size_t i = 0; i < errors->count; i++)
            if (!ksync__target_add(&system->bad_states.at[system->bad_states.count - 1].target,
                                   ks_intern_slice(&system->process_names, p),
                                   ks_intern_slice(&process->states, errors->at[i])))
                return false;
    }
    return true;
}

bool ksync__index_draft(ksync_system *draft) {
    ks_budget *budget = draft->budget;
    draft->budget = NULL;
    for (size_t i = 0; i < draft->processes.count; i++)
        if (!ks_tick(budget, i) || !seal_process(budget, &draft->processes.at[i]))
            return false;
    ksync__indices_make_set(&draft->lossy);
    return true;
}

bool ksync__draft_seal(ksync_system *draft) {
    ks_budget *budget = draft->budget;
    return ksync__index_draft(draft) && ksync__list_errors(draft) &&
           ksync__find_slips(budget, draft);
}
