#include "engines/reactions/engine.h"

#include "engines/reactions/confluence.h"
#include "engines/reactions/final_components.h"
#include "engines/reductions.h"

typedef struct {
    ks_task task;
    ks_terrain terrain;
    ks_reaction_search search;
    ks_findings findings;
    uint32_t fired;
    uint64_t granted;
} engine;

static void end_search(engine *e) {
    e->terrain.reactions.effort += e->search.effort;
    ksync__findings_release(e->task.budget, &e->findings);
    ksync__reaction_search_release(&e->search);
}

static bool start_search(engine *e) {
    return ksync__reaction_search_start(&e->terrain, &e->search) &&
           ksync__findings_start(&e->task, &e->search, &e->findings);
}

static bool start(engine *e) {
    ks_budget *budget = e->task.budget;
    uint32_t reductions = ~budget->options->disabled_reductions;
    bool has_choice = false;
    if (e->task.question->kind != KS_ASK_FAULTS ||
        !ksync__find_reactions(budget, e->task.question->network, &e->terrain.reactions) ||
        (e->terrain.reactions.is_loosened && !(reductions & KS_REDUCE_LOOSENING)) ||
        ((reductions & KS_REDUCE_CONFLUENCE) &&
         !ksync__find_confluence(&e->terrain.reactions, &has_choice)) ||
        !ksync__find_symmetry(&e->terrain.reactions, reductions & KS_REDUCE_SYMMETRY,
                              &e->terrain.symmetry))
        return false;
    e->fired = (has_choice ? KS_REDUCE_CONFLUENCE : 0) |
               (e->terrain.symmetry.movable ? KS_REDUCE_SYMMETRY : 0);
    /* A class makes many runs that are all alike, and few nodes anyway. */
    e->terrain.postpones = (reductions & KS_REDUCE_POSTPONING) && !e->terrain.symmetry.movable;
    return start_search(e);
}

static bool note_idle(const engine *e) {
    ks_mask active_classes = 0;
    KS_EACH_BIT (p, e->search.moved)
        active_classes |= ks_bit(e->terrain.symmetry.class_of[p]);
    for (uint32_t p = 0; p < e->terrain.reactions.processes.count; p++)
        if (!ks_has(active_classes, e->terrain.symmetry.class_of[p]) &&
            !KS_PUSH(NULL, &e->task.answer->idle, p))
            return ks_give_up(e->task.budget, KSYNC_ERROR_NO_MEMORY);
    return true;
}

/*
 * No error state is ever missed, but a graph with one lacks moves, so its endings mean nothing.
 * Loosened queues and postponed reactions might hide a hang in an endless execution, and the former
 * also where a process minds whose message comes first. True if the search starts again.
 */
static bool conclude(engine *e) {
    const ks_reactions *r = &e->terrain.reactions;
    bool has_postponed = e->search.has_postponed;
    bool has_loops = false;
    if (e->findings.has_seen_error || !ksync__examine_endings(&e->findings, &has_loops))
        return false;
    bool sees_hangs =
        r->is_loosened ? r->is_receptive && !has_loops : !(has_postponed && has_loops);
    for (uint32_t goal = 0; goal < e->task.answer->goals.count; goal++)
        if (!e->findings.sighted.at[goal] &&
            (sees_hangs ||
             (goal >= KS_FIRST_FAULT_GOAL && ks_fault_of_goal(goal) == KSYNC_FAULT_BAD_STATE)))
            ksync__rule_out(e->task.answer, goal);
    if (sees_hangs && note_idle(e))
        ks_report_fired(r->budget->options, e->fired | (r->is_loosened ? KS_REDUCE_LOOSENING : 0) |
                                                (has_postponed ? KS_REDUCE_POSTPONING : 0));
    if (sees_hangs || r->is_loosened)
        return false;
    end_search(e);
    e->terrain.postpones = false;
    return start_search(e);
}

static bool take_round(engine *e) {
    ks_indices *suspects = &e->search.suspects;
    bool ok = ksync__search_round(&e->search, e->task.crew);
    for (size_t i = 0; ok && i < suspects->count; i++)
        ok = ksync__inspect_node(&e->findings, suspects->at[i]);
    suspects->count = 0;
    return ok && !(e->findings.has_seen_error && e->terrain.reactions.is_loosened);
}

static ks_progress advance(void *state, uint64_t effort) {
    engine *e = state;
    if (!e->terrain.reactions.budget && !start(e))
        return KS_SPENT;
    for (e->granted += effort; e->terrain.reactions.effort + e->search.effort < e->granted;) {
        if (!e->task.answer->open || !take_round(e) || (ks_is_searched(&e->search) && !conclude(e)))
            return KS_SPENT;
    }
    bool has_settled = ks_intern_count(&e->search.nodes) / 2 > e->search.size_when_longer;
    return (e->fired || e->search.has_postponed) && has_settled && !e->findings.has_seen_error
               ? KS_PROMISING
               : KS_GOING;
}

static void release(void *state) {
    engine *e = state;
    end_search(e);
    ksync__symmetry_release(e->task.budget, &e->terrain.symmetry);
    ksync__reactions_release(&e->terrain.reactions);
}

const ks_engine *ksync__reactions_engine(void) {
    static const ks_engine reactions = {KSYNC_ENGINE_QUEUES, sizeof(engine), advance, release};
    return &reactions;
}
