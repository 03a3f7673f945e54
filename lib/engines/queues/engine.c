/* The search on real queues, by any of its four methods. */
#include "engines/queues/final_components.h"
#include "engines/queues/prime_sizes.h"
#include "engines/reporting.h"

enum {
    FIRST_LOOK = 32,          /* nodes */
    DOUBLING_UP_TO = 1 << 16, /* larger graphs are looked at each time they have grown fourfold */
    SETTLED_GROWTH = 16,      /* since the last longer queue, after which the end seems near */
    FIRST_PEAK_EFFORT = 20000
};

typedef struct {
    ks_task task;
    ks_question question; /* with the network in use */
    uint32_t forgone;     /* reductions that turned out to be in the way */
    ks_queue_search current;
    uint64_t next_look;
    uint32_t longest, nodes_at_longest; /* the longest queue, and the size when it first was */

    /* The reduced search measures one queue after another, and goes round with ever more effort. */
    uint32_t attempts, measured;
    uint64_t attempt_end;
} engine;

static void choose_measured(engine *e) {
    uint32_t count = e->question.count;
    while (!ks_is_open(e->task.answer, e->attempts % count))
        e->attempts++;
    uint32_t pass = e->attempts / count;
    e->measured = e->attempts++ % count;
    e->attempt_end = e->task.effort + ((uint64_t)FIRST_PEAK_EFFORT << (pass < 16 ? 2 * pass : 32));
    e->task.effort += e->question.network->moves.count;
}

/* An escape starts where its moves lead. Reductions would only slow that replay down. */
static bool add_first_node(engine *e) {
    ks_budget *budget = e->task.budget;
    ks_stepper *stepper = &ks_own_worker(&e->current)->stepper;
    const ks_escape *escape = &e->question.escape;
    uint32_t reductions = stepper->rules->reductions;
    stepper->rules->reductions = 0;
    bool ok = ksync__pack_initial(budget, &stepper->here, &stepper->node) &&
              (!escape->count || ksync__stand_at(stepper, KS_SLICE_OF_VECTOR(&stepper->node)));
    for (size_t i = 0; ok && i < escape->count; i++)
        ok = ksync__step_on(stepper, escape->moves[i]) && ks_tick(budget, i);
    stepper->rules->reductions = reductions;
    e->task.effort += ksync__take_effort(stepper);
    return ok && ksync__add_first_node(&e->current.search, KS_SLICE_OF_VECTOR(&stepper->node));
}

static bool start(engine *e) {
    ks_task *task = &e->task;
    ks_queue_search *s = &e->current;
    ks_start_afresh(task);
    if (!e->question.network)
        e->question = *task->question;
    task->question = &e->question;
    ks_question_kind kind = e->question.kind;
    bool is_reduced = task->method == KS_METHOD_REDUCED;
    e->next_look = FIRST_LOOK;
    e->longest = 1;
    e->nodes_at_longest = 0;
    e->measured = KSYNC_NONE;
    if (kind == KS_ASK_PEAKS && is_reduced)
        choose_measured(e);
    s->task = task;
    s->known.wants_send = kind == KS_ASK_DEGREE;
    s->known.length = task->method == KS_METHOD_BOUNDED;
    s->known.pending =
        task->method == KS_METHOD_CAPPED ? (uint32_t)task->answer->largest_prime + 1 : 0;
    s->search = (ks_search){task->budget, ksync__configuration_space(), &s->known, &task->effort,
                            is_reduced || (kind != KS_ASK_TARGETS && kind != KS_ASK_PEAKS)
                                ? KS_KEEPS_LABELS
                                : KS_KEEPS_PATHS};
    return ksync__rules_start(task->budget, &e->question, task->method, e->forgone, e->measured,
                              &s->known.rules) &&
           KS_FILL(task->budget, &s->known.peaks, task->answer->peaks.count, 0) &&
           KS_FILL(task->budget, &s->known.sighted, task->answer->goals.count, 0) &&
           ksync__search_start(&s->search) && add_first_node(e);
}

static void end_search(engine *e) {
    ks_start_afresh(&e->task);
    e->current = (ks_queue_search){0};
}

/* A loop of merged states need not be one of the system, so that takes a second search. */
static bool measure(engine *e) {
    uint64_t size = 0;
    ks_path path = {0};
    bool ok = ksync__find_largest_prime(&e->current, &size, &path);
    if (ok && path.count && size == KS_UNBOUNDED && e->question.network->unmerged) {
        e->question.network = e->question.network->unmerged;
        end_search(e);
    } else if (ok && path.count) {
        ksync__find_prime(e->task.budget, &e->question, e->task.answer, size,
                          ksync__report_path(&e->task, &path));
    }
    KS_FREE(&path);
    return ok;
}

static bool look(engine *e, bool *extended) {
    ks_queue_search *s = &e->current;
    uint64_t nodes = ks_node_count(&s->search);
    if (nodes >= e->next_look)
        e->next_look = nodes * (nodes < DOUBLING_UP_TO ? 2 : 4);
    if ((e->task.method == KS_METHOD_REDUCED || e->question.kind == KS_ASK_FAULTS) &&
        !ksync__examine_final_components(s, extended))
        return false;
    return !s->closing.count || (*extended && s->search.edges.size == nodes) ||
           e->task.answer->largest_prime == KS_UNBOUNDED || measure(e);
}

static bool search_on(engine *e) {
    ks_search *search = &e->current.search;
    bool ok = ksync__search_on(search, e->task.crew, e->task.last_effort);
    for (size_t i = 0; i < search->workers.count; i++) {
        const ks_queue_worker *worker = search->workers.at[i];
        if (worker->stepper.longest > e->longest) {
            e->longest = worker->stepper.longest;
            e->nodes_at_longest = ks_node_count(search);
        }
    }
    return ok && ksync__read_notes(&e->current);
}

static bool lengthen_queues(engine *e) {
    ks_queue_search *s = &e->current;
    bool ok = true;
    e->task.answer->searched_length = s->known.length++;
    for (size_t i = 0; ok && i < s->held_back.count; i++)
        ok = ksync__expand_again(&s->search, s->held_back.at[i]) && ks_tick(e->task.budget, i);
    s->held_back.count = 0;
    return ok && ksync__read_notes(s);
}

/* At the limit on queues, what was visited gets a last look, and rules nothing out. */
static bool stop_short(engine *e) {
    bool extended = false;
    if (look(e, &extended))
        e->task.answer->searched_length = e->current.known.length;
    return false;
}

static void report_idle(engine *e) {
    const ks_indices *labels = &e->current.search.labels;
    const ks_network *network = e->question.network;
    ks_bytes moves = {0};
    if (!KS_FILL(e->task.budget, &moves, network->processes.count, false))
        return;
    for (size_t i = 0; i < labels->count; i++)
        moves.at[network->moves.at[ks_bare(labels->at[i])].process] = true;
    (void)ksync__report_idle(&e->task, moves.at);
    KS_FREE(&moves);
}

/* A goal that was sighted and is not found is a target whose condition could not be checked. */
static void conclude(engine *e) {
    ks_answer *answer = e->task.answer;
    const ks_known *known = &e->current.known;
    for (uint32_t goal = 0; goal < answer->peaks.count; goal++)
        if (e->measured == KSYNC_NONE || e->measured == goal)
            ksync__bound_peak(answer, goal, (ks_peak){0, known->peaks.at[goal]});
    for (uint32_t goal = 0; !answer->peaks.count && goal < answer->goals.count; goal++)
        if (!known->sighted.at[goal] && !(answer->kind == KS_ASK_DEGREE && answer->found))
            ksync__rule_out(answer, goal);
    report_idle(e);
}

/*
 * Collecting keeps whether the conflict graph has a cycle, but not how large that is. Lazy
 * buffering keeps whether there is a fault, but not which. And a cap follows the largest prime.
 */
static bool is_outdated(engine *e) {
    const ks_known *known = &e->current.known;
    const ks_answer *answer = e->task.answer;
    if (e->current.closing.count && known->rules.collectors.all.count)
        e->forgone |= KS_REDUCE_COLLECTING;
    if (answer->found && e->question.network->has_capacities)
        e->forgone |= KS_REDUCE_LAZY_BUFFERING;
    if (e->forgone & known->rules.reductions)
        return true;
    if (e->measured != KSYNC_NONE)
        return !ks_is_open(answer, e->measured) || e->task.effort > e->attempt_end;
    return known->pending && known->pending <= answer->largest_prime;
}

/* False once the method is spent, for whatever reason. */
static bool take_step(engine *e) {
    const ks_search *search = &e->current.search;
    bool extended = false;
    if (e->task.method == KS_METHOD_CAPPED && e->task.answer->largest_prime >= UINT32_MAX)
        return false;
    if (ks_node_count(search) && is_outdated(e))
        end_search(e);
    if (!ks_node_count(search))
        return start(e);
    if (!ks_is_complete(search))
        return ks_node_count(search) >= e->next_look ? look(e, &extended) : search_on(e);
    if (e->current.held_back.count)
        return e->current.known.length == ks_queue_limit_for(&e->question, e->task.budget->options)
                   ? stop_short(e)
                   : lengthen_queues(e);
    if (!look(e, &extended) || ks_status_of(e->task.budget) != KSYNC_OK)
        return false;
    if (extended || !ks_node_count(search) || is_outdated(e))
        return true;
    conclude(e);
    return e->measured != KSYNC_NONE;
}

static ks_progress advance(void *state) {
    engine *e = state;
    const ks_search *search = &e->current.search;
    while (ks_goes_on(&e->task))
        if (!take_step(e))
            return KS_SPENT;
    if (e->task.method == KS_METHOD_PLAIN && search->edges.size && !ks_is_complete(search))
        e->task.answer->searched_depth = (uint32_t)ksync__depth_of(search, search->edges.size) - 1;
    return ks_node_count(search) / SETTLED_GROWTH > e->nodes_at_longest ? KS_PROMISING : KS_GOING;
}

const ks_engine *ksync__queues_engine(void) {
    static const ks_engine queues = {KSYNC_ENGINE_QUEUES, sizeof(engine), advance};
    return &queues;
}
