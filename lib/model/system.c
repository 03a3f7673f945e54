#include "model/system.h"

#include <stdlib.h>

#include "support/error.h"

bool ksync__is_waiting(const ks_process *process, uint32_t state) {
    for (uint32_t i = process->first.at[state]; i < process->first.at[state + 1]; i++)
        if (process->transitions.at[i].action != KSYNC_ACTION_RECEIVE)
            return false;
    return !ks_is_terminal(process, state);
}

bool ksync__accepts(const ks_process *process, uint32_t state, uint32_t sender, uint32_t message) {
    for (uint32_t i = process->first.at[state]; i < process->first.at[state + 1]; i++)
        if (ks_receives(&process->transitions.at[i], sender, message))
            return true;
    return false;
}

bool ksync__silent_graph(ks_budget *budget, const ks_process *process, bool with_sends,
                         ks_graph *graph) {
    ks_arcs arcs = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < process->transitions.count; i++) {
        const ks_transition *move = &process->transitions.at[i];
        if (move->action == KSYNC_ACTION_SILENT ||
            (with_sends && move->action == KSYNC_ACTION_SEND))
            ok = ks_add_arc(budget, &arcs, move->source, move->target);
    }
    ok = ok && ksync__graph_build(budget, graph, ks_state_count(process), &arcs);
    KS_RELEASE(budget, &arcs);
    return ok;
}

void ksync__system_release(ksync_system *system) {
    for (size_t i = 0; i < system->processes.count; i++) {
        ks_process *process = &system->processes.at[i];
        ksync__intern_release(NULL, &process->states);
        KS_RELEASE(NULL, &process->transitions);
        KS_RELEASE(NULL, &process->first);
    }
    for (size_t i = 0; i < system->bad_states.count; i++)
        ksync__target_release(&system->bad_states.at[i].target);
    KS_RELEASE(NULL, &system->processes);
    KS_RELEASE(NULL, &system->bad_states);
    ksync__intern_release(NULL, &system->process_names);
    ksync__intern_release(NULL, &system->messages);
    ksync__intern_release(NULL, &system->notes);
}

void ksync_system_free(ksync_system *system) {
    if (system)
        ksync__system_release(system);
    free(system);
}

static const ks_process *process_at(const ksync_system *system, uint32_t process) {
    return system && process < system->processes.count ? &system->processes.at[process] : NULL;
}

ksync_status ksync_system_process_count(const ksync_system *system, uint32_t *count) {
    KS_REQUIRE(system && count);
    *count = ks_process_count(system);
    return KSYNC_OK;
}

ksync_status ksync_system_process(const ksync_system *system, uint32_t process, const char **name,
                                  uint32_t *initial_state, uint32_t *state_count,
                                  uint32_t *transition_count) {
    const ks_process *found = process_at(system, process);
    KS_REQUIRE(found);
    KS_GIVE(name, ks_name(&system->process_names, process));
    KS_GIVE(initial_state, found->initial);
    KS_GIVE(state_count, ks_state_count(found));
    KS_GIVE(transition_count, (uint32_t)found->transitions.count);
    return KSYNC_OK;
}

ksync_status ksync_system_find_process(const ksync_system *system, const char *name,
                                       uint32_t *process) {
    KS_REQUIRE(system && name && process);
    *process = ksync__intern_find(&system->process_names, ks_slice_of(name));
    return KSYNC_OK;
}

ksync_status ksync_system_state_name(const ksync_system *system, uint32_t process, uint32_t state,
                                     const char **name) {
    const ks_process *found = process_at(system, process);
    KS_REQUIRE(found && state < ks_state_count(found) && name);
    *name = ks_name(&found->states, state);
    return KSYNC_OK;
}

ksync_status ksync_system_find_state(const ksync_system *system, uint32_t process, const char *name,
                                     uint32_t *state) {
    const ks_process *found = process_at(system, process);
    KS_REQUIRE(found && name && state);
    *state = ksync__intern_find(&found->states, ks_slice_of(name));
    return KSYNC_OK;
}

ksync_status ksync_system_transition(const ksync_system *system, uint32_t process,
                                     uint32_t transition, uint32_t *source, ksync_action *action,
                                     uint32_t *peer, const char **message, uint32_t *target) {
    const ks_process *owner = process_at(system, process);
    KS_REQUIRE(owner && transition < owner->transitions.count);
    const ks_transition *found = &owner->transitions.at[transition];
    KS_GIVE(source, found->source);
    KS_GIVE(action, found->action);
    KS_GIVE(peer, found->peer);
    KS_GIVE(message,
            found->message == KSYNC_NONE ? NULL : ks_name(&system->messages, found->message));
    KS_GIVE(target, found->target);
    return KSYNC_OK;
}

ksync_status ksync_system_note_count(const ksync_system *system, uint32_t *count) {
    KS_REQUIRE(system && count);
    *count = ks_intern_count(&system->notes);
    return KSYNC_OK;
}

ksync_status ksync_system_note(const ksync_system *system, uint32_t note, const char **text) {
    KS_REQUIRE(system && note < ks_intern_count(&system->notes) && text);
    *text = ks_name(&system->notes, note);
    return KSYNC_OK;
}

ksync_status ksync_system_bad_state_count(const ksync_system *system, uint32_t *count) {
    KS_REQUIRE(system && count);
    *count = (uint32_t)system->bad_states.count;
    return KSYNC_OK;
}

ksync_status ksync_system_bad_state(const ksync_system *system, uint32_t bad_state,
                                    const ksync_target **target, ksync_bool *checkable,
                                    uint32_t *line) {
    KS_REQUIRE(system && bad_state < system->bad_states.count);
    const ks_bad_state *found = &system->bad_states.at[bad_state];
    KS_GIVE(target, &found->target);
    KS_GIVE(checkable, found->checkable);
    KS_GIVE(line, found->line);
    return KSYNC_OK;
}
