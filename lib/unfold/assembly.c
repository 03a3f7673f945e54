#include "unfold/assembly.h"

#include <stdlib.h>

typedef struct {
    ks_budget *budget;
    ks_unfolding *u;
    ksync_system *system;
    bool as_question;
    bool shows_frontier;
    ks_text name;
    ks_bytes awaits; /* by state: it has that trait */
} assembler;

/* Two states may be spelt alike, but their names must differ. */
static bool name_state(assembler *a, const ks_unfolded *machine, ks_process *process,
                       uint32_t state) {
    if (a->as_question)
        return ksync__intern_add(a->budget, &process->states,
                                 (ks_slice){(const char *)&state, sizeof state}) != KSYNC_NONE;
    ks_text_clear(&a->name);
    if (state < machine->states.count)
        ksync__spell_state(machine, state, &a->name);
    else
        ksync__text_add(&a->name, KS_GAP);
    uint32_t index = ksync__text_intern(&a->name, &process->states);
    while (index < state) {
        ksync__text_format(&a->name, ", #%u", state);
        index = ksync__text_intern(&a->name, &process->states);
    }
    return index != KSYNC_NONE;
}

static bool mark_state(assembler *a, ks_process *process, uint32_t state, uint32_t traits) {
    bool is_beyond = !(traits & KS_EXPANDED) || (traits & KS_MISTAKEN);
    const bool has[KS_TRAIT_COUNT] = {[KS_FINAL] = traits & KSYNC_TRAIT_FINAL,
                                      [KS_ERROR] = traits & KS_FAILED,
                                      [KS_SELECTS] = traits & KSYNC_TRAIT_SELECTS,
                                      [KS_AWAITS] = a->awaits.at[state],
                                      [KS_FRONTIER] = is_beyond && a->shows_frontier};
    a->system->needs_fifo |= is_beyond;
    for (ks_trait trait = 0; trait < KS_TRAIT_COUNT; trait++)
        if (has[trait] && !KS_PUSH(a->budget, &process->having[trait], state))
            return false;
    return true;
}

/* The trait matters only where a process has moves of its own, and none of them can end its wait.
 */
static bool find_awaiting(assembler *a, const ks_unfolded *machine) {
    ks_budget scratch = ks_scope_of(a->budget);
    ks_arcs arcs = {0};
    ks_indices ends = {0};
    ks_graph back = {0};
    ks_reached reached = {0};
    bool ok = KS_FILL(a->budget, &a->awaits, machine->states.count, 0);
    for (const ks_transition *move = machine->transitions.at;
         ok && move < KS_END(&machine->transitions); move++) {
        uint32_t traits = machine->states.at[move->source].traits;
        if (move->action == KSYNC_ACTION_RECEIVE || !(traits & KSYNC_TRAIT_AWAITS))
            continue;
        a->awaits.at[move->source] = true;
        /* A send that is only selected may never get room. */
        if (move->action == KSYNC_ACTION_SEND &&
            (traits & (KSYNC_TRAIT_BUSY | KSYNC_TRAIT_SELECTS)) != KSYNC_TRAIT_BUSY)
            continue;
        ok = ks_add_arc(&scratch, &arcs, move->target, move->source) &&
             ((machine->states.at[move->target].traits & KSYNC_TRAIT_AWAITS) ||
              KS_PUSH(&scratch, &ends, move->target));
    }
    ok = ok && (!ends.count ||
                (ksync__graph_build(&scratch, &back, (uint32_t)machine->states.count, &arcs) &&
                 ksync__graph_reach(&scratch, &back, ends.at, ends.count, &reached)));
    for (size_t i = 0; ok && i < reached.order.count; i++)
        a->awaits.at[reached.order.at[i]] = false;
    ksync__budget_end(&scratch);
    return ok;
}

/* A state without moves has ended, so one that waits gets a receive that never happens. */
static bool keep_waiting(assembler *a, ks_process *process, uint32_t state) {
    ks_transition never = {
        state, state, KSYNC_ACTION_RECEIVE, KSYNC_NONE,
        ksync__intern_add(a->budget, &a->system->messages, ks_slice_of("(something)"))};
    return never.message != KSYNC_NONE && KS_PUSH(a->budget, &process->transitions, never);
}

/* A letter that a state has not met leads to one more state, which is of the frontier. */
static bool add_gaps(assembler *a, const ks_unfolded *machine, ks_process *process,
                     uint32_t state) {
    bool ok = true;
    for (size_t i = 0; ok && i < machine->letters.count; i++) {
        ks_sent sent = ks_letter_of(a->u, machine->letters.at[i]);
        ok = ks_have_met(a->u, machine, state, machine->letters.at[i]) ||
             KS_PUSH(a->budget, &process->transitions,
                     (ks_transition){state, (uint32_t)machine->states.count, KSYNC_ACTION_RECEIVE,
                                     sent.sender, sent.message});
    }
    return ok;
}

static bool add_state(assembler *a, const ks_unfolded *machine, ks_process *process,
                      uint32_t state) {
    uint32_t traits = machine->states.at[state].traits;
    size_t known = process->transitions.count;
    bool waits =
        (traits & KS_HEARS) ||
        (traits & (KSYNC_TRAIT_WAITING | KS_HAS_OWN_MOVE | KS_HAS_RECEIVE)) == KSYNC_TRAIT_WAITING;
    bool has_gaps = a->shows_frontier && a->u->is_on_demand && ks_listens(machine, state);
    return name_state(a, machine, process, state) && mark_state(a, process, state, traits) &&
           (!has_gaps || add_gaps(a, machine, process, state)) &&
           (!waits || process->transitions.count > known || keep_waiting(a, process, state));
}

static bool add_machine(assembler *a, const ks_unfolded *machine) {
    ks_budget *budget = a->budget;
    ks_process *process = &a->system->processes.at[machine->program->process];
    bool ok = KS_APPEND(budget, &process->transitions, machine->transitions.at,
                        machine->transitions.count) &&
              KS_APPEND(budget, &process->causes, machine->causes.at, machine->causes.count) &&
              find_awaiting(a, machine);
    uint32_t count = (uint32_t)machine->states.count;
    for (uint32_t state = 0; ok && state < count; state++)
        ok = add_state(a, machine, process, state) && ks_tick(budget, state);
    if (ok && a->shows_frontier && a->u->is_on_demand && machine->letters.count)
        ok = name_state(a, machine, process, count) &&
             KS_PUSH(budget, &process->having[KS_FRONTIER], count);
    ksync__words_make_set(&process->causes);
    a->system->transition_count += process->transitions.count;
    return ok && (a->system->transition_count <= KS_MAX_TRANSITIONS ||
                  ks_give_up(budget, KSYNC_ERROR_TOO_LARGE));
}

static ksync_system *assemble(ks_unfolding *unfolding, bool as_question, ks_coverage coverage) {
    ks_budget scope = ks_scope_of(unfolding->budget);
    ks_budget *budget = &scope;
    ksync_system *system = calloc(1, sizeof *system);
    assembler a = {budget, unfolding, system, as_question, coverage != KS_ON_ALL_FIFO_QUEUES};
    ksync_status status = ksync__copy_draft(unfolding->builder, system, unfolding->error);
    uint64_t before = ks_account(budget)->memory;
    bool ok = status == KSYNC_OK && system &&
              ksync__intern_add_all(budget, &system->messages, &unfolding->messages) &&
              ksync__intern_add_all(budget, &system->files, &unfolding->files) &&
              ksync__intern_add_all(budget, &system->remarks, &unfolding->remarks);
    for (size_t i = 0; ok && i < unfolding->machines.count; i++)
        ok = add_machine(&a, &unfolding->machines.at[i]);
    ksync__text_release(&a.name);
    KS_FREE(&a.awaits);
    if (ok) {
        system->is_complete = coverage != KS_NOT_EVEN_THERE;
        system->is_cut_short = !as_question && !system->is_complete;
        system->needs_fifo |= unfolding->is_on_demand;
        system->budget = budget;
        ok = as_question ? ksync__index_draft(system) : ksync__draft_seal(system);
    }
    ksync__budget_hand_over(budget);
    /* What the copy of the draft grew by was charged, though no budget owns it. */
    ks_account(budget)->memory = before;
    if (ok)
        return system;
    ksync__budget_stop(budget, status != KSYNC_OK ? status : ks_outcome(budget, false));
    ksync_system_free(system);
    return NULL;
}

ksync_system *ksync__assemble_question(ks_unfolding *unfolding) {
    return assemble(unfolding, true, KS_NOT_EVEN_THERE);
}

/* Pairs that never fill allow every execution that any other FIFO queues do. */
ksync_system *ksync__assemble(ks_unfolding *unfolding, ks_coverage coverage) {
    const ksync_system *draft = &unfolding->builder->draft;
    if (coverage == KS_ON_OWN_QUEUES && draft->own_queues == KSYNC_QUEUES_PAIRS &&
        !draft->capacities.all.count)
        coverage = KS_ON_ALL_FIFO_QUEUES;
    return assemble(unfolding, false, coverage);
}
