/* Systems are immutable, so one gets further final or error states by being copied. */
#include "model/copy.h"

#include <stdlib.h>

#include "model/draft.h"
#include "model/resolve.h"
#include "model/slips.h"

#define COPY(to, from, vector)                                                                     \
    KS_APPEND(NULL, &(to)->vector, (from)->vector.at, (from)->vector.count)

static bool copy_text(ks_text *to, const ks_text *from) {
    ksync__text_add_slice(to, ks_text_slice(from));
    (void)ksync__text_string(to);
    return !to->failed;
}

static bool copy_process(ks_process *to, const ks_process *from) {
    to->initial = from->initial;
    to->place = from->place;
    to->is_unfolded = from->is_unfolded;
    for (ks_trait trait = 0; trait < KS_TRAIT_COUNT; trait++)
        if (from->having[trait].count && !COPY(to, from, having[trait]))
            return false;
    return ksync__intern_add_all(NULL, &to->states, &from->states) &&
           ksync__intern_add_all(NULL, &to->variables, &from->variables) &&
           COPY(to, from, transitions) && COPY(to, from, first) && COPY(to, from, state_lines) &&
           COPY(to, from, bindings) && (!from->causes.count || COPY(to, from, causes));
}

static bool copy_bad_state(ks_bad_state *to, const ks_bad_state *from) {
    to->opaque = from->opaque;
    to->is_errors = from->is_errors;
    to->line = from->line;
    to->target.impossible = from->target.impossible;
    return ksync__intern_add_all(NULL, &to->target.names, &from->target.names) &&
           COPY(to, from, target.pairs) && copy_text(&to->condition, &from->condition);
}

static bool copy_protocol(ks_global *to, const ks_global *from) {
    *to = (ks_global){.parts.size = from->parts.size,
                      .nests_loops = from->nests_loops,
                      .name = from->name,
                      .first_process = from->first_process,
                      .role_count = from->role_count};
    return COPY(to, from, points) && COPY(to, from, parts.first) && COPY(to, from, parts.to);
}

bool ksync__system_copy(ksync_system *to, const ksync_system *from) {
    *to =
        (ksync_system){.transition_count = from->transition_count,
                       .own_queues = from->own_queues,
                       .is_complete = from->is_complete,
                       .is_cut_short = from->is_cut_short,
                       .needs_fifo = from->needs_fifo,
                       .ignored = from->ignored,
                       .mailbox_notes = from->mailbox_notes,
                       .channel_count = from->channel_count,
                       .added_count = from->added_count,
                       .obstacle = {.line = from->obstacle.line, .column = from->obstacle.column}};
    bool ok = ksync__intern_add_all(NULL, &to->process_names, &from->process_names) &&
              ksync__intern_add_all(NULL, &to->messages, &from->messages) &&
              ksync__intern_add_all(NULL, &to->files, &from->files) &&
              ksync__intern_add_all(NULL, &to->remarks, &from->remarks) &&
              ksync__intern_add_all(NULL, &to->notes, &from->notes) &&
              ksync__warnings_copy(&to->warnings, &from->warnings) && COPY(to, from, lossy) &&
              ksync__capacities_copy(&to->capacities, &from->capacities) &&
              copy_text(&to->obstacle.cause, &from->obstacle.cause) &&
              ksync__intern_add_all(NULL, &to->protocol_names, &from->protocol_names) &&
              KS_FILL(NULL, &to->protocols, from->protocols.count, 0) &&
              KS_FILL(NULL, &to->processes, from->processes.count, 0) &&
              KS_FILL(NULL, &to->bad_states, from->bad_states.count, 0);
    for (size_t i = 0; ok && i < from->processes.count; i++)
        ok = copy_process(&to->processes.at[i], &from->processes.at[i]);
    for (size_t i = 0; ok && i < from->bad_states.count; i++)
        ok = copy_bad_state(&to->bad_states.at[i], &from->bad_states.at[i]);
    for (size_t i = 0; ok && i < from->protocols.count; i++)
        ok = copy_protocol(&to->protocols.at[i], &from->protocols.at[i]);
    return ok;
}

static bool add_trait(ksync_system *system, ks_trait trait, const ks_graph *states) {
    for (uint32_t p = 0; p < states->size; p++) {
        ks_process *process = &system->processes.at[p];
        KS_EACH (i, ks_arcs_of(states, p))
            if (!KS_PUSH(NULL, &process->having[trait], states->to.at[i]) ||
                (trait == KS_FINAL && !ksync__check_final(system, p, states->to.at[i], KS_NOWHERE)))
                return false;
        ksync__indices_make_set(&process->having[trait]);
    }
    return ksync__list_errors(system);
}

static ksync_status copy_with(const ksync_system *system, ks_trait trait,
                              const ksync_target *states, ksync_system **copy,
                              ksync_error **error) {
    KS_GIVE(copy, NULL);
    KS_REQUIRE(ks_are_given(system && states && copy, error));
    ks_resolved_target resolved = {0};
    ksync_system *made = NULL;
    ksync_status status = ksync__resolve_target(system, states, &resolved, error);
    if (status == KSYNC_OK) {
        made = calloc(1, sizeof *made);
        status = ks_outcome(NULL, made && ksync__system_copy(made, system) &&
                                      add_trait(made, trait, &resolved.allowed));
    }
    ksync__resolved_release(&resolved);
    if (status == KSYNC_OK)
        *copy = made;
    else
        ksync_system_free(made);
    return ks_finish(error, status);
}

ksync_status ksync_system_with_final_states(const ksync_system *system, const ksync_target *states,
                                            ksync_system **copy, ksync_error **error) {
    return copy_with(system, KS_FINAL, states, copy, error);
}

ksync_status ksync_system_with_error_states(const ksync_system *system, const ksync_target *states,
                                            ksync_system **copy, ksync_error **error) {
    return copy_with(system, KS_ERROR, states, copy, error);
}
