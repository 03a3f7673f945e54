/* Random executions of growing length. The dice always start alike, so answers repeat. */
#include "chart/degree.h"
#include "chart/script.h"
#include "engines/engine.h"
#include "engines/queues/growth.h"
#include "engines/queues/inspection.h"
#include "engines/reporting.h"

enum {
    STEPS_PER_PROCESS = 4, /* in the shortest executions */
    LENGTHS = 8,           /* each twice the last, and each half as frequent */
    PATIENT_ONE_IN = 16,
    EFFORT_PER_EVENT = 30,
    CALMEST = 7 /* one move in so many is free */
};

typedef struct {
    ks_task task;
    ks_question question; /* for the steps, which need no monitor */
    ks_rules rules;
    ks_stepper stepper;
    ks_inspector inspector;
    ks_path path;
    size_t length; /* that the execution at hand is to have */
    bool is_impatient;
    uint32_t filled; /* the queue that it tries to fill, for its peak, or KSYNC_NONE */
    uint64_t dice, executions;
} sampler;

static uint32_t roll(sampler *s, size_t bound) {
    s->dice++;
    return (uint32_t)(ksync__hash(&s->dice, sizeof s->dice) % bound);
}

static bool stand_at_start(sampler *s) {
    return ksync__pack_initial(s->task.budget, &s->stepper.here, &s->stepper.node) &&
           ksync__stand_at(&s->stepper, KS_SLICE_OF_VECTOR(&s->stepper.node));
}

/* Runs the execution again, to the same end, and numbers the nodes on its way. */
static bool number_visits(sampler *s, ks_indices *visits) {
    ks_budget *budget = s->task.budget;
    ks_intern seen = {0};
    bool ok = stand_at_start(s);
    for (size_t i = 0; ok && i <= s->path.count; i++)
        ok = KS_PUSH(budget, visits, ksync__intern_add(budget, &seen, s->stepper.here.node)) &&
             visits->at[i] != KSYNC_NONE &&
             (i == s->path.count || ksync__step_on(&s->stepper, s->path.at[i].move));
    ksync__intern_release(&seen);
    return ok;
}

/* Leaves out every stretch of the execution that comes back to a node. */
static uint32_t keep(sampler *s) {
    ks_budget *budget = s->task.budget;
    ks_indices visits = {0};
    ks_indices last = {0}; /* by node: the steps before its last visit */
    ks_path path = {0};
    bool ok = number_visits(s, &visits) && KS_FILL(budget, &last, visits.count, 0) &&
              ks_got_memory(s->task.budget, KS_RESERVE(NULL, &path, s->path.count));
    for (uint32_t i = 0; ok && i < visits.count; i++)
        last.at[visits.at[i]] = i;
    for (size_t i = 0; ok && (i = last.at[visits.at[i]]) < s->path.count; i++)
        path.at[path.count++] = s->path.at[i];
    KS_FREE_INDICES(&visits, &last);
    return ok ? ksync__report_path(&s->task, &path) : KSYNC_NONE;
}

static bool report_goals(sampler *s) {
    uint32_t path = KSYNC_NONE;
    if (!ksync__inspect(&s->stepper, &s->inspector))
        return false;
    for (size_t i = 0; i < s->inspector.goals.count; i++) {
        uint32_t goal = s->inspector.goals.at[i];
        if (!ksync__is_news(s->task.answer, goal, s->path.count))
            continue;
        if (path == KSYNC_NONE && (path = keep(s)) == KSYNC_NONE)
            return false;
        ksync__find_goal(s->task.answer, goal, path);
    }
    return true;
}

/* The degree of the first `count` steps, or 0 for an RS cycle. It marks their largest prime. */
static bool judge(sampler *s, ks_path *path, size_t count, uint32_t *degree) {
    const ks_wiring *wiring = s->task.question->wiring;
    ks_script script = {0};
    ksync_msc chart = {0};
    ks_cut cut = {0};
    bool ok = ksync__script_add(&script, wiring, &(ks_path){path->at, count}) &&
              ksync__script_chart(&script, 1, &chart) && ksync__cut_chart(&chart, &cut);
    for (size_t i = 0, event = 0; ok && i < count; i++) {
        bool is_event = ks_is_event(wiring, path->at[i]);
        path->at[i].marks = is_event && cut.degree && cut.factor_of.at[event++] == cut.largest
                                ? KSYNC_MARK_OFFENDING
                                : 0;
    }
    *degree = cut.degree;
    s->task.effort += EFFORT_PER_EVENT * count;
    ksync__cut_release(&cut);
    ksync__msc_release(&chart);
    ksync__script_release(&script);
    return ks_got_memory(s->task.budget, ok);
}

/* An RS cycle stays once it is there, so halving finds the first step that has one. */
static bool report_degree(sampler *s) {
    ks_answer *answer = s->task.answer;
    ks_path path = {0};
    uint32_t degree = 1;
    bool ok = ks_got_memory(s->task.budget, KS_APPEND(NULL, &path, s->path.at, s->path.count)) &&
              ksync__restore_path(&s->task, &path) && judge(s, &path, path.count, &degree);
    for (size_t low = 0; ok && !degree && low + 1 < path.count;) {
        size_t middle = (low + path.count) / 2;
        uint32_t earlier = 0;
        ok = judge(s, &path, middle, &earlier);
        *(earlier ? &low : &path.count) = middle;
    }
    for (size_t i = 0; !degree && i < path.count; i++)
        path.at[i].marks = 0;
    if (ok && !degree)
        ksync__find_goal(answer, KS_RS_CYCLE, ksync__keep_path(s->task.budget, answer, &path));
    else if (ok && degree > answer->largest_prime)
        ksync__find_prime(s->task.budget, s->task.question, answer, degree,
                          ksync__keep_path(s->task.budget, answer, &path));
    KS_FREE(&path);
    return ok;
}

static bool report_growth(sampler *s) {
    ks_path path = {0};
    if (!KS_APPEND(NULL, &path, s->path.at, s->path.count))
        return ks_give_up(s->task.budget, KSYNC_ERROR_NO_MEMORY);
    ksync__look_for_growth(&s->task, &path, s->filled);
    return ks_status_of(s->task.budget) == KSYNC_OK;
}

/* How calm a move is: a receive, or else going on with the process that moved last. */
static int calmness(const sampler *s, uint32_t index) {
    const ks_net_move *moves = s->question.network->moves.at;
    if (moves[index].action == KSYNC_ACTION_RECEIVE)
        return moves[index].queue == s->filled ? -1 : 2;
    return s->path.count &&
           moves[ks_bare(s->path.at[s->path.count - 1].move)].process == moves[index].process;
}

/*
 * Wild executions soon drown in floods and faults. So most moves are among the calmest, and how
 * often one is not varies from one execution to the next.
 */
static uint32_t pick_move(sampler *s) {
    ks_indices *moves = &s->stepper.chooser.moves;
    size_t count = moves->count;
    if (roll(s, 1 + s->executions % CALMEST)) {
        count = 0;
        for (size_t i = 0; i < moves->count; i++) {
            int gain =
                count ? calmness(s, ks_bare(moves->at[i])) - calmness(s, ks_bare(moves->at[0])) : 1;
            count = gain > 0 ? 0 : count;
            if (gain >= 0)
                moves->at[count++] = moves->at[i];
        }
    }
    return moves->at[roll(s, count)];
}

static bool begin_execution(sampler *s) {
    s->path.count = 0;
    s->executions++;
    s->is_impatient = roll(s, PATIENT_ONE_IN);
    s->length = STEPS_PER_PROCESS * s->question.network->processes.count
                << ks_lowest(s->executions | ks_bit(LENGTHS - 1));
    s->filled = s->question.kind == KS_ASK_PEAKS ? roll(s, s->question.count) : KSYNC_NONE;
    for (uint32_t left = s->question.count;
         s->filled != KSYNC_NONE && left && !ks_is_open(s->task.answer, s->filled); left--)
        s->filled = (s->filled + 1) % s->question.count;
    return stand_at_start(s);
}

/* Little that is new happens after a process has got stuck, so most executions end soon after. */
static void cut_short_if_stuck(sampler *s) {
    const ks_configuration *here = &s->stepper.here;
    size_t soon = s->path.count + STEPS_PER_PROCESS * here->states.count;
    for (uint32_t p = 0; s->is_impatient && soon < s->length && p < here->states.count; p++)
        if (s->stepper.freezer.frozen.at[p] && ks_state_of(here, p)->waits)
            s->length = soon;
}

static bool take_step(sampler *s) {
    ks_budget *budget = s->task.budget;
    ks_stepper *stepper = &s->stepper;
    bool measures = s->task.question->kind == KS_ASK_DEGREE;
    if ((!measures && !report_goals(s)) || !ksync__list_moves(stepper, NULL))
        return false;
    cut_short_if_stuck(s);
    if (!stepper->chooser.moves.count || s->path.count == s->length)
        return (measures ? report_degree(s) : s->filled == KSYNC_NONE || report_growth(s)) &&
               begin_execution(s);
    uint32_t move = pick_move(s);
    return ksync__step_on(&s->stepper, move) && KS_PUSH(budget, &s->path, (ks_step){move});
}

static ks_progress advance(void *state) {
    sampler *s = state;
    ks_budget *budget = s->task.budget;
    bool ok = true;
    if (!s->question.network) {
        s->question = *s->task.question;
        s->question.kind = s->question.kind == KS_ASK_DEGREE ? KS_ASK_FAULTS : s->question.kind;
        ok = ksync__rules_start(budget, &s->question, KS_METHOD_SAMPLING, 0, KSYNC_NONE,
                                &s->rules) &&
             ksync__stepper_start(&s->rules, &s->stepper) && begin_execution(s);
    }
    while (ok && ks_goes_on(&s->task)) {
        ok = take_step(s) && (s->path.count % STEPS_PER_PROCESS || ksync__budget_poll(budget));
        s->task.effort += ksync__take_effort(&s->stepper);
    }
    return ok ? KS_GOING : KS_SPENT;
}

const ks_engine *ksync__sampling_engine(void) {
    static const ks_engine sampling = {KSYNC_ENGINE_QUEUES, sizeof(sampler), advance};
    return &sampling;
}
