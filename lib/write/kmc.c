/*
 * The part of fsa that KMC reads: machines without names, alphanumeric identifiers, no silent move
 * and no machine without a transition. A silent move can go in two cases:
 *
 *     it is all that its state does     the state becomes the one that it leads to
 *     it only picks among sends         the state gets those sends
 *
 * Any other commits a process to waiting or to ending, which KMC has no way to say.
 */
#include "write/losses.h"

typedef struct {
    ks_writing *out;
    const ksync_system *system;
    const ks_wiring *wiring;
    ks_indices position; /* by process; KSYNC_NONE for one that is left out */

    /* Of the machine being written. */
    uint32_t index;
    const ks_process *process;
    ks_renaming states;
    ks_indices stand_in; /* by state */
    ks_graph silent;
    ks_components loops;
    ks_bytes can_send; /* by component of `loops` */
    ks_reached closure;
} writer;

static bool fits(const char *name) {
    size_t plain = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");
    return !name[plain] && strcmp(name, "graph") != 0 && strcmp(name, "tau") != 0;
}

static const ks_spelling_rules RULES = {fits, 'x', true};

static const char *name_of(const writer *w, uint32_t process) {
    return ks_name(&w->system->process_names, process);
}

/* Places the error that has just been described at a move of a process. */
static ksync_status refuse(writer *w, uint32_t process, const ks_transition *move) {
    ks_place place = ks_place_of(&w->system->processes.at[process], move);
    ksync__place_error(w->out->error,
                       place.file == KSYNC_NONE ? NULL : ks_name(&w->system->files, place.file),
                       place.line, place.line != 0);
    return KSYNC_ERROR_UNSUPPORTED;
}

static ksync_status refuse_silent(writer *w, uint32_t state) {
    const ks_transition *move = &w->process->transitions.at[w->process->first.at[state]];
    while (move->action != KSYNC_ACTION_SILENT)
        move++;
    ksync__describe(w->out->error,
                    "KMC has no silent moves, and without the one from state '%s' of '%s' the "
                    "model would mean something else",
                    ks_name(&w->process->states, state), name_of(w, w->index));
    return refuse(w, w->index, move);
}

/* Goes through the states with the targets of their silent moves first. */
static void follow_silent_moves(writer *w) {
    const ks_process *process = w->process;
    for (size_t i = 0; i < w->loops.order.count; i++) {
        uint32_t s = w->loops.order.at[i];
        uint8_t *can_send = &w->can_send.at[w->loops.of.at[s]];
        w->stand_in.at[s] = s;
        for (uint32_t t = process->first.at[s]; t < process->first.at[s + 1]; t++) {
            const ks_transition *move = &process->transitions.at[t];
            bool silent = move->action == KSYNC_ACTION_SILENT;
            *can_send |= silent ? w->can_send.at[w->loops.of.at[move->target]]
                                : move->action == KSYNC_ACTION_SEND;
            if (silent && process->first.at[s + 1] == process->first.at[s] + 1 &&
                w->loops.of.at[move->target] != w->loops.of.at[s])
                w->stand_in.at[s] = w->stand_in.at[move->target];
        }
    }
}

static ksync_status write_state(writer *w, uint32_t state) {
    bool picks = ks_out_degree(&w->silent, state) > 0;
    if (!ks_wrote(w->out, ksync__graph_reach(w->out->budget, &w->silent, &state, 1, &w->closure)))
        return KSYNC_OK;
    for (size_t i = 0; i <= w->closure.order.count; i++) {
        uint32_t source = i ? w->closure.order.at[i - 1] : state;
        if (picks && !w->can_send.at[w->loops.of.at[source]])
            return refuse_silent(w, state);
        for (ks_span moves = ks_wired_moves(w->wiring, w->index, source);
             moves.first < moves.end && (!i || source != state); moves.first++) {
            const ks_transition *move = ks_wired_transition(w->wiring, moves.first);
            if (picks && move->action == KSYNC_ACTION_RECEIVE)
                return refuse_silent(w, state);
            if (move->action != KSYNC_ACTION_SILENT)
                ksync__text_format(&w->out->text, "%s %u %c %s %s\n", ks_renamed(&w->states, state),
                                   w->position.at[ks_wired_peer(w->wiring, moves.first)],
                                   ks_action_mark(move->action),
                                   ks_renamed(&w->out->messages, move->message),
                                   ks_renamed(&w->states, w->stand_in.at[move->target]));
        }
    }
    return KSYNC_OK;
}

static ksync_status write_machine(writer *w) {
    ks_writing *out = w->out;
    const ks_process *process = w->process = &w->system->processes.at[w->index];
    ksync_status status = KSYNC_OK;
    if (ks_wrote(out, ksync__rename(&process->states, &RULES, &w->states) &&
                          ksync__silent_graph(out->budget, process, false, &w->silent) &&
                          ksync__graph_components(out->budget, &w->silent, &w->loops) &&
                          KS_FILL(out->budget, &w->stand_in, ks_state_count(process), 0) &&
                          KS_FILL(out->budget, &w->can_send, w->loops.count, 0))) {
        follow_silent_moves(w);
        ksync__text_format(&out->text, "%s-- machine %u is ", out->text.bytes.count ? "\n" : "",
                           w->position.at[w->index]);
        ksync__write_in_comment(&out->text, name_of(w, w->index));
        ksync__text_add_char(&out->text, '\n');
        ksync__write_renamings(out, &w->states, "state");
        ksync__text_add(&out->text, ".outputs\n.state graph\n");
        for (uint32_t s = 0; status == KSYNC_OK && s < ks_state_count(process); s++)
            if (w->stand_in.at[s] == s)
                status = write_state(w, s);
        ksync__text_format(&out->text, ".marking %s\n.end\n",
                           ks_renamed(&w->states, w->stand_in.at[process->initial]));
        if (w->silent.to.count)
            KS_WARN_OF_WRITING(out, process->place,
                               "the silent moves of '%s' were folded into its other moves",
                               name_of(w, w->index));
    }
    ksync__renaming_release(&w->states);
    ksync__reached_release(&w->closure);
    return status;
}

/* A machine that never sends or receives can go, unless another one names it. */
static ksync_status place_machines(writer *w) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < w->wiring->moves.count; i++)
        if (w->wiring->moves.at[i].label != KSYNC_NONE &&
            w->position.at[w->wiring->moves.at[i].process] == KSYNC_NONE)
            w->position.at[w->wiring->moves.at[i].process] = count++;
    for (uint32_t i = 0; i < w->wiring->moves.count; i++) {
        ks_wired_move move = w->wiring->moves.at[i];
        if (move.label == KSYNC_NONE || w->position.at[ks_wired_peer(w->wiring, i)] != KSYNC_NONE)
            continue;
        ksync__describe(w->out->error,
                        "KMC needs a send or a receive in every machine, but '%s' has none, and "
                        "cannot be left out because '%s' names it",
                        name_of(w, ks_wired_peer(w->wiring, i)), name_of(w, move.process));
        return refuse(w, move.process, ks_wired_transition(w->wiring, i));
    }
    return count ? KSYNC_OK
                 : KS_FAIL(w->out->error, KSYNC_ERROR_UNSUPPORTED,
                           "KMC needs a send or a receive in every machine, but there is none");
}

/* KMC has one queue for each pair, so the queues that are asked for must come to the same. */
static ksync_status check_queues(writer *w) {
    ksync_queues wanted = ks_meant_queues(w->out);
    bool same = true;
    if (ks_wrote(w->out, ksync__acts_as(w->out->budget, w->wiring, wanted, &same)) && !same)
        return KS_FAIL(w->out->error, KSYNC_ERROR_UNSUPPORTED,
                       "KMC has one queue for each pair of processes, on which this model would "
                       "not behave as on its %s",
                       ksync_queues_name(wanted));
    for (uint32_t i = 0; i < w->wiring->moves.count; i++) {
        ks_wired_move move = w->wiring->moves.at[i];
        if (move.label == KSYNC_NONE || ks_wired_peer(w->wiring, i) != move.process)
            continue;
        ksync__describe(w->out->error, "KMC has no queue from a process to itself, which '%s' uses",
                        name_of(w, move.process));
        return refuse(w, move.process, ks_wired_transition(w->wiring, i));
    }
    return KSYNC_OK;
}

static ksync_status write_machines(writer *w) {
    ks_writing *out = w->out;
    ksync_status status = check_queues(w);
    if (status == KSYNC_OK)
        status = place_machines(w);
    ksync__write_renamings(out, &w->out->messages, "message");
    for (; status == KSYNC_OK && !out->text.failed && w->index < w->position.count; w->index++) {
        if (w->position.at[w->index] != KSYNC_NONE)
            status = write_machine(w);
        else
            KS_WARN_OF_WRITING(out, w->system->processes.at[w->index].place,
                               "'%s' is left out, as it neither sends nor receives",
                               name_of(w, w->index));
    }
    ksync__leave_out_bad_states(out, "KMC");
    ksync__leave_out_finals(out, "KMC");
    ksync__leave_out_capacities(out, "KMC");
    return status;
}

ksync_status ksync__write_kmc(ks_writing *out) {
    const ksync_system *system = out->system;
    ksync_status status = ksync__require_queues(system, KSYNC_QUEUES_PAIRS, out->error);
    writer w = {out, system, &out->wiring};
    if (status == KSYNC_OK &&
        ks_wrote(out,
                 ksync__wire(out->budget, system, KSYNC_QUEUES_PAIRS, &out->wiring) &&
                     ksync__rename(&system->messages, &RULES, &out->messages) &&
                     KS_FILL(out->budget, &w.position, ks_process_count(system), KS_NONE_BYTE)))
        status = write_machines(&w);
    KS_FREE_INDICES(&w.position, &w.stand_in);
    KS_FREE(&w.can_send);
    ksync__graph_release(&w.silent);
    ksync__components_release(&w.loops);
    return status;
}
