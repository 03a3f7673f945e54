/* Compiles a group: numbers its labels, and folds silent moves into the moves that follow them. */
#include "engines/exchanges/compile.h"

#include "engines/exchanges/machine_facts.h"

typedef struct {
    ks_budget *budget;
    const ks_partition *partition;
    ks_group *group;
    ks_graph silent;
    ks_reached closure;
    ks_bytes entered; /* by state: whether the search can stand there */
    size_t steps;
} compiler;

static bool number_labels(compiler *c, const ks_wiring *wiring, uint32_t p) {
    KS_EACH (i, ks_all_moves_of(wiring, c->group->machines[p].index)) {
        const ks_transition *send = ks_wired_transition(wiring, i);
        if (send->action != KSYNC_ACTION_SEND)
            continue;
        uint64_t key =
            ks_label_key((ks_label){p, c->partition->place.at[send->peer], send->message});
        uint32_t label = ksync__table_add(c->budget, &c->group->labels, &key);
        if (!ks_tick(c->budget, i) || label == KSYNC_NONE ||
            (label == c->group->senders.count && !KS_PUSH(c->budget, &c->group->senders, i)))
            return false;
    }
    return true;
}

/* A receive gives one move for each sender that it allows and that has the message to send. */
static bool add_moves(compiler *c, uint32_t p, const ks_transition *transition) {
    ks_machine *machine = &c->group->machines[p];
    ks_mask peers = ks_low_bits(c->group->size);
    if (transition->peer != KSYNC_NONE) {
        bool in_group = c->partition->group_of.at[transition->peer] ==
                        c->partition->group_of.at[machine->index];
        peers = in_group ? ks_bit(c->partition->place.at[transition->peer]) : 0;
    }
    bool sends = transition->action == KSYNC_ACTION_SEND;
    KS_EACH_BIT (peer, peers) {
        uint64_t key =
            ks_label_key((ks_label){sends ? p : peer, sends ? peer : p, transition->message});
        ks_move move = {ksync__table_find(&c->group->labels, &key), (uint16_t)transition->target,
                        (uint8_t)peer};
        if (move.label != KSYNC_NONE && !KS_PUSH(c->budget, &machine->moves, move))
            return false;
    }
    return true;
}

static int compare_moves(const void *left, const void *right) {
    const ks_move *a = left;
    const ks_move *b = right;
    return a->label != b->label ? ks_compare(a->label, b->label) : a->target - b->target;
}

/* Adds the moves of one kind that `state` has after silent moves, sorted and without repeats. */
static bool collect(compiler *c, uint32_t p, uint32_t state, ksync_action action, ks_mask *peers) {
    ks_machine *machine = &c->group->machines[p];
    const ks_process *process = machine->process;
    size_t first = machine->moves.count;
    for (size_t i = 0; i <= c->closure.order.count; i++) {
        uint32_t source = i ? c->closure.order.at[i - 1] : state;
        for (uint32_t t = process->first.at[source]; t < process->first.at[source + 1]; t++) {
            const ks_transition *transition = &process->transitions.at[t];
            if (!ks_tick(c->budget, c->steps++) ||
                (transition->action == action && !add_moves(c, p, transition)))
                return false;
        }
    }
    if (machine->moves.count >= UINT32_MAX)
        return ks_give_up(c->budget, KSYNC_ERROR_MEMORY_LIMIT);
    ks_move *moves = machine->moves.at;
    machine->moves.count = first + ksync__make_set(moves + first, machine->moves.count - first,
                                                   sizeof *moves, compare_moves);
    for (size_t i = first; i < machine->moves.count; i++)
        *peers |= ks_bit(moves[i].peer);
    return true;
}

static bool index_transitions(compiler *c, ks_machine *machine) {
    const ks_process *process = machine->process;
    ks_arcs incoming = {0};
    bool ok = KS_FILL(c->budget, &c->entered, machine->state_count, 0);
    if (ok)
        c->entered.at[process->initial] = true;
    for (size_t i = 0; ok && i < process->transitions.count; i++) {
        const ks_transition *transition = &process->transitions.at[i];
        ok = ks_add_arc(c->budget, &incoming, transition->target, i);
        if (transition->action != KSYNC_ACTION_SILENT)
            c->entered.at[transition->target] = true;
    }
    ok = ok && ksync__graph_build(c->budget, &machine->incoming, machine->state_count, &incoming) &&
         ksync__silent_graph(c->budget, process, false, &c->silent);
    KS_FREE(&incoming);
    return ok;
}

/* States that only silent moves lead to get no moves, which keeps long silent chains linear. */
static bool compile_machine(compiler *c, uint32_t p) {
    ks_machine *machine = &c->group->machines[p];
    bool ok = index_transitions(c, machine) &&
              KS_FILL(c->budget, &machine->states, machine->state_count, 0) &&
              KS_RESERVE(c->budget, &machine->moves, 1);
    for (uint32_t s = 0; ok && s < machine->state_count; s++) {
        ks_state *state = &machine->states.at[s];
        state->waits = ksync__is_waiting(machine->process, s);
        if (!c->entered.at[s] && !state->waits)
            continue;
        state->sends = (uint32_t)machine->moves.count;
        ok = ksync__graph_reach(c->budget, &c->silent, &s, 1, &c->closure) &&
             collect(c, p, s, KSYNC_ACTION_SEND, &state->sends_now);
        state->receives = (uint32_t)machine->moves.count;
        ok = ok && collect(c, p, s, KSYNC_ACTION_RECEIVE, &state->receives_now);
        state->end = (uint32_t)machine->moves.count;
    }
    ksync__reached_release(&c->closure);
    return ok;
}

bool ksync__group_compile(ks_budget *budget, const ks_question *question, ks_group *group) {
    const ksync_system *system = question->wiring->system;
    *group = (ks_group){.size = ks_member_count(question), .labels.width = 1};
    for (uint32_t p = 0; p < group->size; p++) {
        ks_machine *machine = &group->machines[p];
        machine->index = ks_member(question, p);
        machine->process = &system->processes.at[machine->index];
        machine->state_count = ks_state_count(machine->process);
        machine->width = ks_width(machine->state_count);
    }
    compiler c = {.budget = budget, .partition = question->partition, .group = group};
    bool ok = ksync__budget_poll(budget);
    for (uint32_t p = 0; ok && p < group->size; p++)
        ok = number_labels(&c, question->wiring, p);
    for (uint32_t p = 0; ok && p < group->size; p++)
        ok = compile_machine(&c, p) && ksync__find_machine_facts(budget, group, p);
    ksync__graph_release(&c.silent);
    KS_FREE(&c.entered);
    return ok;
}
