/* The public view of a system. */
#include "model/system.h"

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
    uint32_t variable = ksync__intern_find(&found->variables, ks_slice_of(name));
    for (size_t i = 0; *state == KSYNC_NONE && i < found->bindings.count; i++)
        if (found->bindings.at[i].from == variable)
            *state = found->bindings.at[i].to;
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
    KS_GIVE(checkable, ks_is_plain(found));
    KS_GIVE(line, found->line);
    return KSYNC_OK;
}

ksync_status ksync_system_bad_state_condition(const ksync_system *system, uint32_t bad_state,
                                              const char **condition, ksync_bool *checkable) {
    KS_REQUIRE(system && bad_state < system->bad_states.count);
    const ks_bad_state *found = &system->bad_states.at[bad_state];
    KS_GIVE(condition, found->condition.bytes.count ? found->condition.bytes.at : NULL);
    KS_GIVE(checkable, !found->opaque);
    return KSYNC_OK;
}

ksync_status ksync_system_transition_source(const ksync_system *system, uint32_t process,
                                            uint32_t transition, const char **file,
                                            uint32_t *line) {
    const ks_process *owner = process_at(system, process);
    KS_REQUIRE(owner && transition < owner->transitions.count);
    ks_place place = ks_place_of(owner, &owner->transitions.at[transition]);
    KS_GIVE(file, place.file == KSYNC_NONE ? NULL : ks_name(&system->files, place.file));
    KS_GIVE(line, place.line);
    return KSYNC_OK;
}

ksync_status ksync_system_transition_channel(const ksync_system *system, uint32_t process,
                                             uint32_t transition, uint32_t *channel,
                                             const char **message, ksync_bool *lossy) {
    const ks_process *owner = process_at(system, process);
    KS_REQUIRE(owner && transition < owner->transitions.count);
    const ks_transition *found = &owner->transitions.at[transition];
    bool on_channel = ks_has_channels(system) && found->action != KSYNC_ACTION_SILENT;
    KS_GIVE(channel, on_channel ? found->channel : KSYNC_NONE);
    KS_GIVE(message, on_channel ? ks_name(&system->messages, found->channel_message) : NULL);
    KS_GIVE(lossy, on_channel && ks_set_has(&system->lossy, found->channel));
    return KSYNC_OK;
}

ksync_status ksync_system_is_final(const ksync_system *system, uint32_t process, uint32_t state,
                                   ksync_bool *is_final) {
    const ks_process *found = process_at(system, process);
    KS_REQUIRE(found && state < ks_state_count(found) && is_final);
    *is_final = ks_is_final(found, state);
    return KSYNC_OK;
}

ksync_status ksync_system_is_error(const ksync_system *system, uint32_t process, uint32_t state,
                                   ksync_bool *is_error) {
    const ks_process *found = process_at(system, process);
    KS_REQUIRE(found && state < ks_state_count(found) && is_error);
    *is_error = ks_is_error(found, state);
    return KSYNC_OK;
}

ksync_status ksync_system_queues(const ksync_system *system, ksync_queues *queues) {
    KS_REQUIRE(system && queues);
    *queues = system->own_queues;
    return KSYNC_OK;
}

ksync_status ksync_system_check_queues(const ksync_system *system, ksync_queues queues,
                                       ksync_error **error) {
    KS_REQUIRE(ks_are_given(system, error));
    if (queues < KSYNC_QUEUES_DEFAULT || queues > KSYNC_QUEUES_CHANNELS)
        return ks_finish(error, KSYNC_ERROR_INVALID_ARGUMENT);
    return ksync__require_queues(system, queues, error);
}

const char *ksync_queues_name(ksync_queues queues) {
    static const char *const names[] = {"default", "mailboxes", "pairs", "channels"};
    return ks_name_in(names, KS_COUNT_OF(names), queues);
}

ksync_status ksync_system_warning_count(const ksync_system *system, uint32_t *count) {
    KS_REQUIRE(system && count);
    *count = (uint32_t)system->warnings.all.count;
    return KSYNC_OK;
}

ksync_status ksync_system_warning(const ksync_system *system, uint32_t warning, const char **file,
                                  uint32_t *line, const char **message) {
    KS_REQUIRE(system);
    return ksync__give_warning(&system->warnings, &system->files, warning, file, line, message);
}
