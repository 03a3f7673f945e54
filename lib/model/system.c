#include "model/system.h"

#include <stdlib.h>

#include "support/table.h"

bool ksync__is_waiting(const ks_process *process, uint32_t state) {
    for (uint32_t i = process->first.at[state]; i < process->first.at[state + 1]; i++)
        if (process->transitions.at[i].action != KSYNC_ACTION_RECEIVE)
            return false;
    return !ks_is_terminal(process, state);
}

uint32_t ksync__first_with(const ksync_system *system, ks_trait trait) {
    for (uint32_t p = 0; p < ks_process_count(system); p++)
        if (system->processes.at[p].having[trait].count)
            return p;
    return KSYNC_NONE;
}

const char *ksync__cause_of(const ksync_system *system, uint32_t process, uint32_t state) {
    const ks_words *causes = &system->processes.at[process].causes;
    size_t place = ksync__word_lower_bound(causes->at, causes->count, ks_pair(state, 0));
    return place < causes->count && ks_high(causes->at[place]) == state
               ? ks_name(&system->remarks, ks_low(causes->at[place]))
               : NULL;
}

bool ksync__decides(const ks_process *process, uint32_t state) {
    if (ks_set_has(&process->having[KS_DECIDES], state))
        return true;
    for (uint32_t i = process->first.at[state]; i < process->first.at[state + 1]; i++)
        if (process->transitions.at[i].action == KSYNC_ACTION_RECEIVE)
            return false;
    return !ks_set_has(&process->having[KS_SELECTS], state);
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
    KS_FREE(&arcs);
    return ok;
}

bool ksync__mark_states_from(ks_budget *budget, const ks_process *process, uint32_t start,
                             uint8_t *marks) {
    ks_indices pending = {0};
    marks[start] = true;
    bool ok = KS_PUSH(budget, &pending, start);
    while (ok && pending.count) {
        uint32_t state = pending.at[--pending.count];
        for (uint32_t t = process->first.at[state]; ok && t < process->first.at[state + 1]; t++) {
            uint32_t target = process->transitions.at[t].target;
            ok = marks[target] || KS_PUSH(budget, &pending, target);
            marks[target] = true;
        }
    }
    KS_FREE(&pending);
    return ok;
}

ksync_status ksync__require_queues(const ksync_system *system, ksync_queues queues,
                                   ksync_error **error) {
    const ks_obstacle *obstacle = &system->obstacle;
    if (queues == KSYNC_QUEUES_CHANNELS && !ks_has_channels(system))
        return KS_FAIL(error, KSYNC_ERROR_UNSUPPORTED,
                       "the model has no channels of its own, as an scm file has: choose mailboxes "
                       "or pairs");
    if (queues == KSYNC_QUEUES_CHANNELS || !obstacle->cause.bytes.count)
        return KSYNC_OK;
    ksync__describe(error, "%.*s", (int)obstacle->cause.bytes.count, obstacle->cause.bytes.at);
    ksync__place_error(error, ks_intern_count(&system->files) ? ks_name(&system->files, 0) : NULL,
                       obstacle->line, obstacle->column);
    return KSYNC_ERROR_UNSUPPORTED;
}

bool ksync__copy_notes(const ksync_system *system, ksync_queues queues, ks_intern *notes) {
    for (uint32_t i = 0; i < ks_intern_count(&system->notes); i++)
        if ((queues == KSYNC_QUEUES_MAILBOXES || i < system->mailbox_notes.first ||
             i >= system->mailbox_notes.end) &&
            ksync__intern_add(NULL, notes, ks_intern_slice(&system->notes, i)) == KSYNC_NONE)
            return false;
    return true;
}

void ksync__system_release(ksync_system *system) {
    for (size_t i = 0; i < system->processes.count; i++) {
        ks_process *process = &system->processes.at[i];
        ksync__intern_release(&process->states);
        KS_FREE(&process->transitions);
        KS_FREE_INDICES(&process->first, &process->state_lines);
        for (ks_trait trait = 0; trait < KS_TRAIT_COUNT; trait++)
            KS_FREE(&process->having[trait]);
        ksync__intern_release(&process->variables);
        KS_FREE(&process->bindings);
        KS_FREE(&process->causes);
    }
    for (size_t i = 0; i < system->bad_states.count; i++) {
        ksync__target_release(&system->bad_states.at[i].target);
        ksync__text_release(&system->bad_states.at[i].condition);
    }
    for (size_t i = 0; i < system->protocols.count; i++)
        ks_global_release(&system->protocols.at[i]);
    KS_FREE(&system->protocols);
    ksync__intern_release(&system->protocol_names);
    KS_FREE(&system->processes);
    KS_FREE(&system->bad_states);
    ksync__intern_release(&system->process_names);
    ksync__intern_release(&system->messages);
    ksync__intern_release(&system->notes);
    ksync__intern_release(&system->files);
    ksync__intern_release(&system->remarks);
    ksync__warnings_release(&system->warnings);
    KS_FREE(&system->lossy);
    ksync__capacities_release(&system->capacities);
    ksync__text_release(&system->obstacle.cause);
}

void ksync_system_free(ksync_system *system) {
    if (system)
        ksync__system_release(system);
    free(system);
}
