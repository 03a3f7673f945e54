/* Makes one attempt after another. Each builds an abstraction, and plays the game for each
 * obligation. */

#include "engines/reporting.h"
#include "engines/windows/admission.h"
#include "engines/windows/real_nodes.h"

enum {
    MOST_NEIGHBOURS = 12,
    LOCAL_PASSES = 6,
    FOLDED_PASSES = 16,
    FIRST_WIDE = 8,
    FIRST_PASS_BITS = 21, /* of the effort for an attempt; each pass allows four times as much */
    ATTEMPT_EFFORT = 200,
    PARTS_PER_UNIT = 8 /* of the network, all of which an attempt goes through */
};

typedef struct {
    uint32_t width; /* 0 if there are no more attempts */
    uint32_t centre, radius;
    uint64_t effort;
} attempt;

typedef enum {
    PLANNING,
    BUILDING,
    PLAYING
} stage;

typedef struct {
    ks_task task;
    uint32_t attempts;
    stage stage;
    uint64_t attempt_end;     /* the effort for building this abstraction */
    uint32_t next_obligation; /* the members, and then the queues */
    ks_bytes drained;         /* by queue: it is sure to be read */

    ks_scope scope;
    ks_admission admission;

    ks_budget of_attempt; /* the scope that owns what follows */
    ks_abstraction abstraction;
    ks_game game;
    ks_real_nodes real;
} engine;

static bool end_attempt(engine *e) {
    ksync__budget_end(&e->of_attempt);
    e->abstraction = (ks_abstraction){0};
    e->game = (ks_game){0};
    e->real = (ks_real_nodes){0};
    e->stage = PLANNING;
    return true;
}

static ks_obligation obligation_at(const ks_scope *scope, uint32_t index) {
    return index < scope->members.count
               ? (ks_obligation){scope->members.at[index], KSYNC_NONE}
               : (ks_obligation){KSYNC_NONE, scope->queues.at[index - scope->members.count]};
}

static uint32_t goal_of(const engine *e, ks_obligation obligation, ksync_fault process_fault,
                        ksync_fault queue_fault) {
    return obligation.queue == KSYNC_NONE
               ? ks_fault_goal(process_fault, obligation.process)
               : ks_fault_goal(queue_fault, e->scope.network->queues.at[obligation.queue].owner);
}

static uint32_t own_goal_of(const engine *e, ks_obligation obligation) {
    return goal_of(e, obligation, KSYNC_FAULT_STUCK_PROCESS, KSYNC_FAULT_UNREAD_MESSAGE);
}

/* An obligation that is forced also rules out the faults that imply its own. */
static bool matters(const engine *e, ks_obligation obligation) {
    const ks_answer *answer = e->task.answer;
    return (obligation.queue == KSYNC_NONE || !e->drained.at[obligation.queue]) &&
           ks_is_unsettled(answer, own_goal_of(e, obligation)) &&
           (ks_is_open(answer, own_goal_of(e, obligation)) ||
            ks_is_open(answer,
                       goal_of(e, obligation, KSYNC_FAULT_DEADLOCK, KSYNC_FAULT_ORPHAN_MESSAGE)) ||
            ks_is_open(answer, goal_of(e, obligation, KSYNC_FAULT_DEADLOCK,
                                       KSYNC_FAULT_UNSPECIFIED_RECEPTION)));
}

/* Moves on to the next obligation that matters. */
static bool has_obligations(engine *e) {
    size_t count = e->task.question->kind == KS_ASK_FAULTS
                       ? e->scope.members.count + e->scope.queues.count
                       : 0;
    while (e->next_obligation < count && !matters(e, obligation_at(&e->scope, e->next_obligation)))
        e->next_obligation++;
    return e->next_obligation < count;
}

static bool can_rule_out(const engine *e) {
    for (uint32_t goal = 0; goal < e->admission.admitted.count; goal++)
        if (!e->admission.admitted.at[goal] && ks_is_open(e->task.answer, goal))
            return true;
    return false;
}

/*
 * Narrow windows can make far more nodes than wide ones, nearly all of them false. A queue often
 * holds only a few runs, so folded runs first try a width at which no queue may be long at all.
 */
static attempt plan_attempt(ks_method method, uint32_t number, uint32_t processes) {
    uint32_t pass = method == KS_METHOD_NEIGHBOURHOODS ? number / processes : number / 2;
    uint64_t effort = ks_bit(FIRST_PASS_BITS + 2 * pass);
    if (method == KS_METHOD_WIDENING)
        return (attempt){1 + number, KSYNC_NONE, 0, INT64_MAX};
    if (method == KS_METHOD_ORDER)
        return (attempt){!number, KSYNC_NONE, 0, INT64_MAX};
    if (method == KS_METHOD_FOLDED_RUNS)
        return (attempt){pass == FOLDED_PASSES ? 0
                         : number % 2          ? 1 + pass
                                               : (uint32_t)FIRST_WIDE << pass,
                         KSYNC_NONE, 0, effort};
    return (attempt){pass == LOCAL_PASSES || processes < 3 ? 0 : 1 + pass % 2, number % processes,
                     1 + pass / 2, effort};
}

/* Less would not tell whether a send is sure, or could not show that a queue gets no longer. */
static uint32_t least_width(const engine *e) {
    uint32_t promised = 1;
    uint32_t reached = UINT32_MAX;
    for (size_t slot = 0; slot < e->scope.queues.count; slot++) {
        uint32_t index = e->scope.queues.at[slot];
        const ks_net_queue *queue = &e->scope.network->queues.at[index];
        promised = ks_is_limited(queue) && queue->promised > promised ? queue->promised : promised;
        if (e->task.answer->peaks.count && ks_is_open(e->task.answer, index) &&
            e->task.answer->peaks.at[index].least < reached)
            reached = e->task.answer->peaks.at[index].least;
    }
    return reached != UINT32_MAX && reached > promised ? reached : promised;
}

static bool begin_attempt(engine *e) {
    ks_method method = e->task.method;
    ks_budget *budget = e->task.budget;
    const ks_network *network = e->task.question->network;
    uint32_t count = (uint32_t)network->processes.count;
    bool is_local = method == KS_METHOD_NEIGHBOURHOODS;
    attempt next = plan_attempt(method, e->attempts, count);
    ks_recall recall = method == KS_METHOD_ORDER         ? KS_KEEPS_ORDER
                       : method == KS_METHOD_FOLDED_RUNS ? KS_FOLDS_RUNS
                                                         : KS_KEEPS_WINDOWS;
    if (!next.width)
        return false;
    e->attempt_end = e->task.effort + next.effort;
    e->next_obligation = 0;
    e->task.effort += ATTEMPT_EFFORT + (count + network->queues.count) / PARTS_PER_UNIT;
    if ((!e->drained.at && !KS_FILL(budget, &e->drained, network->queues.count, 0)) ||
        !ksync__find_scope(budget, network, next.centre, next.radius, MOST_NEIGHBOURS, &e->scope) ||
        !ksync__admission_start(&e->task, &e->scope, &e->admission))
        return false;
    e->attempts++;
    if (!has_obligations(e) && !can_rule_out(e))
        return is_local;
    if (is_local && (ks_is_whole(&e->scope) || e->scope.members.count > MOST_NEIGHBOURS))
        return true;
    e->stage = BUILDING;
    e->of_attempt = ks_scope_of(budget);
    bool ok = ksync__abstraction_start(&e->of_attempt, &e->scope, least_width(e) - 1 + next.width,
                                       recall, &e->abstraction);
    e->abstraction.lets_senders_go_first =
        method == KS_METHOD_ORDER && e->task.question->kind == KS_ASK_FAULTS &&
        (ks_reductions_of(&e->task) & KS_REDUCE_STUBBORN_PROCESSES);
    return ok;
}

static bool report_idle(engine *e) {
    const ks_abstraction *a = &e->abstraction;
    const ks_net_move *moves = e->scope.network->moves.at;
    ks_bytes may_move = {0};
    bool ok = KS_FILL(a->budget, &may_move, e->scope.members.count, 0);
    for (size_t i = 0; ok && i < a->edges.count; i++) {
        may_move.at[moves[a->edges.at[i].move].process] = true;
        if (a->edges.at[i].taker < KS_DOUBTFUL_EDGE)
            may_move.at[moves[a->edges.at[i].taker].process] = true;
    }
    ok = ok && ksync__report_idle(&e->task, may_move.at);
    KS_FREE(&may_move);
    return ok;
}

static bool build(engine *e, size_t *steps) {
    ks_abstraction *a = &e->abstraction;
    uint32_t node = KSYNC_NONE;
    if (!ksync__expand_next(a, &node) ||
        (node != KSYNC_NONE && !ksync__admit(&e->task, a, node, &e->admission)) ||
        !ks_tick(e->task.budget, *steps += 1))
        return false;
    e->task.effort += a->effort;
    a->effort = 0;
    if (node != KSYNC_NONE)
        return (e->task.effort < e->attempt_end && (has_obligations(e) || can_rule_out(e))) ||
               end_attempt(e);
    ksync__rule_out_the_rest(&e->task, &e->scope, &e->admission);
    e->stage = PLAYING;
    return !ks_is_whole(&e->scope) || (report_idle(e) && ksync__find_real_nodes(a, &e->real));
}

static void note_drained(engine *e, uint32_t drained) {
    const ks_network *network = e->scope.network;
    uint32_t owner = network->queues.at[drained].owner;
    e->drained.at[drained] = true;
    for (size_t queue = 0; queue < network->queues.count; queue++)
        if (network->queues.at[queue].owner == owner && !e->drained.at[queue])
            return;
    ksync__rule_out(e->task.answer, ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE, owner));
}

/* An abstraction whose nodes are all real cannot be made any better. */
static bool play(engine *e) {
    if (!has_obligations(e))
        return e->real.order.count < ks_abstraction_size(&e->abstraction) && end_attempt(e);
    ks_obligation obligation = obligation_at(&e->scope, e->next_obligation++);
    bool forced = false;
    if ((!e->game.abstraction && !ksync__game_start(&e->abstraction, &e->game)) ||
        !ksync__play(&e->game, obligation, &forced) ||
        (!forced && e->real.order.count &&
         !ksync__look_for_real_fault(&e->task, &e->game, &e->real, obligation,
                                     own_goal_of(e, obligation))))
        return false;
    if (forced && obligation.queue == KSYNC_NONE)
        ksync__rule_out(e->task.answer, own_goal_of(e, obligation));
    else if (forced)
        note_drained(e, obligation.queue);
    e->task.effort += e->game.effort;
    e->game.effort = 0;
    return ksync__budget_poll(e->task.budget);
}

/* Whether it has admitted no fault that the game could not rule out. */
static bool has_no_alarm(const engine *e) {
    if (e->task.question->kind != KS_ASK_FAULTS)
        return can_rule_out(e);
    for (uint32_t goal = KS_FIRST_FAULT_GOAL; goal < e->admission.admitted.count; goal++)
        if (e->admission.admitted.at[goal] && ks_is_open(e->task.answer, goal) &&
            ks_fault_of_goal(goal) != KSYNC_FAULT_STUCK_PROCESS &&
            ks_fault_of_goal(goal) != KSYNC_FAULT_UNREAD_MESSAGE)
            return false;
    return true;
}

static ks_progress advance(void *state) {
    engine *e = state;
    size_t steps = 0;
    size_t open = e->task.answer->open;
    while (ks_goes_on(&e->task))
        if (!(e->stage == PLANNING   ? begin_attempt(e)
              : e->stage == BUILDING ? build(e, &steps)
                                     : play(e)))
            return KS_SPENT;
    bool is_promising =
        e->task.method == KS_METHOD_ORDER ? has_no_alarm(e) : e->task.answer->open < open;
    return is_promising ? KS_PROMISING : KS_GOING;
}

const ks_engine *ksync__windows_engine(void) {
    static const ks_engine windows = {KSYNC_ENGINE_WINDOWS, sizeof(engine), advance};
    return &windows;
}
