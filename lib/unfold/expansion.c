#include "unfold/expansion.h"

#include "unfold/moves.h"

/* A callback is asked again, to see that it answers alike: often at first, and then now and again.
 */
enum {
    FIRST_CALLS = 32,
    FIRST_TRIALS = 10,
    EARLY_CALLS = 256,
    LATER_ONE_IN = 17
};

static bool call(ksync_moves *moves) {
    ks_unfolding *u = moves->unfolding;
    const ks_program *program = moves->machine->program;
    ks_slice key = ks_intern_slice(&moves->machine->keys, moves->move.source);
    ksync_status status =
        moves->move.action == KSYNC_ACTION_RECEIVE
            ? program->receive(program->data, key.at, key.size,
                               ks_name(&u->builder->draft.process_names, moves->move.peer),
                               ks_name(&u->messages, moves->move.message), moves)
            : program->step(program->data, key.at, key.size, moves);
    if (status == KSYNC_OK || ks_status_of(u->budget) != KSYNC_OK)
        return ks_status_of(u->budget) == KSYNC_OK;
    ksync__describe(u->error, "a callback of process '%s' failed: %s",
                    ks_name_of(u, moves->machine), ksync_status_message(status));
    return ksync__blame_line(u, status, &moves->move);
}

static bool refuse_difference(const ksync_moves *moves) {
    ks_unfolding *u = moves->unfolding;
    bool receives = moves->move.action == KSYNC_ACTION_RECEIVE;
    ks_text state = {0};
    ksync__spell_state(moves->machine, moves->move.source, &state);
    ksync__describe(u->error,
                    "process '%s' gives different results for the same input: state %s%s%s. It may "
                    "depend on nothing else, such as random numbers, the time or a global variable",
                    ks_name_of(u, moves->machine), ksync__text_string(&state),
                    receives ? " and message " : "",
                    receives ? ks_name(&u->messages, moves->move.message) : "");
    ksync__text_release(&state);
    return ksync__blame_line(u, KSYNC_ERROR_INVALID_ARGUMENT, &moves->move);
}

static bool ask(ks_unfolding *u, ks_unfolded *machine, ks_transition move) {
    uint64_t number = machine->calls++;
    uint32_t trials =
        number < FIRST_CALLS ? FIRST_TRIALS : number < EARLY_CALLS || number % LATER_ONE_IN == 0;
    ksync_moves moves = {u, machine, move, .is_compared = trials > 0};
    bool ok = call(&moves) && ks_tick(u->budget, number) &&
              (number >= EARLY_CALLS || ksync__budget_poll(u->budget));
    u->work++;
    while (ok && trials--) {
        ksync_moves again = {u, machine, move, true, true};
        ok = call(&again) && (again.digest == moves.digest ||
                              refuse_difference(again.move.import ? &again : &moves));
    }
    return ok;
}

bool ksync__ask_own_moves(ks_unfolding *unfolding, ks_unfolded *machine, uint32_t state) {
    machine->states.at[state].traits |= KS_EXPANDED;
    return ask(unfolding, machine,
               (ks_transition){state, 0, KSYNC_ACTION_SILENT, KSYNC_NONE, KSYNC_NONE});
}

static ks_transition receive_of(const ks_unfolding *u, uint32_t state, uint32_t letter) {
    ks_sent sent = ks_letter_of(u, letter);
    return (ks_transition){state, 0, KSYNC_ACTION_RECEIVE, sent.sender, sent.message};
}

bool ksync__ask_receives(ks_unfolding *unfolding, ks_unfolded *machine, uint32_t state,
                         uint32_t letter) {
    unfolding->offers++;
    return ask(unfolding, machine, receive_of(unfolding, state, letter));
}

bool ksync__would_take(ks_unfolding *unfolding, ks_unfolded *machine, uint32_t state,
                       uint32_t letter, bool *takes) {
    ksync_moves trial = {unfolding, machine, receive_of(unfolding, state, letter), true, true};
    bool ok = call(&trial) && ks_tick(unfolding->budget, machine->calls++);
    *takes = trial.digest != 0;
    return ok;
}

static bool deliver(ks_unfolding *u) {
    bool ok = true;
    while (ok && u->unheard.count) {
        ks_unfolded *machine = &u->machines.at[u->unheard.at[--u->unheard.count]];
        for (; ok && machine->tried < machine->letters.count; machine->tried++)
            for (size_t i = 0; ok && i < machine->listeners.count; i++)
                ok = ksync__ask_receives(u, machine, machine->listeners.at[i],
                                         machine->letters.at[machine->tried]);
    }
    return ok;
}

bool ksync__expand_state(ks_unfolding *unfolding, ks_unfolded *machine, uint32_t state) {
    if (machine->states.at[state].traits & KS_EXPANDED)
        return true;
    bool ok = ksync__ask_own_moves(unfolding, machine, state);
    bool listens = ks_listens(machine, state);
    for (uint32_t i = 0; ok && listens && i < machine->tried; i++)
        ok = ksync__ask_receives(unfolding, machine, state, machine->letters.at[i]);
    return ok && (!listens || KS_PUSH(unfolding->budget, &machine->listeners, state)) &&
           deliver(unfolding);
}
