/* The search over reactions, for the faults of algorithms whose processes all talk to each other.
 */
#include "engines/reactions/confluence.h"
#include "engines/reactions/final_components.h"
#include "engines/reporting.h"
#include "explore/final_components.h"

enum {
    TOO_FEW_TO_TELL = 1000 /* nodes, whether the links have stopped growing */
};

typedef struct {
    ks_task task;
    ks_reaction_rules rules;
    ks_findings findings;
    uint32_t fired;

    /* What the walkers have seen. */
    ks_mask moved;
    uint32_t longest_link, size_when_longer; /* in bits, and how many nodes there were then */
} engine;

static bool start_search(engine *e) {
    ks_reactions *r = &e->rules.reactions;
    ks_findings *f = &e->findings;
    ks_start_afresh(&e->task);
    r->budget = e->task.budget;
    *f = (ks_findings){
        &e->task,
        &e->rules,
        {r->budget, ksync__reaction_space(), &e->rules, &e->task.effort, KS_KEEPS_EDGES}};
    e->longest_link = 0;
    if (!ksync__search_start(&f->search) ||
        !KS_FILL(r->budget, &f->sighted, e->task.answer->goals.count, 0))
        return false;
    ks_walker *w = ks_own_walker(f);
    ksync__initial_cells(r, w->here.at);
    return ksync__walker_step(w, KSYNC_NONE) &&
           ksync__add_first_node(
               &f->search,
               (ks_slice){(const char *)w->here.at, ksync__pack_cells(r, w->there.at, w->here.at)});
}

static bool start(engine *e) {
    ks_reactions *r = &e->rules.reactions;
    uint32_t reductions = ks_reductions_of(&e->task);
    bool has_choice = false;
    bool ok = ksync__find_reactions(e->task.budget, e->task.question->network, r) &&
              (!r->is_loosened || (reductions & KS_REDUCE_LOOSENING)) &&
              (!(reductions & KS_REDUCE_CONFLUENCE) || ksync__find_confluence(r, &has_choice)) &&
              ksync__find_symmetry(r, reductions & KS_REDUCE_SYMMETRY, &e->rules.symmetry);
    e->task.effort += r->effort;
    e->fired = (has_choice ? KS_REDUCE_CONFLUENCE : 0) |
               (e->rules.symmetry.movable ? KS_REDUCE_SYMMETRY : 0);
    /* A class makes many runs that are all alike, and few nodes anyway. */
    e->rules.postpones = (reductions & KS_REDUCE_POSTPONING) && !e->rules.symmetry.movable;
    return ok && start_search(e);
}

static bool report_idle(const engine *e) {
    const uint8_t *class_of = e->rules.symmetry.class_of;
    uint8_t moves[KS_MASK_BITS] = {0};
    KS_EACH_BIT (p, e->moved)
        moves[class_of[p]] = true;
    for (uint32_t p = 0; p < KS_MASK_BITS; p++)
        moves[p] = moves[class_of[p]];
    return ksync__report_idle(&e->task, moves);
}

/*
 * No error state is ever missed, but a graph with one lacks moves, so its components mean nothing.
 * Loosened queues and postponed reactions might hide a hang in an endless execution, and the former
 * also where a process minds whose message comes first. True if the search starts again.
 */
static bool conclude(engine *e) {
    const ks_reactions *r = &e->rules.reactions;
    bool may_hide = r->is_loosened || (e->fired & KS_REDUCE_POSTPONING);
    bool has_loop = false;
    if (e->findings.has_seen_error ||
        !(may_hide ? ksync__has_loop(&e->findings.search, &has_loop)
                   : ksync__examine_reaction_components(&e->findings)))
        return false;
    bool sees_hangs = !has_loop && (!r->is_loosened || r->is_receptive);
    for (uint32_t goal = 0; goal < e->task.answer->goals.count; goal++)
        if (!e->findings.sighted.at[goal] &&
            (sees_hangs || ks_is_goal_of_kind(goal, KSYNC_FAULT_BAD_STATE)))
            ksync__rule_out(e->task.answer, goal);
    if (sees_hangs && report_idle(e))
        ks_report_fired(r->budget->options, e->fired | (r->is_loosened ? KS_REDUCE_LOOSENING : 0));
    if (sees_hangs || r->is_loosened)
        return false;
    e->rules.postpones = false;
    e->fired &= ~(uint32_t)KS_REDUCE_POSTPONING;
    return start_search(e);
}

static bool search_on(engine *e) {
    ks_search *search = &e->findings.search;
    bool ok = ksync__search_on(search, e->task.crew, e->task.last_effort);
    for (size_t i = 0; i < search->workers.count; i++) {
        const ks_walker *w = search->workers.at[i];
        e->moved |= w->moved;
        e->fired |= w->has_postponed ? KS_REDUCE_POSTPONING : 0;
        if (ks_width(w->contents) > e->longest_link) {
            e->longest_link = ks_width(w->contents);
            e->size_when_longer = ks_node_count(search);
        }
    }
    for (size_t i = 0; ok && i < search->notes.count; i++)
        ok = ksync__inspect_node(&e->findings, search->notes.at[i].node, NULL);
    search->notes.count = 0;
    return ok && !(e->findings.has_seen_error && e->rules.reactions.is_loosened);
}

static ks_progress advance(void *state) {
    engine *e = state;
    if (!e->rules.reactions.budget && !start(e))
        return KS_SPENT;
    while (ks_goes_on(&e->task))
        if (!search_on(e) || (ks_is_complete(&e->findings.search) && !conclude(e)))
            return KS_SPENT;
    uint32_t nodes = ks_node_count(&e->findings.search);
    bool looks_good = nodes < TOO_FEW_TO_TELL || (e->fired && nodes / 2 > e->size_when_longer);
    return looks_good && !e->findings.has_seen_error ? KS_PROMISING : KS_GOING;
}

const ks_engine *ksync__reactions_engine(void) {
    static const ks_engine reactions = {KSYNC_ENGINE_REACTIONS, sizeof(engine), advance};
    return &reactions;
}
