#include "unfold/meetings.h"

#include "model/draft.h"
#include "unfold/expansion.h"

bool ksync__meetings_start(ks_meetings *meetings, ks_unfolding *unfolding) {
    const ksync_system *draft = &unfolding->builder->draft;
    meetings->unfolding = unfolding;
    unfolding->is_on_demand = true;
    bool ok = KS_FILL(unfolding->budget, &meetings->by_source, draft->processes.count, 0);
    for (size_t p = 0; ok && p < draft->processes.count; p++)
        ok = unfolding->machine_of.at[p] != KSYNC_NONE ||
             ksync__moves_by_source(unfolding->budget, &draft->processes.at[p],
                                    &meetings->by_source.at[p]);
    return ok;
}

void ksync__meetings_release(ks_meetings *meetings) {
    for (size_t p = 0; p < meetings->by_source.count; p++)
        ksync__graph_release(&meetings->by_source.at[p]);
    KS_FREE(&meetings->by_source);
    KS_FREE(&meetings->answers);
    KS_FREE(&meetings->moves);
}

static bool add_move(ks_meetings *m, uint32_t process, const ks_transition *move) {
    bool sends = move->action == KSYNC_ACTION_SEND;
    uint32_t letter = sends ? ksync__note_letter(m->unfolding, process, move) : KSYNC_NONE;
    return (!sends || letter != KSYNC_NONE) &&
           KS_PUSH(m->unfolding->budget, &m->moves, (ks_local_move){move->target, letter});
}

static bool read_machine(ks_meetings *m, uint32_t p, uint32_t state, uint32_t letter,
                         bool *listens) {
    const ks_process *process = &m->unfolding->builder->draft.processes.at[p];
    const ks_graph *by_source = &m->by_source.at[p];
    ks_sent sent = letter == KSYNC_NONE ? (ks_sent){0} : ks_letter_of(m->unfolding, letter);
    for (size_t i = 0; i < process->having[KS_ERROR].count; i++)
        m->has_failure |= process->having[KS_ERROR].at[i] == state;
    KS_EACH (i, ks_arcs_of(by_source, state)) {
        const ks_transition *move = &process->transitions.at[by_source->to.at[i]];
        bool receives = move->action == KSYNC_ACTION_RECEIVE;
        *listens |= receives;
        if ((letter == KSYNC_NONE ? !receives : ks_receives(move, sent.sender, sent.message)) &&
            !add_move(m, p, move))
            return false;
    }
    return true;
}

static bool ask_program(ks_meetings *m, ks_unfolded *machine, uint32_t state, uint32_t letter,
                        bool *listens) {
    size_t first = machine->transitions.count;
    bool ok = letter == KSYNC_NONE ? ksync__ask_own_moves(m->unfolding, machine, state)
                                   : !ks_listens(machine, state) ||
                                         ksync__ask_receives(m->unfolding, machine, state, letter);
    *listens = ks_listens(machine, state);
    m->has_failure |= (machine->states.at[state].traits & KS_FAILED) != 0;
    for (size_t i = first; ok && i < machine->transitions.count; i++)
        ok = add_move(m, machine->program->process, &machine->transitions.at[i]);
    return ok;
}

bool ksync__moves_at(ks_meetings *meetings, uint32_t process, uint32_t state, uint32_t letter,
                     ks_answered *answer) {
    ks_unfolding *u = meetings->unfolding;
    uint32_t meeting =
        ksync__table_add(u->budget, &u->meetings, (uint64_t[]){ks_pair(process, state), letter});
    if (meeting < meetings->answers.count) {
        *answer = meetings->answers.at[meeting];
        return true;
    }
    uint32_t machine = u->machine_of.at[process];
    *answer = (ks_answered){{(uint32_t)meetings->moves.count}};
    bool ok =
        meeting != KSYNC_NONE &&
        (machine == KSYNC_NONE
             ? read_machine(meetings, process, state, letter, &answer->listens)
             : ask_program(meetings, &u->machines.at[machine], state, letter, &answer->listens));
    answer->moves.end = (uint32_t)meetings->moves.count;
    return ok && KS_PUSH(u->budget, &meetings->answers, *answer);
}

static bool sound_out_state(ks_unfolding *u, ks_unfolded *machine, uint32_t state) {
    bool takes = false;
    bool ok = true;
    for (size_t i = 0; ok && !takes && i < machine->letters.count; i++)
        ok = ks_have_met(u, machine, state, machine->letters.at[i]) ||
             ksync__would_take(u, machine, state, machine->letters.at[i], &takes);
    machine->states.at[state].traits |= takes ? KS_HEARS : KS_DEAF;
    return ok;
}

bool ksync__sound_out(ks_unfolding *unfolding) {
    bool ok = true;
    for (ks_unfolded *machine = unfolding->machines.at; machine < KS_END(&unfolding->machines);
         machine++) {
        for (uint32_t state = 0; ok && state < machine->states.count; state++) {
            uint32_t traits = machine->states.at[state].traits;
            bool only_waits =
                (traits & (KSYNC_TRAIT_WAITING | KS_HAS_OWN_MOVE)) == KSYNC_TRAIT_WAITING;
            ok = !ks_listens(machine, state) || (traits & KS_HAS_RECEIVE) || only_waits ||
                 sound_out_state(unfolding, machine, state);
        }
    }
    return ok;
}
