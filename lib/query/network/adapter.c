#include "query/network/adapter.h"

/*
 * An actor starves if it waits all along, but a process only if it never moves. So a move round a
 * loop of waiting states first gets there in passing, where it does not wait. A send gets to an
 * error state in passing too, since a step that fails sends nothing.
 */
typedef struct {
    uint32_t state, is_passing;
} position;

enum {
    SENDS,
    ARRIVES, /* where it was in passing */
    FIRST_SILENT
};

static const ks_process *process_at(const ks_adapter *a, uint32_t process) {
    return &a->wiring->system->processes.at[process];
}

static bool waits(const ks_process *process, uint32_t state) {
    return !ks_is_final(process, state) &&
           (ksync__is_waiting(process, state) || ks_awaits(process, state));
}

static bool passes(const ks_adapter *a, uint32_t self, const ks_transition *move) {
    const ks_process *process = process_at(a, self);
    const uint32_t *component = a->processes.at[self].waits.of.at;
    if (ks_is_error(process, move->target))
        return move->action == KSYNC_ACTION_SEND;
    bool is_in_vain = move->action != KSYNC_ACTION_RECEIVE && ks_awaits(process, move->source) &&
                      ks_awaits(process, move->target);
    return waits(process, move->source) && component[move->source] == component[move->target] &&
           !is_in_vain;
}

static ksync_status arrive(const ks_adapter *a, uint32_t self, position at, ksync_turn *turn) {
    const ks_process *process = process_at(a, self);
    if (at.is_passing || !ks_is_error(process, at.state))
        return ksync_turn_become(turn, &at, sizeof at,
                                 at.is_passing                       ? 0
                                 : ks_is_terminal(process, at.state) ? KSYNC_STOPS
                                 : waits(process, at.state)          ? KSYNC_WAITS
                                                                     : 0);
    const char *cause = ksync__cause_of(a->wiring->system, self, at.state);
    ks_text text = {0};
    ksync__text_format(&text, "it gets to the error state %s", ks_name(&process->states, at.state));
    const char *told = cause ? cause : ksync__text_string(&text);
    ksync_status status = text.failed ? KSYNC_ERROR_NO_MEMORY : ksync_turn_fail(turn, told);
    ksync__text_release(&text);
    return status;
}

static ksync_status take(const ks_adapter *a, uint32_t self, uint32_t index, ksync_turn *turn) {
    const ks_wiring *wiring = a->wiring;
    const ks_transition *move = ks_wired_transition(wiring, index);
    ks_place place = ks_place_of(process_at(a, self), move);
    (void)ksync_turn_source(
        turn, place.file == KSYNC_NONE ? NULL : ks_name(&wiring->system->files, place.file),
        place.line);
    if (move->action == KSYNC_ACTION_SEND)
        (void)ksync_turn_send(
            turn, move->peer, &wiring->moves.at[index].label, sizeof(uint32_t),
            wiring->queues.at[ks_queue_of(wiring, index)].lossy ? KSYNC_NETWORK_LOSSY : 0);
    return arrive(a, self, (position){move->target, passes(a, self, move)}, turn);
}

static bool is_of_action(const ks_adapter *a, uint32_t self, const ks_transition *move,
                         uint32_t action) {
    if (action < FIRST_SILENT)
        return action == SENDS && move->action == KSYNC_ACTION_SEND;
    return move->action == KSYNC_ACTION_SILENT &&
           move->remark == a->processes.at[self].remarks.at[action - FIRST_SILENT];
}

static ksync_status handle(void *data, uint32_t self, const void *state, uint64_t size,
                           ksync_cause cause, uint32_t source, const void *message,
                           uint64_t message_size, ksync_turn *turn) {
    const ks_adapter *a = data;
    const position *here = state;
    ksync_status status = KSYNC_OK;
    bool has_moved = false;
    (void)size, (void)message_size;
    if (cause == KSYNC_CAUSE_START ||
        (here->is_passing && cause == KSYNC_CAUSE_ACTION && source == ARRIVES))
        return arrive(a, self, (position){here->state}, turn);
    for (ks_span moves = ks_wired_moves(a->wiring, self, here->state);
         !here->is_passing && status == KSYNC_OK && moves.first < moves.end; moves.first++) {
        const ks_transition *move = ks_wired_transition(a->wiring, moves.first);
        if (message ? move->action != KSYNC_ACTION_RECEIVE ||
                          a->wiring->moves.at[moves.first].label != *(const uint32_t *)message
                    : !is_of_action(a, self, move, source))
            continue;
        status = take(a, self, moves.first, turn);
        has_moved = true;
    }
    return message && !has_moved ? ksync_turn_defer(turn) : status;
}

static const char *describe(void *data, ksync_subject subject, uint32_t owner, const void *bytes,
                            uint64_t size) {
    const ks_adapter *a = data;
    (void)size;
    if (subject == KSYNC_SUBJECT_STATE)
        return ks_name(&process_at(a, owner)->states, ((const position *)bytes)->state);
    return ks_name(&a->wiring->system->messages,
                   a->wiring->labels.at[*(const uint32_t *)bytes].message);
}

static ksync_status avoids(void *data, ksync_world *world, ksync_bool *holds) {
    const ks_graph *allowed = &((const ks_resolved_target *)data)->allowed;
    *holds = false;
    for (uint32_t process = 0; !*holds && process < allowed->size; process++) {
        const void *state = NULL;
        uint64_t size = 0;
        if (!ks_out_degree(allowed, process))
            continue;
        ksync_status status = ksync_world_state(world, process, &state, &size);
        if (status != KSYNC_OK)
            return status;
        *holds = true;
        KS_EACH (i, ks_arcs_of(allowed, process))
            *holds = *holds && allowed->to.at[i] != ((const position *)state)->state;
    }
    return KSYNC_OK;
}

static bool succeeds(const ks_adapter *a, ksync_status status) {
    return status == KSYNC_OK || ks_give_up(a->budget, status);
}

static bool survey(const ks_adapter *a, const ks_process *process, ks_adapted_process *adapted) {
    ks_arcs arcs = {0};
    ks_graph graph = {0};
    ks_bytes is_waiting = {0};
    bool ok = KS_FILL(a->budget, &is_waiting, ks_state_count(process), 0);
    for (uint32_t state = 0; ok && state < ks_state_count(process); state++)
        is_waiting.at[state] = waits(process, state);
    for (const ks_transition *move = process->transitions.at;
         ok && move < KS_END(&process->transitions); move++)
        ok = (move->action != KSYNC_ACTION_SILENT ||
              KS_PUSH(a->budget, &adapted->remarks, move->remark)) &&
             (!is_waiting.at[move->source] || !is_waiting.at[move->target] ||
              ks_add_arc(a->budget, &arcs, move->source, move->target));
    ksync__indices_make_set(&adapted->remarks);
    ok = ok && ksync__graph_build(a->budget, &graph, ks_state_count(process), &arcs) &&
         ksync__graph_components(a->budget, &graph, &adapted->waits);
    KS_FREE(&arcs);
    KS_FREE(&is_waiting);
    ksync__graph_release(&graph);
    return ok;
}

static bool add_action(const ks_adapter *a, uint32_t actor, const char *name) {
    return succeeds(a, ksync_model_add_action(a->model, actor, name, KSYNC_SPONTANEOUS, NULL));
}

static bool add_actor(ks_adapter *a, uint32_t index) {
    const ksync_system *system = a->wiring->system;
    const ks_process *process = process_at(a, index);
    const ks_indices *remarks = &a->processes.at[index].remarks;
    bool ok = survey(a, process, &a->processes.at[index]) &&
              succeeds(a, ksync_model_add_actor(a->model, ks_name(&system->process_names, index),
                                                &(position){process->initial}, sizeof(position),
                                                waits(process, process->initial) ? KSYNC_WAITS : 0,
                                                handle, a, NULL)) &&
              add_action(a, index, "decides to send") && add_action(a, index, "goes on");
    for (size_t i = 0; ok && i < remarks->count; i++)
        ok = add_action(a, index,
                        remarks->at[i] ? ks_name(&system->remarks, remarks->at[i] - 1)
                                       : "moves silently");
    return ok;
}

static bool add_bad_state(ks_adapter *a, uint32_t index) {
    const ks_bad_state *bad = &a->wiring->system->bad_states.at[index];
    ks_resolved_target *target = &a->bad_states.at[index];
    if (bad->is_errors)
        return true;
    ks_text name = {0};
    ksync__text_format(&name, "not in bad state %u", index + 1);
    if (bad->line)
        ksync__text_format(&name, ", of line %u", bad->line);
    const char *spelt = ksync__text_string(&name);
    bool ok =
        ks_got_memory(a->budget,
                      !name.failed && ksync__resolve_bad_state(a->wiring->system, bad, target)) &&
        (target->impossible || succeeds(a, ksync_model_add_property(a->model, spelt, KSYNC_ALWAYS,
                                                                    avoids, target, NULL)));
    ksync__text_release(&name);
    return ok;
}

bool ksync__adapt(ks_adapter *adapter) {
    const ksync_system *system = adapter->wiring->system;
    bool ok = succeeds(adapter, ksync_model_new(&adapter->model)) &&
              succeeds(adapter, ksync_model_set_describer(adapter->model, describe, adapter)) &&
              KS_FILL(adapter->budget, &adapter->processes, system->processes.count, 0) &&
              KS_FILL(adapter->budget, &adapter->bad_states, system->bad_states.count, 0);
    for (uint32_t i = 0; ok && i < ks_process_count(system); i++)
        ok = add_actor(adapter, i);
    for (uint32_t i = 0; ok && i < system->bad_states.count; i++)
        ok = add_bad_state(adapter, i);
    return ok;
}

void ksync__adapter_release(ks_adapter *adapter) {
    for (size_t i = 0; i < adapter->bad_states.count; i++)
        ksync__resolved_release(&adapter->bad_states.at[i]);
    ksync_model_free(adapter->model);
}
