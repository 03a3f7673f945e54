/*
 * Turns a question into searches, one after another. A search that fails rules its goal out only if
 * the nodes cover every execution, so the last one looks for an RS cycle.
 */
#include "engines/engine.h"

#include "engines/exchanges/compile.h"
#include "engines/exchanges/machine_facts.h"
#include "engines/exchanges/reductions/supply.h"
#include "engines/exchanges/search.h"
#include "engines/exchanges/word.h"

/* The searches for faults are numbered by their kind, and then come those for the two halts. */
enum {
    FIRST_HALT_SEARCH = KSYNC_FAULT_UNSPECIFIED_RECEPTION + 1,
    FAULT_SEARCHES = FIRST_HALT_SEARCH + KS_FIRST_FAULT_GOAL
};

typedef struct {
    ks_task task;
    ks_group group;
    uint32_t current;  /* the number of a search; after the last one comes that for a cycle */
    ks_indices failed; /* those that did not meet their goal */
    ks_goal goal;
    ks_exploration exploration;
} engine;

static uint32_t search_count(const ks_question *question) {
    return question->kind == KS_ASK_FAULTS    ? FAULT_SEARCHES
           : question->kind == KS_ASK_TARGETS ? question->count
                                              : question->kind == KS_ASK_WORD;
}

static bool is_for_a_kind(const engine *e, uint32_t search) {
    return e->task.question->kind == KS_ASK_FAULTS && search < FIRST_HALT_SEARCH;
}

/* The goal that a search is for; for a kind of fault, the one of this process. */
static uint32_t goal_of(const engine *e, uint32_t search, uint32_t process) {
    return is_for_a_kind(e, search)                  ? ks_fault_goal((ksync_fault)search, process)
           : e->task.question->kind == KS_ASK_FAULTS ? search - FIRST_HALT_SEARCH
                                                     : search;
}

static bool is_wanted(const engine *e, uint32_t search) {
    for (uint32_t p = 0; p <= e->group.size; p++)
        if (ks_is_open(e->task.answer, goal_of(e, search, p)))
            return true;
    return false;
}

static bool pin_to_halt(engine *e, uint32_t p, bool may_hang) {
    ks_budget *budget = e->task.budget;
    ks_goal *goal = &e->goal;
    const ks_machine *machine = &e->group.machines[p];
    uint8_t *finish = ksync__pin(budget, &e->group, goal, p);
    if (!finish || !KS_FILL(budget, &goal->end[p], machine->states.count, 0) ||
        !KS_FILL(budget, &goal->hang[p], machine->states.count, 0))
        return false;
    for (uint32_t s = 0; s < machine->state_count; s++) {
        bool is_final = ks_is_final(machine->process, s);
        bool rests = machine->states.at[s].waits && (may_hang || is_final);
        goal->end[p].at[s] = ks_is_terminal(machine->process, s);
        goal->hang[p].at[s] = rests && !is_final;
        finish[s] = rests || goal->end[p].at[s];
        goal->may_wait |= rests ? ks_bit(p) : 0;
    }
    if (!ksync__spread_finish(budget, machine, &goal->end[p]) ||
        !ksync__spread_finish(budget, machine, &goal->hang[p]))
        return false;
    goal->drained |= goal->end[p].at[machine->process->initial] ? 0 : ks_bit(p);
    return true;
}

static bool aim_at_fault(engine *e, bool *possible) {
    ks_goal *goal = &e->goal;
    goal->kind = e->current == KSYNC_FAULT_UNSPECIFIED_RECEPTION ? KS_GOAL_REFUSAL : KS_GOAL_HALT;
    goal->needs_hang = e->current == KSYNC_FAULT_DEADLOCK;
    goal->needs_leftover = e->current == KSYNC_FAULT_ORPHAN_MESSAGE;
    for (uint32_t p = 0; goal->kind == KS_GOAL_HALT && p < e->group.size; p++)
        if (!pin_to_halt(e, p, goal->needs_hang || e->current == FIRST_HALT_SEARCH + KS_HALT))
            return false;
    if (goal->drained != goal->pinned && (ks_reductions_of(&e->task) & KS_REDUCE_SUPPLY) &&
        !ksync__find_drained(e->task.budget, &e->group, goal))
        return false;
    goal->matched_only = goal->pinned && goal->drained == goal->pinned;
    *possible = !(goal->needs_leftover && goal->matched_only);
    return true;
}

/* A condition is left out, so such a target can be ruled out but not found. */
static bool aim_at_target(engine *e) {
    const ks_graph *allowed = &e->task.question->targets[e->current].allowed;
    e->goal.kind = KS_GOAL_STATES;
    for (uint32_t p = 0; p < e->group.size; p++) {
        uint32_t process = e->group.machines[p].index;
        if (!ks_out_degree(allowed, process))
            continue;
        uint8_t *finish = ksync__pin(e->task.budget, &e->group, &e->goal, p);
        if (!finish)
            return false;
        KS_EACH (i, ks_arcs_of(allowed, process))
            finish[allowed->to.at[i]] = true;
    }
    return true;
}

static bool aim(engine *e, bool *possible) {
    const ks_question *question = e->task.question;
    bool measures = question->kind == KS_ASK_DEGREE;
    e->goal = (ks_goal){KS_GOAL_CYCLE, measures ? e->task.answer->largest_prime : KS_UNBOUNDED,
                        measures ? question->degree_limit : KS_UNBOUNDED};
    bool ok = e->current == search_count(question) ||
              (question->kind == KS_ASK_FAULTS ? aim_at_fault(e, possible)
               : question->kind == KS_ASK_TARGETS
                   ? aim_at_target(e)
                   : ksync__aim_at_word(e->task.budget, question, &e->group, &e->goal, possible));
    KS_EACH_BIT (p, e->goal.pinned)
        ok = ok && ksync__spread_finish(e->task.budget, &e->group.machines[p], &e->goal.finish[p]);
    return ok;
}

static uint32_t keep(engine *e, const ks_sighting *sighting) {
    ks_path path = {0};
    if (ksync__follow_sighting(&e->exploration, sighting, &path))
        return ksync__keep_path(e->task.budget, e->task.answer, &path);
    KS_FREE(&path);
    return KSYNC_NONE;
}

/* The owner of the head, or of a message that is left. */
static uint32_t find_owner(const engine *e, const ks_path *path, ks_step_kind kind) {
    const ks_step *step = path->at;
    while (step->kind != kind)
        step++;
    const ks_question *question = e->task.question;
    const ks_wiring *wiring = question->wiring;
    uint32_t owner = ks_owner_of(&wiring->queues.at[ks_queue_of(wiring, step->move)]);
    return owner == KSYNC_NONE ? ks_member_count(question) : question->partition->place.at[owner];
}

static void report_goal(engine *e, const ks_worker *finder) {
    const ks_question *question = e->task.question;
    ks_answer *answer = e->task.answer;
    if (e->goal.kind == KS_GOAL_CYCLE && question->kind != KS_ASK_DEGREE) {
        answer->not_synchronous = true;
        return;
    }
    if (question->kind == KS_ASK_TARGETS && ks_is_conditional(&question->targets[e->current]))
        return;
    uint32_t path = keep(e, &finder->goal);
    uint32_t process = finder->hanging;
    if (path != KSYNC_NONE && (e->goal.kind == KS_GOAL_REFUSAL || e->goal.needs_leftover))
        process = find_owner(e, &answer->paths.at[path],
                             e->goal.needs_leftover ? KS_STEP_UNMATCHED : KS_STEP_HEAD);
    ksync__find_goal(answer, goal_of(e, e->current, process), path);
}

static void report_prime(engine *e) {
    const ks_worker *finder = ksync__prime_finder(&e->exploration);
    if (finder && finder->prime.size > e->task.answer->largest_prime)
        ksync__find_prime(e->task.budget, e->task.question, e->task.answer, finder->prime.size,
                          keep(e, &finder->prime));
}

static void rule_out_failed(engine *e) {
    for (size_t i = 0; i < e->failed.count; i++)
        for (uint32_t p = 0; p <= e->group.size; p++)
            ksync__rule_out(e->task.answer, goal_of(e, e->failed.at[i], p));
}

static void next_search(engine *e) {
    ksync__end_search(&e->exploration);
    ks_start_afresh(&e->task);
    e->goal = (ks_goal){0};
    e->current++;
}

static void conclude(engine *e, const ks_worker *finder) {
    ks_answer *answer = e->task.answer;
    if (finder)
        report_goal(e, finder);
    else if (e->goal.kind != KS_GOAL_CYCLE && e->goal.kind != KS_GOAL_WORD)
        (void)KS_PUSH(ks_account(e->task.budget), &e->failed, e->current);
    else if (answer->kind == KS_ASK_WORD || (answer->kind == KS_ASK_DEGREE && !answer->found))
        ksync__rule_out_all(answer);
    else
        rule_out_failed(e);
    next_search(e);
}

static bool is_needed(const engine *e) {
    if (e->current < search_count(e->task.question))
        return is_wanted(e, e->current);
    for (size_t i = 0; i < e->failed.count; i++)
        if (is_wanted(e, e->failed.at[i]))
            return true;
    return e->task.question->kind == KS_ASK_DEGREE;
}

/* Degree 1 needs no search for a witness: any first message will do, and best a received one. */
static void offer_first_message(engine *e) {
    const ks_group *group = &e->group;
    uint32_t best = KS_STEP_END;
    for (uint32_t p = 0; p < group->size && ks_kind_of_step(best) != KS_STEP_MATCHED; p++) {
        for (ks_moves sends = ks_sends_of(group, p, group->machines[p].process->initial);
             sends.at < sends.end; sends.at++) {
            uint32_t q = sends.at->peer;
            ks_moves receives = ks_receives_of(
                group, q, q == p ? sends.at->target : group->machines[q].process->initial,
                sends.at->label);
            ks_step_kind kind = receives.at < receives.end ? KS_STEP_MATCHED : KS_STEP_UNMATCHED;
            if (kind < ks_kind_of_step(best))
                best = ks_mark_step(ks_make_step(kind, sends.at->label), KSYNC_MARK_OFFENDING);
        }
    }
    ks_path path = {0};
    if (best == KS_STEP_END)
        return;
    if (KS_PUSH(NULL, &path, ks_public_step(group, best)))
        path.at[path.count++] = (ks_step){.kind = KS_STEP_END};
    else
        ksync__budget_stop(e->task.budget, KSYNC_ERROR_NO_MEMORY);
    e->task.answer->prime_path = ksync__keep_path(e->task.budget, e->task.answer, &path);
}

static bool start(engine *e) {
    if (!ksync__group_compile(e->task.budget, e->task.question, &e->group))
        return false;
    if (e->task.question->kind == KS_ASK_DEGREE && e->task.answer->largest_prime == 1)
        offer_first_message(e);
    ks_start_afresh(&e->task);
    return true;
}

static ks_progress advance(void *state) {
    engine *e = state;
    ks_budget *budget = e->task.budget;
    if (!e->group.size && !start(e))
        return KS_SPENT;
    while (e->current <= search_count(e->task.question) && ks_status_of(budget) == KSYNC_OK) {
        bool possible = true;
        if (!is_needed(e)) {
            next_search(e);
            continue;
        }
        if (!e->exploration.workers.count &&
            (!aim(e, &possible) ||
             (possible && !ksync__begin_search(&e->task, &e->group, &e->goal, &e->exploration))))
            break;
        bool ended = !possible || ksync__continue_search(&e->exploration, &e->task);
        report_prime(e);
        if (!ended)
            return ks_status_of(budget) == KSYNC_OK ? KS_GOING : KS_SPENT;
        if (ks_status_of(budget) != KSYNC_ERROR_NO_MEMORY)
            conclude(e, ksync__goal_finder(&e->exploration));
    }
    return KS_SPENT;
}

const ks_engine *ksync__exchanges_engine(void) {
    static const ks_engine exchanges = {KSYNC_ENGINE_EXCHANGES, sizeof(engine), advance};
    return &exchanges;
}
