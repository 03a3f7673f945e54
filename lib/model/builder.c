#include "model/builder.h"

#include <stdlib.h>

#include "model/copy.h"
#include "support/nearest.h"
#include "support/utf8.h"

enum {
    LAST_CHANNEL = 999999999 /* the most that an scm file can write */
};

ksync_status ksync_builder_new(ksync_builder **builder) {
    KS_REQUIRE(builder);
    *builder = calloc(1, sizeof **builder);
    if (*builder)
        (*builder)->draft.own_queues = KSYNC_QUEUES_PAIRS;
    return ks_outcome(NULL, *builder);
}

void ksync_builder_free(ksync_builder *builder) {
    if (!builder)
        return;
    ksync__system_release(&builder->draft);
    for (size_t i = 0; i < builder->programs.count; i++)
        KS_FREE(&builder->programs.at[i].initial);
    KS_FREE(&builder->programs);
    KS_FREE(&builder->uses);
    KS_FREE(&builder->lossy);
    free(builder);
}

static bool check_name(const char *name, const char *role, ksync_error **error) {
    return (name && ksync__is_name(name)) || ks_bad_name(error, role) == KSYNC_OK;
}

static bool find_process(const ksync_builder *builder, const char *name, const char *role,
                         uint32_t *process, ksync_error **error) {
    if (!check_name(name, role, error))
        return false;
    *process = ksync__intern_find(&builder->draft.process_names, ks_slice_of(name));
    ks_nearest nearest;
    if (*process == KSYNC_NONE)
        ksync__describe(error, "unknown %s '%s': add every process before its use%s", role, name,
                        ksync__advise(&nearest, ks_slice_of(name), &builder->draft.process_names));
    return *process != KSYNC_NONE;
}

static bool find_mover(const ksync_builder *builder, const char *name, uint32_t *process,
                       ksync_error **error) {
    if (!find_process(builder, name, "process", process, error))
        return false;
    if (builder->draft.processes.at[*process].is_unfolded)
        ksync__describe(error, "process '%s' gets its states and moves from its callbacks", name);
    return !builder->draft.processes.at[*process].is_unfolded;
}

ksync_status ksync_builder_add_program(ksync_builder *builder, const char *process,
                                       const void *state, uint64_t size, ksync_step_callback step,
                                       ksync_receive_callback receive, ksync_spell_callback spell,
                                       void *data, ksync_error **error) {
    KS_REQUIRE(ks_are_given(builder && (state || !size) && step, error));
    KS_REQUIRE(check_name(process, "process", error));
    ks_program program = {ks_process_count(&builder->draft), {0}, step, receive, spell, data};
    ksync_status status = ks_outcome(
        NULL, size < UINT32_MAX && KS_APPEND(NULL, &program.initial, state, (size_t)size) &&
                  KS_RESERVE(NULL, &builder->programs, builder->programs.count + 1));
    if (status == KSYNC_OK)
        status = ksync__draft_process(&builder->draft, ks_slice_of(process), KS_NOWHERE, error);
    if (status == KSYNC_OK) {
        builder->draft.processes.at[program.process].is_unfolded = builder->names_peers = true;
        builder->programs.at[builder->programs.count++] = program;
    } else {
        KS_FREE(&program.initial);
    }
    return ks_finish(error, status);
}

ksync_status ksync_builder_add_process(ksync_builder *builder, const char *process,
                                       const char *initial_state, ksync_error **error) {
    KS_REQUIRE(ks_are_given(builder, error));
    KS_REQUIRE(check_name(process, "process", error) &&
               check_name(initial_state, "initial state", error));
    /* The state comes first, so that a failure never leaves a process without one. */
    ks_intern states = {0};
    ksync_status status = KSYNC_ERROR_NO_MEMORY;
    if (ksync__intern_add(NULL, &states, ks_slice_of(initial_state)) != KSYNC_NONE)
        status = ksync__draft_process(&builder->draft, ks_slice_of(process), KS_NOWHERE, error);
    if (status == KSYNC_OK)
        builder->draft.processes.at[builder->draft.processes.count - 1].states = states;
    else
        ksync__intern_release(&states);
    return ks_finish(error, status);
}

static void take_back(ks_indices *states, uint32_t state) {
    for (size_t i = states->count; i--;)
        if (states->at[i] == state)
            states->at[i] = states->at[--states->count];
}

ksync_status ksync__add_state_with(ksync_builder *builder, const char *process, const char *state,
                                   ks_trait trait, ksync_error **error) {
    KS_REQUIRE(ks_are_given(builder, error));
    uint32_t owner = 0;
    uint32_t added = 0;
    KS_REQUIRE(find_mover(builder, process, &owner, error) && check_name(state, "state", error));
    ksync_status status =
        ksync__draft_state(&builder->draft, owner, ks_slice_of(state), &added, error);
    ks_indices *having = builder->draft.processes.at[owner].having;
    if (status == KSYNC_OK && trait < KS_TRAIT_COUNT)
        status = ks_outcome(NULL, KS_PUSH(NULL, &having[trait], added));
    if (status == KSYNC_OK && (trait == KS_DECIDES || trait == KS_SELECTS))
        take_back(&having[trait == KS_DECIDES ? KS_SELECTS : KS_DECIDES], added);
    return ks_finish(error, status);
}

ksync_status ksync_builder_add_state(ksync_builder *builder, const char *process, const char *state,
                                     ksync_error **error) {
    return ksync__add_state_with(builder, process, state, KS_TRAIT_COUNT, error);
}

ksync_status ksync_builder_add_final_state(ksync_builder *builder, const char *process,
                                           const char *state, ksync_error **error) {
    return ksync__add_state_with(builder, process, state, KS_FINAL, error);
}

ksync_status ksync_builder_add_error_state(ksync_builder *builder, const char *process,
                                           const char *state, ksync_error **error) {
    return ksync__add_state_with(builder, process, state, KS_ERROR, error);
}

ksync_status ksync_builder_add_choice(ksync_builder *builder, const char *process,
                                      const char *state, ksync_choice choice, ksync_error **error) {
    KS_GIVE(error, NULL);
    if (choice != KSYNC_CHOICE_DECIDE && choice != KSYNC_CHOICE_SELECT)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "unknown kind of choice %d", choice);
    return ksync__add_state_with(builder, process, state,
                                 choice == KSYNC_CHOICE_DECIDE ? KS_DECIDES : KS_SELECTS, error);
}

ksync_status ksync_builder_add_capacity(ksync_builder *builder, const char *queue, uint32_t size,
                                        ksync_bool or_more, ksync_error **error) {
    KS_REQUIRE(ks_are_given(builder, error));
    KS_REQUIRE(!queue || check_name(queue, "queue", error));
    return ks_finish(error,
                     ksync__add_capacity(&builder->draft.capacities,
                                         ks_slice_of(queue ? queue : ""), size, or_more, error));
}

/* Checks what all transitions have, and fills in the process and the states. */
static ksync_status begin_transition(ksync_builder *builder, const char *process,
                                     const char *source, const char *message, const char *target,
                                     ks_channel_use *use, ksync_error **error) {
    KS_REQUIRE(find_mover(builder, process, &use->process, error) &&
               check_name(source, "source state", error) &&
               check_name(target, "target state", error));
    KS_REQUIRE(use->transition.action == KSYNC_ACTION_SILENT ||
               check_name(message, "message", error));
    ksync_status status = ksync__draft_state(&builder->draft, use->process, ks_slice_of(source),
                                             &use->transition.source, error);
    return status != KSYNC_OK
               ? status
               : ksync__draft_state(&builder->draft, use->process, ks_slice_of(target),
                                    &use->transition.target, error);
}

static ksync_status add_transition(ksync_builder *builder, const char *process, const char *source,
                                   ksync_action action, const char *peer, const char *message,
                                   const char *target, ksync_error **error) {
    KS_REQUIRE(ks_are_given(builder, error));
    ks_channel_use use = {.transition = {.action = action, .peer = KSYNC_NONE}};
    if (peer || action == KSYNC_ACTION_SEND)
        KS_REQUIRE(find_process(builder, peer, "peer", &use.transition.peer, error));
    ksync_status status = begin_transition(builder, process, source, message, target, &use, error);
    if (status == KSYNC_OK)
        status = ksync__draft_transition(&builder->draft, use.process, use.transition,
                                         ks_slice_of(message), error);
    builder->names_peers |= status == KSYNC_OK && action != KSYNC_ACTION_SILENT;
    return ks_finish(error, status);
}

static bool check_channel(uint32_t channel, ksync_error **error) {
    if (channel > LAST_CHANNEL)
        ksync__describe(error, "channels are numbered from 0 to %d", LAST_CHANNEL);
    return channel <= LAST_CHANNEL;
}

static ksync_status add_use(ksync_builder *builder, const char *process, const char *source,
                            ksync_action action, uint32_t channel, const char *message,
                            const char *target, ksync_error **error) {
    KS_REQUIRE(ks_are_given(builder, error));
    KS_REQUIRE(check_channel(channel, error));
    ks_channel_use use = {.transition = {.action = action, .channel = channel}};
    ksync_status status = begin_transition(builder, process, source, message, target, &use, error);
    if (status != KSYNC_OK)
        return ks_finish(error, status);
    use.transition.channel_message =
        ksync__intern_add(NULL, &builder->draft.messages, ks_slice_of(message));
    return ks_finish(error, ks_outcome(NULL, use.transition.channel_message != KSYNC_NONE &&
                                                 KS_PUSH(NULL, &builder->uses, use)));
}

ksync_status ksync_builder_add_channel_send(ksync_builder *builder, const char *process,
                                            const char *source, uint32_t channel,
                                            const char *message, const char *target,
                                            ksync_error **error) {
    return add_use(builder, process, source, KSYNC_ACTION_SEND, channel, message, target, error);
}

ksync_status ksync_builder_add_channel_receive(ksync_builder *builder, const char *process,
                                               const char *source, uint32_t channel,
                                               const char *message, const char *target,
                                               ksync_error **error) {
    return add_use(builder, process, source, KSYNC_ACTION_RECEIVE, channel, message, target, error);
}

ksync_status ksync_builder_add_lossy_channel(ksync_builder *builder, uint32_t channel,
                                             ksync_error **error) {
    KS_REQUIRE(ks_are_given(builder, error));
    KS_REQUIRE(check_channel(channel, error));
    return ks_finish(error, ks_outcome(NULL, KS_PUSH(NULL, &builder->lossy, channel)));
}

ksync_status ksync_builder_set_queues(ksync_builder *builder, ksync_queues queues) {
    KS_REQUIRE(builder && queues >= KSYNC_QUEUES_DEFAULT && queues <= KSYNC_QUEUES_CHANNELS);
    builder->draft.own_queues = queues ? queues : KSYNC_QUEUES_PAIRS;
    return KSYNC_OK;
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

ksync_status ksync__copy_draft(const ksync_builder *builder, ksync_system *system,
                               ksync_error **error) {
    if (!builder->draft.processes.count)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "a system needs at least one process");
    bool on_channels =
        builder->uses.count || builder->lossy.count || ks_has_channels(&builder->draft);
    if (on_channels && builder->names_peers)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                       "a system has either channels or moves that name a peer, not both");
    bool ok = system && ksync__system_copy(system, &builder->draft);
    for (size_t i = 0; ok && i < builder->lossy.count; i++)
        ok = ksync__draft_lossy(system, builder->lossy.at[i], 0, 0);
    for (size_t p = 0; ok && p < system->processes.count; p++)
        ok = system->processes.at[p].is_unfolded ||
             ksync__draft_state_line(NULL, &system->processes.at[p],
                                     ks_state_count(&system->processes.at[p]) - 1, 0);
    return ok && on_channels ? ksync__connect_channels(system, &builder->uses, error)
                             : ks_outcome(NULL, ok);
}

ksync_status ksync_builder_build(const ksync_builder *builder, ksync_system **system,
                                 ksync_error **error) {
    KS_GIVE(system, NULL);
    KS_REQUIRE(ks_are_given(builder && system, error));
    if (builder->programs.count)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                       "a system with programs is made by ksync_builder_unfold()");
    ksync_system *built = calloc(1, sizeof *built);
    ksync_status status = ksync__copy_draft(builder, built, error);
    if (status == KSYNC_OK)
        status = ks_outcome(NULL, ksync__draft_seal(built));
    if (status == KSYNC_OK)
        *system = built;
    else
        ksync_system_free(built);
    return ks_finish(error, status);
}
