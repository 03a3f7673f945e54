#include "model/resolve.h"

#include "support/nearest.h"

/* These two suggest the nearest name when they fail. */
static ksync_status resolve_process(const ksync_system *system, const char *name, uint32_t *process,
                                    ksync_error **error) {
    ks_nearest nearest;
    *process = ksync__intern_find(&system->process_names, ks_slice_of(name));
    if (*process != KSYNC_NONE)
        return KSYNC_OK;
    return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "the system has no process '%s'%s", name,
                   ksync__advise(&nearest, ks_slice_of(name), &system->process_names));
}

static ksync_status resolve_state(const ksync_system *system, uint32_t process, const char *name,
                                  uint32_t *state, ksync_error **error) {
    ksync_status status = ksync_system_find_state(system, process, name, state);
    if (status != KSYNC_OK || *state != KSYNC_NONE)
        return status;
    ks_nearest nearest = {.wanted = ks_slice_of(name)};
    ksync__consider_names(&nearest, &system->processes.at[process].states);
    ksync__consider_names(&nearest, &system->processes.at[process].variables);
    return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "process '%s' has no state '%s'%s",
                   ks_name(&system->process_names, process), name, ksync__advice(&nearest));
}

ksync_status ksync_system_look_up(const ksync_system *system, const char *process_name,
                                  const char *state_name, uint32_t *process, uint32_t *state,
                                  ksync_error **error) {
    KS_REQUIRE(ks_are_given(system && process_name, error));
    uint32_t owner = 0;
    ksync_status status = resolve_process(system, process_name, &owner, error);
    if (status != KSYNC_OK)
        return status;
    uint32_t found = system->processes.at[owner].initial;
    if (state_name)
        status = resolve_state(system, owner, state_name, &found, error);
    KS_GIVE(process, owner);
    KS_GIVE(state, found);
    return status;
}

/* A variable that is bound more than once names each of its states. */
static ksync_status resolve_pair(const ksync_system *system, const char *process_name,
                                 const char *state_name, ks_arcs *pairs, ksync_error **error) {
    uint32_t process = 0;
    uint32_t state = 0;
    ksync_status status = resolve_process(system, process_name, &process, error);
    if (status == KSYNC_OK)
        status = resolve_state(system, process, state_name, &state, error);
    if (status != KSYNC_OK)
        return status;
    const ks_process *owner = &system->processes.at[process];
    if (strcmp(ks_name(&owner->states, state), state_name) == 0)
        return ks_outcome(NULL, ks_add_arc(NULL, pairs, process, state));
    uint32_t variable = ksync__intern_find(&owner->variables, ks_slice_of(state_name));
    for (size_t i = 0; i < owner->bindings.count; i++)
        if (owner->bindings.at[i].from == variable &&
            !ks_add_arc(NULL, pairs, process, owner->bindings.at[i].to))
            return KSYNC_ERROR_NO_MEMORY;
    return KSYNC_OK;
}

static ksync_status resolve_condition(const ksync_system *system, const ks_text *text,
                                      ks_resolved_target *resolved, ksync_error **error) {
    if (!text->bytes.count)
        return KSYNC_OK;
    if (!ks_has_channels(system))
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                       "the target has a condition, but the system has no channels");
    return ksync__condition_parse(text->bytes.at, &system->messages, system->channel_count,
                                  &resolved->condition, error);
}

ksync_status ksync__resolve_target(const ksync_system *system, const ksync_target *target,
                                   ks_resolved_target *resolved, ksync_error **error) {
    ks_arcs pairs = {0};
    ks_nearest nearest;
    ksync_status status = KSYNC_OK;
    resolved->impossible = target->impossible;
    for (size_t i = 0; status == KSYNC_OK && i < target->pairs.count; i++)
        status = resolve_pair(system, ks_name(&target->names, target->pairs.at[i].from),
                              ks_name(&target->names, target->pairs.at[i].to), &pairs, error);
    if (status == KSYNC_OK)
        status = ks_outcome(
            NULL, ksync__graph_build(NULL, &resolved->allowed, ks_process_count(system), &pairs));
    KS_FREE(&pairs);
    if (status == KSYNC_OK)
        status = resolve_condition(system, &target->condition, resolved, error);
    ks_slice unknown = resolved->condition.unknown;
    if (status == KSYNC_OK && unknown.size)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "the system has no message '%.*s'%s",
                       (int)unknown.size, unknown.at,
                       ksync__advise(&nearest, unknown, &system->messages));
    return status;
}

bool ksync__resolve_bad_state(const ksync_system *system, const ks_bad_state *bad,
                              ks_resolved_target *resolved) {
    return ksync__resolve_target(system, &bad->target, resolved, NULL) == KSYNC_OK &&
           (bad->opaque || resolve_condition(system, &bad->condition, resolved, NULL) == KSYNC_OK);
}

void ksync__resolved_release(ks_resolved_target *resolved) {
    ksync__graph_release(&resolved->allowed);
    ksync__condition_release(&resolved->condition);
}
