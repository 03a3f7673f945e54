#include "engines/reactions/findings.h"

#include "engines/unmerging.h"
#include "semantics/faults.h"

bool ksync__findings_start(const ks_task *task, const ks_reaction_search *search, ks_findings *f) {
    f->task = task;
    f->search = search;
    bool ok = ksync__walker_start(search->terrain, &f->walker);
    f->walker.keeps_log = true;
    return ok && KS_FILL(task->budget, &f->sighted, task->answer->goals.count, 0) &&
           KS_FILL(task->budget, &f->states, search->terrain->reactions.processes.count, 0);
}

void ksync__findings_release(ks_budget *budget, ks_findings *f) {
    ksync__walker_release(budget, &f->walker);
    KS_RELEASE(budget, &f->sighted);
    KS_RELEASE_INDICES(budget, &f->goals, &f->states, &f->heads);
}

/* A swap keeps the start as it is, so the swapped execution is one too. */
static void swap_execution(const ks_swap *swap, ks_indices *execution) {
    for (size_t i = 0; i < execution->count; i++)
        execution->at[i] = swap->reactions.at[execution->at[i]];
}

static bool follow(ks_findings *f, uint32_t choice, ks_indices *execution) {
    ks_walker *w = &f->walker;
    if (!ksync__walker_step(w, choice) ||
        (w->log.count && !KS_APPEND(f->task->budget, execution, w->log.at, w->log.count)))
        return false;
    for (size_t i = 0; i < w->swaps.count; i++)
        swap_execution(&w->terrain->symmetry.swaps.at[w->swaps.at[i]], execution);
    return true;
}

static bool find_execution(ks_findings *f, uint32_t node, ks_indices *execution) {
    const ks_reaction_search *s = f->search;
    ks_indices nodes = {0};
    bool ok = true;
    for (; ok && node; node = s->parents.at[node])
        ok = KS_PUSH(f->task->budget, &nodes, node);
    ksync__initial_cells(&s->terrain->reactions, f->walker.here.at);
    ok = ok && follow(f, KSYNC_NONE, execution);
    for (size_t i = nodes.count; ok && i--; node = nodes.at[i]) {
        const uint32_t *successors = s->edges.to.at + s->edges.first.at[node];
        size_t edge = 0;
        while (successors[edge] != nodes.at[i])
            edge++;
        ok = ksync__walker_visit(&f->walker, ks_intern_slice(&s->nodes, node)) &&
             follow(f, f->walker.choices.at[edge], execution) && ks_tick(f->task->budget, i);
    }
    KS_RELEASE(f->task->budget, &nodes);
    return ok;
}

/* A loosened execution may be none of the network. */
static bool report(ks_findings *f, const ks_indices *execution, uint32_t goal) {
    const ks_reactions *r = &f->search->terrain->reactions;
    ks_path path = {0};
    bool ok = true;
    f->sighted.at[goal] = true;
    if (r->is_loosened || !ks_is_unsettled(f->task->answer, goal))
        return true;
    for (size_t i = 0; ok && i < execution->count; i++) {
        const ks_reaction *reaction = &r->reactions.at[execution->at[i]];
        for (uint32_t step = 0, move = reaction->move; ok && step < reaction->length; step++) {
            ok = KS_PUSH(NULL, &path, (ks_step){move});
            move = r->network->states.at[r->network->moves.at[move].target].moves.first;
        }
    }
    if (!ok) {
        KS_RELEASE(NULL, &path);
        return ks_give_up(r->budget, KSYNC_ERROR_NO_MEMORY);
    }
    uint32_t kept = ksync__keep_unfolded(f->task, &path);
    ksync__find_goal(f->task->answer, goal, kept);
    return kept != KSYNC_NONE;
}

/* What can befall one process can befall each of its class. */
static bool sight(ks_findings *f, uint32_t node, uint32_t goal) {
    const ks_symmetry *symmetry = &f->search->terrain->symmetry;
    ks_indices execution = {0};
    if (f->sighted.at[goal])
        return true;
    bool ok = f->search->terrain->reactions.is_loosened || find_execution(f, node, &execution);
    if (goal >= KS_FIRST_FAULT_GOAL) {
        ksync_fault kind = ks_fault_of_goal(goal);
        uint32_t member = ks_member_of_goal(goal);
        f->has_seen_error |= kind == KSYNC_FAULT_BAD_STATE;
        /* Swaps are in the order of their processes: down to the first of the class, and up. */
        for (size_t i = symmetry->swaps.count; i--;)
            if (symmetry->swaps.at[i].b == member) {
                swap_execution(&symmetry->swaps.at[i], &execution);
                member = symmetry->swaps.at[i].a;
            }
        for (size_t i = 0; ok && i < symmetry->swaps.count; i++)
            if (symmetry->swaps.at[i].a == member) {
                ok = report(f, &execution, ks_fault_goal(kind, member));
                swap_execution(&symmetry->swaps.at[i], &execution);
                member = symmetry->swaps.at[i].b;
            }
        goal = ks_fault_goal(kind, member);
    }
    ok = ok && report(f, &execution, goal);
    KS_RELEASE(f->task->budget, &execution);
    return ok;
}

static bool report_all(ks_findings *f, uint32_t node) {
    bool ok = true;
    for (size_t i = 0; ok && i < f->goals.count; i++)
        ok = sight(f, node, f->goals.at[i]);
    f->goals.count = 0;
    return ok;
}

/* NULL means that nothing is active. */
static bool list_waiting(ks_findings *f, const uint8_t *is_active) {
    const ks_reactions *r = &f->search->terrain->reactions;
    const uint64_t *cells = f->walker.here.at;
    uint32_t count = (uint32_t)r->processes.count;
    bool ok = true;
    for (uint32_t i = 0; ok && i < ks_cell_count(r); i++) {
        if (is_active && is_active[i])
            continue;
        if (i < count && ks_hangs(&r->network->states.at[r->states.at[cells[i]].state]))
            ok = KS_PUSH(r->budget, &f->goals, ks_fault_goal(KSYNC_FAULT_STUCK_PROCESS, i));
        else if (i >= count && cells[i] != KS_EMPTY_LINK)
            ok = KS_PUSH(r->budget, &f->goals,
                         ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE,
                                       r->network->queues.at[r->links.at[i - count].queue].owner));
    }
    return ok;
}

bool ksync__inspect_node(ks_findings *f, uint32_t node) {
    const ks_reactions *r = &f->search->terrain->reactions;
    const uint64_t *cells = f->walker.here.at;
    if (!ksync__walker_visit(&f->walker, ks_intern_slice(&f->search->nodes, node)) ||
        !KS_FILL(r->budget, &f->heads, r->network->queues.count, KS_NONE_BYTE))
        return false;
    for (size_t p = 0; p < r->processes.count; p++)
        f->states.at[p] = r->states.at[*cells++].state;
    for (size_t i = 0; i < r->links.count; i++)
        if (cells[i] != KS_EMPTY_LINK)
            f->heads.at[r->links.at[i].queue] =
                r->symbols.at[ks_first_symbol(&r->links.at[i], cells[i])].label;
    bool halted = !f->walker.choices.count;
    return ksync__list_halts(r->budget, (ks_fronts){r->network, f->states.at, f->heads.at}, halted,
                             &f->goals) &&
           (!halted || list_waiting(f, NULL)) && report_all(f, node);
}

bool ksync__inspect_ending(ks_findings *f, uint32_t node, const uint8_t *is_active) {
    return ksync__walker_visit(&f->walker, ks_intern_slice(&f->search->nodes, node)) &&
           list_waiting(f, is_active) && report_all(f, node);
}
