/*
 * Unfolds in rounds of growing size. Alone a program may count for ever, so after each round:
 *
 *     no frontier, or out of reach  ->  done
 *     reached                       ->  go on, first from there; at the limit, refuse the program
 *     not known                     ->  go on, and ask with more effort
 */
#include "query/frontier.h"
#include "query/run.h"
#include "support/host.h"
#include "support/utf8.h"
#include "unfold/assembly.h"
#include "unfold/expansion.h"

enum {
    FIRST_ROUND = 20000, /* steps of work */
    DEFAULT_LIMIT = 1 << 24,
    EFFORT_PER_STEP = 100,
    LONG_WAY = 200, /* moves to a state; a machine that is only wide gets more patience */
    PATIENCE = 8,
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
    KS_RELEASE(u->budget, &pending);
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
    ksync_system *system = ksync__assemble(u, true);
    double left = options.time_limit - (ksync__host_seconds() - u->budget->start);
    options.time_limit = options.time_limit > 0 ? (left > 0 ? left : 1e-9) : 0;
    options.queues = KSYNC_QUEUES_DEFAULT;
    options.capacities = NULL;
    options.effort = effort;
    ksync_status status = system ? find_frontier(system, &options, &search) : u->budget->status;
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

static void add_state(const ks_unfolded *machine, uint32_t state, ks_text *text) {
    size_t end = text->bytes.count + MOST_SPELT;
    ksync__spell_state(machine, state, text);
    if (text->bytes.count <= end)
        return;
    while (ks_utf8_continues(text->bytes.at[end]))
        end--;
    text->bytes.count = end;
    ksync__text_add(text, "...");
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

static bool refuse_growth(ks_unfolding *u, lead at) {
    const ks_unfolded *machine = at.machine;
    uint32_t states[STATES_SHOWN] = {at.state};
    size_t count = 1;
    ks_text text = {0};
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

static bool unfold(ks_unfolding *u) {
    uint64_t limit =
        u->budget->options->unfold_limit ? u->budget->options->unfold_limit : DEFAULT_LIMIT;
    uint64_t effort = (uint64_t)FIRST_ROUND * EFFORT_PER_STEP;
    lead reached = {0};
    for (uint64_t goal = FIRST_ROUND;;
         goal = u->work * (reached.machine && u->work < limit ? 4 : 2),
                  effort *= effort < UINT64_MAX / 8 ? 4 : 1) {
        bool is_closed = false;
        goal = u->work < limit && goal > limit ? limit : goal;
        if ((reached.machine && !follow_lead(u, reached, u->work + (goal - u->work + 1) / 2)) ||
            !widen(u, goal))
            return false;
        if (!survey(u, &reached))
            return true;
        bool is_last = u->work / PATIENCE >= limit;
        if (!reached.machine &&
            (!ask_of_frontier(u, is_last ? 0 : effort, &reached, &is_closed) || is_closed))
            return u->budget->status == KSYNC_OK;
        if (reached.machine && (reached.machine->states.at[reached.state].traits & KS_MISTAKEN))
            return refuse_mistake(u, reached);
        if (reached.machine && (is_last || (u->work >= limit && reached.depth >= LONG_WAY)))
            return refuse_growth(u, reached);
    }
}

ksync_status ksync_builder_unfold(const ksync_builder *builder, const ksync_options *options,
                                  ksync_system **system, ksync_error **error) {
    KS_GIVE(error, NULL);
    KS_GIVE(system, NULL);
    if (!builder || !system)
        return ks_null_argument(error);
    ks_budget budget;
    ksync__budget_start(&budget, options);
    ks_unfolding u = {builder, &budget, error};
    *system = ksync__unfolding_start(&u) && unfold(&u) ? ksync__assemble(&u, false) : NULL;
    ksync__unfolding_release(&u);
    return ks_finish(error, ks_outcome(&budget, *system));
}
