#include "engines/reactions/findings.h"

#include "engines/reporting.h"

/* A swap keeps the start as it is, so the swapped execution is one too. */
static void swap_execution(const ks_swap *swap, ks_indices *execution) {
    for (size_t i = 0; i < execution->count; i++)
        execution->at[i] = swap->reactions.at[execution->at[i]];
}

static bool follow(ks_findings *f, uint32_t choice, ks_indices *execution) {
    ks_walker *w = ks_own_walker(f);
    if (!ks_logged_step(w, choice) ||
        (w->log.count && !KS_APPEND(f->task->budget, execution, w->log.at, w->log.count)))
        return false;
    for (size_t i = 0; i < w->swaps.count; i++)
        swap_execution(&w->rules->symmetry.swaps.at[w->swaps.at[i]], execution);
    return true;
}

static bool find_execution(ks_findings *f, uint32_t node, ks_indices *execution) {
    const ks_arrival *arrivals = f->search.arrivals.at;
    ks_walker *w = ks_own_walker(f);
    ks_indices nodes = {0};
    bool ok = true;
    for (; ok && node; node = arrivals[node].from)
        ok = KS_PUSH(f->task->budget, &nodes, node);
    ksync__initial_cells(&f->rules->reactions, w->here.at);
    ok = ok && follow(f, KSYNC_NONE, execution);
    for (size_t i = nodes.count; ok && i--;) {
        ks_arrival arrival = arrivals[nodes.at[i]];
        ok = ksync__walker_visit(w, ks_node_bytes(&f->search, arrival.from)) &&
             follow(f, w->choices.at[arrival.label], execution) && ks_tick(f->task->budget, i);
    }
    KS_FREE(&nodes);
    return ok;
}

/* A loosened execution may be none of the network. */
static bool report(ks_findings *f, const ks_indices *execution, uint32_t goal) {
    const ks_reactions *r = &f->rules->reactions;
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
        KS_FREE(&path);
        return ks_give_up(r->budget, KSYNC_ERROR_NO_MEMORY);
    }
    uint32_t kept = ksync__report_path(f->task, &path);
    ksync__find_goal(f->task->answer, goal, kept);
    return kept != KSYNC_NONE;
}

/* What can befall one process can befall each of its class. */
static bool sight(ks_findings *f, uint32_t node, uint32_t goal) {
    const ks_symmetry *symmetry = &f->rules->symmetry;
    ks_indices execution = {0};
    if (f->sighted.at[goal])
        return true;
    bool ok = f->rules->reactions.is_loosened || find_execution(f, node, &execution);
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
    KS_FREE(&execution);
    return ok;
}

static bool unpack(ks_findings *f, uint32_t node) {
    const ks_reactions *r = &f->rules->reactions;
    const uint64_t *cells = ks_own_walker(f)->here.at;
    if (!ksync__walker_visit(ks_own_walker(f), ks_node_bytes(&f->search, node)) ||
        !KS_FILL(r->budget, &f->states, r->processes.count, 0) ||
        !KS_FILL(r->budget, &f->heads, r->network->queues.count, KS_NONE_BYTE))
        return false;
    for (size_t p = 0; p < r->processes.count; p++)
        f->states.at[p] = r->states.at[*cells++].state;
    for (size_t i = 0; i < r->links.count; i++)
        if (cells[i] != KS_EMPTY_LINK)
            f->heads.at[r->links.at[i].queue] =
                r->symbols.at[ks_first_symbol(&r->links.at[i], cells[i])].label;
    return true;
}

bool ksync__inspect_node(ks_findings *f, uint32_t node, const uint8_t *is_active) {
    const ks_reactions *r = &f->rules->reactions;
    const ks_walker *w = ks_own_walker(f);
    uint32_t count = (uint32_t)r->processes.count;
    if (!unpack(f, node))
        return false;
    ks_judge judge = {r->budget, r->network, f->states.at, f->heads.at, &f->goals};
    bool ok = ksync__judge_configuration(&judge, !w->choices.count);
    for (uint32_t p = 0; ok && is_active && p < count; p++)
        ok = is_active[p] || ks_judge_still_process(&judge, p);
    for (size_t i = 0; ok && is_active && i < r->links.count; i++)
        ok = is_active[count + i] || w->here.at[count + i] == KS_EMPTY_LINK ||
             ks_judge_still_queue(&judge, r->links.at[i].queue);
    for (size_t i = 0; ok && i < f->goals.count; i++)
        ok = sight(f, node, f->goals.at[i]);
    f->goals.count = 0;
    return ok;
}
