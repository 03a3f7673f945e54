#include <stdlib.h>

#include "model/draft.h"
#include "support/utf8.h"

struct ksync_builder {
    ksync_system draft;
};

ksync_status ksync_builder_new(ksync_builder **builder) {
    KS_REQUIRE(builder);
    *builder = calloc(1, sizeof **builder);
    return ks_outcome(NULL, *builder);
}

void ksync_builder_free(ksync_builder *builder) {
    if (builder)
        ksync__system_release(&builder->draft);
    free(builder);
}

static bool check_name(const char *name, const char *role, ksync_error **error) {
    if (name && ksync__is_name(name))
        return true;
    ksync__describe(error, "the name of the %s must be non-empty UTF-8 without control characters",
                    role);
    return false;
}

static bool find_process(const ksync_builder *builder, const char *name, const char *role,
                         uint32_t *process, ksync_error **error) {
    if (!check_name(name, role, error))
        return false;
    *process = ksync__intern_find(&builder->draft.process_names, ks_slice_of(name));
    if (*process == KSYNC_NONE)
        ksync__describe(error, "unknown %s '%s': add every process before its use", role, name);
    return *process != KSYNC_NONE;
}

ksync_status ksync_builder_add_process(ksync_builder *builder, const char *process,
                                       const char *initial_state, ksync_error **error) {
    KS_GIVE(error, NULL);
    if (!builder)
        return ks_null_argument(error);
    KS_REQUIRE(check_name(process, "process", error) &&
               check_name(initial_state, "initial state", error));
    /* The state comes first, so that a failure never leaves a process without one. */
    ks_intern states = {0};
    ksync_status status = KSYNC_ERROR_NO_MEMORY;
    if (ksync__intern_add(NULL, &states, ks_slice_of(initial_state)) != KSYNC_NONE)
        status = ksync__draft_process(&builder->draft, ks_slice_of(process), error);
    if (status == KSYNC_OK)
        builder->draft.processes.at[builder->draft.processes.count - 1].states = states;
    else
        ksync__intern_release(NULL, &states);
    return ks_finish(error, status);
}

ksync_status ksync_builder_add_state(ksync_builder *builder, const char *process, const char *state,
                                     ksync_error **error) {
    KS_GIVE(error, NULL);
    if (!builder)
        return ks_null_argument(error);
    uint32_t owner = 0;
    uint32_t added = 0;
    KS_REQUIRE(find_process(builder, process, "process", &owner, error) &&
               check_name(state, "state", error));
    return ks_finish(error,
                     ksync__draft_state(&builder->draft, owner, ks_slice_of(state), &added, error));
}

static ksync_status add_transition(ksync_builder *builder, const char *process, const char *source,
                                   ksync_action action, const char *peer, const char *message,
                                   const char *target, ksync_error **error) {
    KS_GIVE(error, NULL);
    if (!builder)
        return ks_null_argument(error);
    ks_transition transition = {.action = action, .peer = KSYNC_NONE};
    uint32_t owner = 0;
    KS_REQUIRE(find_process(builder, process, "process", &owner, error) &&
               check_name(source, "source state", error) &&
               check_name(target, "target state", error));
    KS_REQUIRE(action == KSYNC_ACTION_SILENT || check_name(message, "message", error));
    if (peer || action == KSYNC_ACTION_SEND)
        KS_REQUIRE(find_process(builder, peer, "peer", &transition.peer, error));
    ksync_system *draft = &builder->draft;
    ksync_status status =
        ksync__draft_state(draft, owner, ks_slice_of(source), &transition.source, error);
    if (status == KSYNC_OK)
        status = ksync__draft_state(draft, owner, ks_slice_of(target), &transition.target, error);
    if (status == KSYNC_OK)
        status = ksync__draft_transition(draft, owner, transition, ks_slice_of(message), error);
    return ks_finish(error, status);
}

ksync_status ksync_builder_add_send(ksync_builder *builder, const char *process, const char *source,
                                    const char *receiver, const char *message, const char *target,
                                    ksync_error **error) {
    return add_transition(builder, process, source, KSYNC_ACTION_SEND, receiver, message, target,
                          error);
}

ksync_status ksync_builder_add_receive(ksync_builder *builder, const char *process,
                                       const char *source, const char *sender, const char *message,
                                       const char *target, ksync_error **error) {
    return add_transition(builder, process, source, KSYNC_ACTION_RECEIVE, sender, message, target,
                          error);
}

ksync_status ksync_builder_add_silent(ksync_builder *builder, const char *process,
                                      const char *source, const char *target, ksync_error **error) {
    return add_transition(builder, process, source, KSYNC_ACTION_SILENT, NULL, "", target, error);
}

static bool copy_draft(ksync_system *system, const ksync_system *draft) {
    if (!ksync__intern_add_all(NULL, &system->process_names, &draft->process_names) ||
        !ksync__intern_add_all(NULL, &system->messages, &draft->messages) ||
        !KS_FILL(NULL, &system->processes, draft->processes.count, 0))
        return false;
    for (size_t i = 0; i < draft->processes.count; i++) {
        const ks_process *original = &draft->processes.at[i];
        ks_process *copy = &system->processes.at[i];
        if (!ksync__intern_add_all(NULL, &copy->states, &original->states) ||
            !KS_APPEND(NULL, &copy->transitions, original->transitions.at,
                       original->transitions.count))
            return false;
    }
    system->transition_count = draft->transition_count;
    return true;
}

ksync_status ksync_builder_build(const ksync_builder *builder, ksync_system **system,
                                 ksync_error **error) {
    KS_GIVE(error, NULL);
    KS_GIVE(system, NULL);
    if (!builder || !system)
        return ks_null_argument(error);
    if (!builder->draft.processes.count)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "a system needs at least one process");
    ksync_system *built = calloc(1, sizeof *built);
    if (!built || !copy_draft(built, &builder->draft) || !ksync__draft_seal(built)) {
        ksync_system_free(built);
        return ks_finish(error, KSYNC_ERROR_NO_MEMORY);
    }
    *system = built;
    return KSYNC_OK;
}
