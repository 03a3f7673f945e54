#include "automata/halves.h"

static bool add_system_letters(const ksync_system *system, ksync_automaton *result) {
    for (uint32_t p = 0; p < ks_process_count(system); p++) {
        const ks_process *process = &system->processes.at[p];
        for (size_t i = 0; i < process->transitions.count; i++) {
            const ks_transition *send = &process->transitions.at[i];
            if (send->action != KSYNC_ACTION_SEND)
                continue;
            ks_spelling spelling = ks_spell_with(&system->process_names, &system->messages,
                                                 (ks_label){p, send->peer, send->message});
            if (ksync__add_letter(result, spelling, false) == KSYNC_NONE ||
                ksync__add_letter(result, spelling, true) == KSYNC_NONE)
                return false;
        }
    }
    return true;
}

ksync_status ksync_system_alphabet(const ksync_system *system, ksync_exchange **alphabet) {
    KS_GIVE(alphabet, NULL);
    KS_REQUIRE(system && alphabet);
    if (!ks_has_mailboxes(system))
        return KSYNC_ERROR_UNSUPPORTED;
    ksync_automaton holder = {0};
    bool ok = add_system_letters(system, &holder) && ksync_exchange_new(alphabet) == KSYNC_OK;
    if (ok) {
        **alphabet = holder.alphabet;
        holder.alphabet = (ksync_exchange){0};
    }
    ksync__automaton_release(&holder);
    return ks_outcome(NULL, ok);
}

bool ksync__halves_start(ks_budget *budget, const ksync_system *system, ks_halves *halves,
                         ksync_automaton *result) {
    *halves = (ks_halves){.budget = budget, .system = system};
    bool may_be_incomplete = ksync__first_with(system, KS_FRONTIER) != KSYNC_NONE &&
                             (!system->is_complete || system->capacities.all.count);
    if (!ks_has_mailboxes(system) || may_be_incomplete)
        return ks_give_up(budget, KSYNC_ERROR_UNSUPPORTED);
    if (!ks_has_short_states(system))
        return ks_give_up(budget, KSYNC_ERROR_TOO_LARGE);
    bool ok = ksync__senders_index(system, &halves->senders) &&
              add_system_letters(system, result) &&
              KS_FILL(budget, &halves->processes, ks_process_count(system), 0);
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++)
        ok = ksync__silent_graph(budget, &system->processes.at[p], false,
                                 &halves->processes.at[p].silent) &&
             ksync__silent_graph(budget, &system->processes.at[p], true,
                                 &halves->processes.at[p].sending);
    return ok;
}

static const ks_reached *reach(ks_halves *halves, uint32_t process, uint32_t state,
                               bool with_sends) {
    ks_local_moves *local = &halves->processes.at[process];
    const ks_graph *graph = with_sends ? &local->sending : &local->silent;
    return ksync__graph_reach(halves->budget, graph, &state, 1, &local->reached) ? &local->reached
                                                                                 : NULL;
}

const ks_reached *ksync__after_sends(ks_halves *halves, uint32_t process, uint32_t state) {
    return reach(halves, process, state, true);
}

/* Lists the transitions of one kind that a state has after silent moves. */
static bool list_moves(ks_halves *halves, uint32_t index, uint32_t state, ksync_action action,
                       ks_indices *moves) {
    const ks_process *process = &halves->system->processes.at[index];
    const ks_reached *closure = reach(halves, index, state, false);
    moves->count = 0;
    for (size_t i = 0; closure && i <= closure->order.count; i++) {
        uint32_t source = i ? closure->order.at[i - 1] : state;
        for (uint32_t t = process->first.at[source]; t < process->first.at[source + 1]; t++)
            if (process->transitions.at[t].action == action && !KS_PUSH(halves->budget, moves, t))
                return false;
    }
    return closure != NULL;
}

static bool visit_message(ks_halves *halves, ks_label label, uint16_t *receiving,
                          ks_letter_visitor visit, void *data) {
    uint32_t number =
        2 * ksync__sent_number(&halves->senders, label.sender, label.receiver, label.message);
    uint16_t before = receiving[label.receiver];
    bool ok = visit(data, number, (ks_letter){label, false}) &&
              list_moves(halves, label.receiver, before, KSYNC_ACTION_RECEIVE, &halves->receives);
    for (size_t i = 0; ok && i < halves->receives.count; i++) {
        const ks_transition *receive =
            &halves->system->processes.at[label.receiver].transitions.at[halves->receives.at[i]];
        receiving[label.receiver] = (uint16_t)receive->target;
        ok = !ks_receives(receive, label.sender, label.message) ||
             visit(data, number + 1, (ks_letter){label, true});
    }
    receiving[label.receiver] = before;
    return ok;
}

bool ksync__each_letter(ks_halves *halves, uint16_t *sending, uint16_t *receiving,
                        ks_letter_visitor visit, void *data) {
    bool ok = true;
    for (uint32_t p = 0; ok && p < ks_process_count(halves->system); p++) {
        uint16_t before = sending[p];
        ok = list_moves(halves, p, before, KSYNC_ACTION_SEND, &halves->sends);
        for (size_t i = 0; ok && i < halves->sends.count; i++) {
            const ks_transition *send =
                &halves->system->processes.at[p].transitions.at[halves->sends.at[i]];
            sending[p] = (uint16_t)send->target;
            ok = ks_tick(halves->budget, i) &&
                 visit_message(halves, (ks_label){p, send->peer, send->message}, receiving, visit,
                               data);
        }
        sending[p] = before;
    }
    return ok;
}

bool ksync__check_arrival(ks_halves *halves, const uint16_t *from, const uint16_t *to,
                          bool *arrives) {
    for (uint32_t p = 0; *arrives && p < ks_process_count(halves->system); p++) {
        if (from[p] == to[p])
            continue;
        const ks_reached *closure = reach(halves, p, from[p], false);
        if (!closure)
            return false;
        *arrives = closure->parent.at[to[p]] != KSYNC_NONE;
    }
    return true;
}

bool ksync__is_global_state(const ksync_system *system, const uint32_t *states, uint32_t count) {
    if (!states || count != ks_process_count(system))
        return false;
    for (uint32_t p = 0; p < count; p++)
        if (states[p] >= ks_state_count(&system->processes.at[p]))
            return false;
    return true;
}
