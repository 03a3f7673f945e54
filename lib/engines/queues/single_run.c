/*
 * Determinate systems (Kahn, 1974). While each process has one thing to do next, or waits on one
 * queue that it alone reads, and no two sends can race, all moves commute. If one such execution
 * halts, then every execution is a beginning of it in some order, and can go on to the same halt.
 * So that halt shows every fault. A step costs the same however many processes there are.
 */
#include "engines/reporting.h"
#include "semantics/run.h"

enum {
    STEP_EFFORT = 4,
    STEPS_PER_MOVE = 4 /* of the machines, beyond which the execution is taken to be endless */
};

typedef struct {
    ks_task task;
    ks_run run;
    ks_indices ready;   /* processes that may have a move */
    ks_bytes has_moved; /* by process */
    ks_path path;
} engine;

static bool start(engine *e) {
    ks_budget *budget = e->task.budget;
    const ks_network *network = e->task.question->network;
    bool ok = ksync__run_start(budget, network, &e->run) &&
              KS_FILL(budget, &e->has_moved, network->processes.count, false);
    for (size_t p = network->processes.count; ok && p--;)
        ok = KS_PUSH(budget, &e->ready, (uint32_t)p);
    return ok;
}

/* False if what the process does next could depend on timing, or on a choice. */
static bool find_next_move(const engine *e, uint32_t process, ks_span *next) {
    const ks_network *network = e->task.question->network;
    const ks_net_state *state = &network->states.at[e->run.states.at[process]];
    *next = state->moves;
    if (state->is_error || !ks_span_size(state->moves))
        return !state->is_error;
    const ks_net_move *move = &network->moves.at[state->moves.first];
    *next = ks_allowed_from(network, e->run.heads.at, state->moves.first);
    if (move->past != state->moves.end || ks_span_size(*next) > 1)
        return false;
    if (move->action == KSYNC_ACTION_SILENT)
        return true;
    const ks_net_queue *queue = &network->queues.at[move->queue];
    return ks_span_size(queue->readers) < 2 &&
           (ks_span_size(queue->writers) < 2 || queue->has_one_message);
}

static bool take_move(engine *e, uint32_t index) {
    ks_budget *budget = e->task.budget;
    const ks_network *network = e->task.question->network;
    const ks_net_move *move = &network->moves.at[index];
    uint32_t woken = move->action == KSYNC_ACTION_SEND && e->run.heads.at[move->queue] == KSYNC_NONE
                         ? ks_reader_of(network, move->queue)
                         : KSYNC_NONE;
    e->has_moved.at[move->process] = true;
    e->task.effort += STEP_EFFORT;
    return KS_PUSH(budget, &e->path, (ks_step){index}) && ksync__run_move(budget, &e->run, move) &&
           (woken == KSYNC_NONE || KS_PUSH(budget, &e->ready, woken)) &&
           ks_tick(budget, e->path.count);
}

static void conclude(engine *e) {
    ks_answer *answer = e->task.answer;
    ks_indices goals = {0};
    ks_path path = {0};
    uint32_t kept = KSYNC_NONE;
    bool ok = ksync__judge_configuration(&(ks_judge){e->task.budget, e->task.question->network,
                                                     e->run.states.at, e->run.heads.at, &goals},
                                         true);
    for (size_t i = 0; ok && i < goals.count; i++) {
        if (!ks_is_unsettled(answer, goals.at[i]))
            continue;
        if (kept == KSYNC_NONE)
            ok = ks_got_memory(e->task.budget, KS_APPEND(NULL, &path, e->path.at, e->path.count)) &&
                 (kept = ksync__report_path(&e->task, &path)) != KSYNC_NONE;
        ksync__find_goal(answer, goals.at[i], kept);
    }
    KS_FREE(&goals);
    if (ok && ksync__report_idle(&e->task, e->has_moved.at))
        ksync__rule_out_all(answer);
}

static ks_progress advance(void *state) {
    engine *e = state;
    const ks_network *network = e->task.question->network;
    size_t most = STEPS_PER_MOVE * (network->unmerged ? network->unmerged : network)->moves.count;
    if (!e->has_moved.count && !start(e))
        return KS_SPENT;
    while (e->ready.count) {
        ks_span next = {0};
        if (!ks_goes_on(&e->task))
            return KS_GOING;
        if (e->path.count > most || !find_next_move(e, e->ready.at[e->ready.count - 1], &next))
            return KS_SPENT;
        if (!ks_span_size(next))
            e->ready.count--;
        else if (!take_move(e, next.first))
            return KS_SPENT;
    }
    conclude(e);
    return KS_SPENT;
}

const ks_engine *ksync__single_run_engine(void) {
    static const ks_engine single_run = {KSYNC_ENGINE_QUEUES, sizeof(engine), advance};
    return &single_run;
}
