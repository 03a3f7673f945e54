#include "engines/exchanges/machine_facts.h"

#include "support/error.h"

enum {
    SILENT = 1 << KSYNC_ACTION_SILENT,
    SENDS = SILENT | 1 << KSYNC_ACTION_SEND,
    RECEIVES = SILENT | 1 << KSYNC_ACTION_RECEIVE,
    ANY_MOVE = SENDS | RECEIVES,
};

/* Passes `bits` of each state's value back along the transitions of the given kinds. */
static bool spread(ks_budget *budget, const ks_machine *machine, uint64_t *values, uint64_t bits,
                   uint32_t actions) {
    ks_indices pending = {0};
    bool ok = true;
    for (uint32_t s = 0; ok && s < machine->state_count; s++)
        ok = !(values[s] & bits) || KS_PUSH(budget, &pending, s);
    for (size_t steps = 0; ok && pending.count;) {
        uint32_t target = pending.at[--pending.count];
        for (uint32_t i = machine->incoming.first.at[target];
             ok && i < machine->incoming.first.at[target + 1]; i++) {
            const ks_transition *transition =
                &machine->process->transitions.at[machine->incoming.to.at[i]];
            uint64_t gained = values[target] & bits & ~values[transition->source];
            ok = ks_tick(budget, steps++);
            if (!ok || !gained || !ks_has(actions, (uint32_t)transition->action))
                continue;
            values[transition->source] |= gained;
            ok = KS_PUSH(budget, &pending, transition->source);
        }
    }
    KS_FREE(&pending);
    return ok;
}

static ks_mask *field(ks_state *state, size_t offset) {
    return (ks_mask *)((char *)state + offset);
}

static bool spread_masks(ks_budget *budget, ks_machine *machine, uint64_t *values) {
    static const struct {
        size_t from, to;
        uint32_t actions;
    } rules[] = {
        {offsetof(ks_state, sends_now), offsetof(ks_state, sends_in_run), SENDS},
        {offsetof(ks_state, sends_now), offsetof(ks_state, sends_ever), ANY_MOVE},
        {offsetof(ks_state, receives_now), offsetof(ks_state, receives_in_run), RECEIVES},
        {offsetof(ks_state, receives_in_run), offsetof(ks_state, receives_after_sends), SENDS},
        {offsetof(ks_state, receives_now), offsetof(ks_state, receives_ever), ANY_MOVE},
        {offsetof(ks_state, refuses_ever), offsetof(ks_state, refuses_ever), ANY_MOVE},
    };
    for (size_t i = 0; i < KS_COUNT_OF(rules); i++) {
        for (uint32_t s = 0; s < machine->state_count; s++)
            values[s] = *field(&machine->states.at[s], rules[i].from);
        if (!spread(budget, machine, values, ~(uint64_t)0, rules[i].actions))
            return false;
        for (uint32_t s = 0; s < machine->state_count; s++)
            *field(&machine->states.at[s], rules[i].to) = values[s];
    }
    for (uint32_t s = 0; s < machine->state_count; s++)
        values[s] = machine->states.at[s].waits;
    if (!spread(budget, machine, values, 1, SILENT))
        return false;
    for (uint32_t s = 0; s < machine->state_count; s++)
        machine->states.at[s].may_wait = values[s];
    return true;
}

static void find_refusals(ks_group *group, uint32_t process) {
    ks_machine *machine = &group->machines[process];
    uint32_t sent[KS_MAX_GROUP] = {0};
    for (uint32_t i = 0; i < group->labels.count; i++) {
        ks_label label = ks_label_at(group, i);
        sent[label.sender] += label.receiver == process;
    }
    for (uint32_t s = 0; s < machine->state_count; s++) {
        if (!machine->states.at[s].waits)
            continue;
        ks_state *state = &machine->states.at[s];
        const ks_move *moves = machine->moves.at;
        uint32_t accepted[KS_MAX_GROUP] = {0};
        for (uint32_t i = state->receives; i < state->end; i++)
            accepted[moves[i].peer] += i == state->receives || moves[i].label != moves[i - 1].label;
        for (uint32_t sender = 0; sender < group->size; sender++)
            if (accepted[sender] < sent[sender])
                state->refuses_ever |= ks_bit(sender);
    }
}

/* Goes through the states with the targets of their sends first. `longest` is scratch space. */
static void follow_runs(ks_group *group, uint32_t process, const ks_components *runs,
                        uint64_t *longest) {
    ks_machine *machine = &group->machines[process];
    uint64_t most = 0;
    for (size_t i = 0; i < runs->order.count; i++) {
        uint32_t s = runs->order.at[i];
        ks_moves sends = ks_sends_of(group, process, s);
        bool passes_on = sends.at < sends.end && !machine->states.at[s].receives_now;
        longest[s] = 0;
        for (const ks_move *send = sends.at; send < sends.end; send++) {
            bool loops = runs->of.at[send->target] == runs->of.at[s];
            passes_on &= !loops && send->target == sends.at->target;
            if (loops)
                group->ceiling = UINT64_MAX;
            else if (longest[send->target] >= longest[s])
                longest[s] = longest[send->target] + 1;
        }
        machine->states.at[s].run_entry =
            passes_on ? machine->states.at[sends.at->target].run_entry : (uint16_t)s;
        if (longest[s] > most)
            most = longest[s];
    }
    if (group->ceiling != UINT64_MAX)
        group->ceiling += most;
}

bool ksync__machine_components(ks_budget *budget, const ks_machine *machine, bool sends_only,
                               ks_components *components) {
    ks_arcs arcs = {0};
    ks_graph graph = {0};
    bool ok = true;
    for (uint32_t s = 0; s < machine->state_count; s++) {
        const ks_state *state = &machine->states.at[s];
        for (uint32_t i = state->sends; ok && i < (sends_only ? state->receives : state->end); i++)
            ok = ks_tick(budget, i) && ks_add_arc(budget, &arcs, s, machine->moves.at[i].target);
    }
    ok = ok && ksync__graph_build(budget, &graph, machine->state_count, &arcs) &&
         ksync__graph_components(budget, &graph, components);
    KS_FREE(&arcs);
    ksync__graph_release(&graph);
    return ok;
}

static bool sends_after_receiving(const ks_machine *machine) {
    for (const ks_state *state = machine->states.at;
         state < machine->states.at + machine->state_count; state++)
        for (uint32_t i = state->receives; i < state->end; i++)
            if (machine->states.at[machine->moves.at[i].target].sends_ever)
                return true;
    return false;
}

bool ksync__find_machine_facts(ks_budget *budget, ks_group *group, uint32_t process) {
    ks_machine *machine = &group->machines[process];
    ks_words values = {0};
    ks_components runs = {0};
    find_refusals(group, process);
    bool ok = KS_FILL(budget, &values, machine->states.count, 0) &&
              spread_masks(budget, machine, values.at) &&
              ksync__machine_components(budget, machine, true, &runs);
    if (ok)
        follow_runs(group, process, &runs, values.at);
    group->has_rs_edges |= sends_after_receiving(machine);
    KS_FREE(&values);
    ksync__components_release(&runs);
    return ok;
}

bool ksync__spread_finish(ks_budget *budget, const ks_machine *machine, ks_bytes *table) {
    const ks_process *process = machine->process;
    ks_words values = {0};
    if (!KS_FILL(budget, &values, machine->state_count, 0))
        return false;
    for (uint32_t s = 0; s < machine->state_count; s++)
        if (table->at[s])
            values.at[s] = KS_FINISH_HERE | KS_FINISH_EVER;
    bool ok = spread(budget, machine, values.at, KS_FINISH_HERE, SILENT);
    for (size_t i = 0; i < process->transitions.count; i++) {
        const ks_transition *send = &process->transitions.at[i];
        if (send->action == KSYNC_ACTION_SEND && (values.at[send->target] & KS_FINISH_HERE))
            values.at[send->source] |= KS_FINISH_BY_SENDS;
    }
    ok = ok && spread(budget, machine, values.at, KS_FINISH_BY_SENDS, SENDS) &&
         spread(budget, machine, values.at, KS_FINISH_EVER, ANY_MOVE);
    for (uint32_t s = 0; s < machine->state_count; s++)
        table->at[s] = (uint8_t)values.at[s];
    KS_FREE(&values);
    return ok;
}
