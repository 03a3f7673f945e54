/*
 * Unfolds in rounds of growing size. Each first offers every letter to every state, which needs no
 * search and is right for any network. Alone a program may count for ever, so then:
 *
 *     no frontier, or out of reach  ->  done
 *     reached                       ->  go on, first from there; at the limit, refuse the program
 *     not known                     ->  go on, and ask with more effort
 *
 * Pairs that never meet can breed states without end. So a second unfolding, on demand, has a turn
 * in each round, and the first that is complete gives the system.
 */
#include "query/frontier.h"
#include "query/run.h"
#include "support/utf8.h"
#include "unfold/assembly.h"
#include "unfold/demand.h"
#include "unfold/expansion.h"
#include "witness/fields.h"

enum {
    FIRST_ROUND = 20000, /* steps of work */
    EFFORT_PER_STEP = 100,
    LONG_WAY = 200, /* moves to a state; a machine that is only wide gets more patience */
    PATIENCE = 8,
    EDGES_PER_STEP = 8,    /* of the search on demand, for each of eager work */
    ENDLESS_DISCOUNT = 16, /* on its share, if it cannot end by itself */
    LITTLE_NEWS = 16,      /* a turn that adds less than one part in so many */
    FAILURE_DISCOUNT = 16, /* on the limit, once an error state was met */
    STATES_SHOWN = 3,
    MOST_SPELT = 100 /* bytes of each */
};

typedef struct {
    ks_unfolded *machine; /* NULL if none */
    uint32_t state, depth;
    bool is_sure;
} lead;

/* Where the process needs nobody, depth first, which soon shows a variable that grows. */
static bool follow_lead(ks_unfolding *u, lead from, uint64_t goal) {
    ks_indices pending = {0};
    bool ok = KS_PUSH(u->budget, &pending, from.state);
    for (size_t first = 0; ok && first < pending.count && u->work < goal;) {
        size_t known = from.machine->states.count;
        ok = ksync__expand_state(u, from.machine,
                                 pending.at[from.is_sure ? --pending.count : first++]);
        for (; ok && known < from.machine->states.count; known++)
            ok = (from.is_sure && !(from.machine->states.at[known].traits & KS_SURE)) ||
                 KS_PUSH(u->budget, &pending, (uint32_t)known);
    }
    KS_FREE(&pending);
    return ok;
}

static bool widen(ks_unfolding *u, uint64_t goal) {
    bool ok = true;
    for (bool grew = true; ok && grew && u->work < goal;) {
        grew = false;
        for (ks_unfolded *machine = u->machines.at; ok && machine < KS_END(&u->machines);
             machine++) {
            grew |= machine->next < machine->states.count;
            ok = machine->next == machine->states.count ||
                 ksync__expand_state(u, machine, machine->next++);
        }
    }
    return ok;
}

/* Gives whether there is a frontier, and its deepest state or any mistake that is sure. */
static bool survey(ks_unfolding *u, lead *sure) {
    bool has_frontier = false;
    *sure = (lead){0};
    for (ks_unfolded *machine = u->machines.at; machine < KS_END(&u->machines); machine++) {
        for (uint32_t i = u->has_mistakes ? 0 : machine->next; i < machine->states.count; i++) {
            ks_unfolded_state state = machine->states.at[i];
            uint32_t depth = state.traits & KS_MISTAKEN ? UINT32_MAX : state.depth;
            if ((state.traits & KS_EXPANDED) && !(state.traits & KS_MISTAKEN))
                continue;
            has_frontier = true;
            if ((state.traits & KS_SURE) && !u->builder->draft.capacities.all.count &&
                (!sure->machine || depth > sure->depth))
                *sure = (lead){machine, i, depth, true};
        }
    }
    return has_frontier;
}

static bool look(ks_query *query, const void *search) {
    return ksync__find_frontier(query, UINT64_MAX, *(ks_frontier_search *const *)search);
}

static ksync_status find_frontier(const ksync_system *system, const ksync_options *options,
                                  ks_frontier_search *search) {
    ksync_result *result = NULL;
    ksync_status status = ksync__run_query(system, options, KS_QUERY_FRONTIER, look,
                                           (const void *)&search, &result, NULL);
    if (result && result->reason && !search->verdict)
        search->reason = result->reason;
    ksync_result_free(result);
    return status;
}

static bool ask_of_frontier(ks_unfolding *u, uint64_t effort, lead *reached, bool *is_closed) {
    ksync_options options = *u->budget->options;
    ks_frontier_search search = {0};
    ksync_system *system = ksync__assemble_question(u);
    options.time_limit = ksync__budget_time_left(u->budget);
    options.queues = KSYNC_QUEUES_DEFAULT;
    options.capacities = NULL;
    options.excused = NULL;
    options.network = 0;
    options.node_limit = 0;
    options.effort = effort;
    ksync_status status =
        system ? find_frontier(system, &options, &search) : ks_status_of(u->budget);
    ksync_system_free(system);
    if (status == KSYNC_OK)
        status = search.reason == KSYNC_REASON_TIME_LIMIT  ? KSYNC_ERROR_TIME_LIMIT
                 : search.reason == KSYNC_REASON_CANCELLED ? KSYNC_ERROR_CANCELLED
                 : search.reason && !effort                ? KSYNC_ERROR_MEMORY_LIMIT
                                                           : KSYNC_OK;
    *is_closed = search.verdict == KSYNC_VERDICT_NO;
    if (search.verdict == KSYNC_VERDICT_YES)
        *reached =
            (lead){&u->machines.at[u->machine_of.at[search.process]], search.state, search.moves};
    return status == KSYNC_OK || ks_give_up(u->budget, status);
}

static void shorten(ks_text *text, size_t start) {
    size_t end = start + MOST_SPELT;
    if (text->bytes.count <= end)
        return;
    while (ks_utf8_continues(text->bytes.at[end]))
        end--;
    text->bytes.count = end;
    ksync__text_add(text, "...");
}

static void add_state(const ks_unfolded *machine, uint32_t state, ks_text *text) {
    size_t start = text->bytes.count;
    ksync__spell_state(machine, state, text);
    shorten(text, start);
}

static bool refuse_mistake(ks_unfolding *u, lead at) {
    const ks_unfolded *machine = at.machine;
    const ks_transition *mark = machine->transitions.at;
    const uint64_t *cause = machine->causes.at;
    ks_text state = {0};
    while (mark->source != at.state || mark->target != at.state)
        mark++;
    while (ks_high(*cause) != at.state)
        cause++;
    add_state(machine, at.state, &state);
    ksync__describe(u->error, "process '%s' gets to state %s, where %s", ks_name_of(u, machine),
                    ksync__text_string(&state), ks_name(&u->remarks, ks_low(*cause)));
    ksync__text_release(&state);
    return ksync__blame_line(u, KSYNC_ERROR_INVALID_ARGUMENT, mark);
}

static lead first_mistake(const ks_unfolding *u) {
    for (ks_unfolded *machine = u->machines.at; u->has_mistakes && machine < KS_END(&u->machines);
         machine++)
        for (uint32_t state = 0; state < machine->states.count; state++)
            if (machine->states.at[state].traits & KS_MISTAKEN)
                return (lead){machine, state};
    return (lead){0};
}

/* The fields that differ from those at two thirds and at a half of the way there. */
static void add_growing_fields(const ks_unfolded *machine, uint32_t state, ks_text *fields) {
    uint32_t depth = machine->states.at[state].depth;
    ksync__spell_state(machine, state, fields);
    for (uint32_t part = 3; part > 1; part--) {
        ks_text earlier = {0};
        while (machine->states.at[state].depth > depth - depth / part)
            state = machine->transitions.at[machine->states.at[state].came_by].source;
        ksync__spell_state(machine, state, &earlier);
        ksync__keep_changes(ksync__text_string(&earlier), fields);
        ksync__text_release(&earlier);
    }
    shorten(fields, 0);
}

static bool refuse_growth(ks_unfolding *u, lead at) {
    const ks_unfolded *machine = at.machine;
    uint32_t states[STATES_SHOWN] = {at.state};
    size_t count = 1;
    ks_text text = {0};
    add_growing_fields(machine, at.state, &text);
    ksync__text_add(&text, ". Its last states are ");
    for (; count < STATES_SHOWN && states[count - 1]; count++)
        states[count] =
            machine->transitions.at[machine->states.at[states[count - 1]].came_by].source;
    while (count--) {
        add_state(machine, states[count], &text);
        ksync__text_add(&text, count ? "  ->  " : "");
    }
    ksync__describe(u->error,
                    "process '%s' keeps reaching new states, %zu so far, so a variable seems to "
                    "grow without bound: %s. If it has a bound, raise the limit on unfolding",
                    ks_name_of(u, machine), machine->states.count, ksync__text_string(&text));
    ksync__text_release(&text);
    return ksync__blame_line(
        u, KSYNC_ERROR_TOO_LARGE,
        at.state ? &machine->transitions.at[machine->states.at[at.state].came_by] : NULL);
}

typedef struct {
    ks_unfolding eager, on_demand;
    ks_demand_search search;
    ks_unfolding *chosen; /* once one will do */
    ks_coverage coverage;
} unfolder;

static uint64_t pair_count(const ks_unfolding *u) {
    uint64_t count = 0;
    for (const ks_unfolded *machine = u->machines.at; machine < KS_END(&u->machines); machine++)
        count += (uint64_t)machine->states.count * machine->letters.count;
    return count;
}

/* It can save only offers, so its share of the work follows those. */
static uint64_t share_on_demand(const ks_unfolding *eager) {
    uint64_t share = FIRST_ROUND + 2 * eager->offers;
    return share < eager->work ? share : eager->work;
}

/* Once it meets little that is new, a proof may show that there is no more. */
static bool take_turn_on_demand(unfolder *f, uint64_t share, uint64_t effort) {
    ks_unfolding *u = &f->on_demand;
    ks_demand_search *search = &f->search;
    const ksync_builder *builder = f->eager.builder;
    if (!u->is_on_demand && (!ksync__unfolding_start(u) || !ksync__demand_start(search, u)))
        return false;
    uint64_t least = share / ENDLESS_DISCOUNT + 1;
    uint64_t known = u->work;
    if (!ksync__demand_on(search, least * EDGES_PER_STEP, least))
        return false;
    if (!search->seems_endless && !ksync__demand_on(search, share * EDGES_PER_STEP, share))
        return false;
    bool is_closed = ks_has_met_all(search);
    lead reached = first_mistake(u);
    if (reached.machine)
        return builder->draft.capacities.all.count || refuse_mistake(u, reached);
    f->coverage = is_closed && !search->has_mailboxes ? KS_ON_ALL_FIFO_QUEUES : KS_ON_OWN_QUEUES;
    if (!is_closed && u->work - known <= known / LITTLE_NEWS &&
        pair_count(u) < effort / EFFORT_PER_STEP &&
        !ask_of_frontier(u, effort, &reached, &is_closed))
        return false;
    f->chosen = is_closed ? u : NULL;
    return true;
}

/* A fault that was met is worth more than the refusal of a variable that grows. */
static bool has_met_fault(const unfolder *f) {
    return f->search.meetings.has_failure && !f->eager.builder->draft.capacities.all.count;
}

/*
 * Many states near the start may all come from pairs that never meet. So the search on demand goes
 * on alone, for as long as it keeps within the limit itself and could end.
 */
static bool go_on_alone(unfolder *f, uint64_t limit) {
    const ks_demand_search *search = &f->search;
    bool ok = true;
    for (uint64_t share = 2 * share_on_demand(&f->eager);
         ok && !f->chosen && f->on_demand.work < limit && !search->seems_endless &&
         !search->has_given_up && share / PATIENCE / PATIENCE <= limit;
         share *= 2)
        ok = take_turn_on_demand(f, share, share * EFFORT_PER_STEP);
    return ok;
}

static bool refuse_size(unfolder *f) {
    ksync__describe(
        f->eager.error,
        "the system has too many executions to find out which states and messages meet, "
        "and too many states to try them all; verify its actors as a model, or raise "
        "the limit on unfolding");
    return ks_give_up(f->eager.budget, KSYNC_ERROR_TOO_LARGE);
}

/* At the limit, with a state of the frontier that is reached. */
static bool conclude(unfolder *f, lead reached, uint64_t limit) {
    bool is_near = reached.depth < LONG_WAY;
    if (is_near && !go_on_alone(f, limit))
        return false;
    if (f->chosen)
        return true;
    if (has_met_fault(f)) {
        f->chosen = &f->on_demand;
        f->coverage = KS_NOT_EVEN_THERE;
        return true;
    }
    return is_near && f->on_demand.work < limit && !f->search.seems_endless
               ? refuse_size(f)
               : refuse_growth(&f->eager, reached);
}

static bool unfold(unfolder *f) {
    ks_unfolding *u = &f->eager;
    uint64_t limit = ks_unfold_limit(u->budget->options);
    uint64_t effort = (uint64_t)FIRST_ROUND * EFFORT_PER_STEP;
    lead reached = {0};
    for (uint64_t goal = FIRST_ROUND; !f->chosen;
         goal = u->work * (reached.machine && u->work < limit ? 4 : 2),
                  effort *= effort < UINT64_MAX / 8 ? 4 : 1) {
        goal = u->work < limit && goal > limit ? limit : goal;
        if ((reached.machine && !follow_lead(u, reached, u->work + (goal - u->work + 1) / 2)) ||
            !widen(u, goal))
            return false;
        bool is_closed = !survey(u, &reached);
        bool is_last = u->work / PATIENCE >= limit;
        if (!is_closed && !reached.machine &&
            !ask_of_frontier(u, is_last ? 0 : effort, &reached, &is_closed))
            return false;
        if (is_closed) {
            f->chosen = u;
            f->coverage = KS_ON_OWN_QUEUES;
            return true;
        }
        if (reached.machine && (reached.machine->states.at[reached.state].traits & KS_MISTAKEN))
            return refuse_mistake(u, reached);
        if (!take_turn_on_demand(f, share_on_demand(u), effort))
            return false;
        uint64_t enough = has_met_fault(f) ? limit / FAILURE_DISCOUNT : limit;
        if (!f->chosen && reached.machine &&
            (is_last || (u->work >= enough && reached.depth >= LONG_WAY)) &&
            !conclude(f, reached, limit))
            return false;
    }
    return ksync__sound_out(&f->on_demand);
}

ksync_status ksync_builder_unfold(const ksync_builder *builder, const ksync_options *options,
                                  ksync_system **system, ksync_error **error) {
    KS_GIVE(system, NULL);
    KS_REQUIRE(ks_are_given(builder && system, error));
    ks_budget budget;
    ksync__budget_start(&budget, options);
    ks_budget eager = ks_scope_of(&budget);
    ks_budget on_demand = ks_scope_of(&budget);
    unfolder f = {{builder, &eager, error}, {builder, &on_demand, error}};
    bool ok = ksync__unfolding_start(&f.eager) && unfold(&f);
    ksync__demand_release(&f.search);
    ksync__budget_end(f.chosen == &f.eager ? &on_demand : &eager);
    *system = ok ? ksync__assemble(f.chosen, f.coverage) : NULL;
    ksync__budget_end(&budget);
    return ks_finish(error, ks_outcome(&budget, *system));
}
