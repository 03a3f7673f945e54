/*
 * Determinate systems (Kahn, 1974). While each process has one thing to do next, or waits on one
 * queue that it alone reads, and no two sends can race, all moves commute. If one such execution
 * halts, then every execution is a beginning of it in some order, and can go on to the same halt.
 * So that halt shows every fault. A step costs the same however many processes there are.
 */
#include "engines/queues/engine.h"
#include "engines/unmerging.h"
#include "semantics/faults.h"

enum {
    STEP_EFFORT = 4,
    STEPS_PER_MOVE = 4 /* of the machines, beyond which the execution is taken to be endless */
};

/* A queue is a list of the steps that sent its mail, from `first` to `last` through `behind`. */
typedef struct {
    ks_task task;
    ks_indices states, ready;
    ks_indices heads, first, last, behind;
    ks_bytes is_taken;
    ks_path path;
    uint64_t granted;
} run;

static bool start(run *r) {
    ks_budget *budget = r->task.budget;
    const ks_network *network = r->task.question->network;
    bool ok = KS_FILL(budget, &r->heads, network->queues.count, KS_NONE_BYTE) &&
              KS_FILL(budget, &r->first, network->queues.count, 0) &&
              KS_FILL(budget, &r->last, network->queues.count, 0) &&
              KS_FILL(budget, &r->is_taken, network->moves.count, 0);
    for (uint32_t p = 0; ok && p < network->processes.count; p++)
        ok = KS_PUSH(budget, &r->states, network->processes.at[p].initial) &&
             KS_PUSH(budget, &r->ready, (uint32_t)network->processes.count - 1 - p);
    return ok;
}

/* False if what the process does next could depend on timing, or on a choice. */
static bool find_next_move(const run *r, uint32_t process, ks_span *next) {
    const ks_network *network = r->task.question->network;
    const ks_net_state *state = &network->states.at[r->states.at[process]];
    *next = state->moves;
    if (state->is_error || !ks_span_size(state->moves))
        return !state->is_error;
    const ks_net_move *move = &network->moves.at[state->moves.first];
    *next = ks_allowed_from(network, r->heads.at, state->moves.first);
    if (move->past != state->moves.end || ks_span_size(*next) > 1)
        return false;
    if (move->action == KSYNC_ACTION_SILENT)
        return true;
    const ks_net_queue *queue = &network->queues.at[move->queue];
    return ks_span_size(queue->readers) < 2 &&
           (ks_span_size(queue->writers) < 2 || queue->has_one_message);
}

static bool take_move(run *r, uint32_t index) {
    ks_budget *budget = r->task.budget;
    const ks_network *network = r->task.question->network;
    const ks_net_move *move = &network->moves.at[index];
    uint32_t step = (uint32_t)r->path.count;
    if (!KS_PUSH(budget, &r->path, (ks_step){index}) || !KS_PUSH(budget, &r->behind, KSYNC_NONE))
        return false;
    r->states.at[move->process] = move->target;
    r->is_taken.at[index] = true;
    if (move->action == KSYNC_ACTION_SILENT)
        return true;
    uint32_t *head = &r->heads.at[move->queue];
    uint32_t *first = &r->first.at[move->queue];
    if (move->action == KSYNC_ACTION_RECEIVE) {
        *first = r->behind.at[*first];
        *head =
            *first == KSYNC_NONE ? KSYNC_NONE : network->moves.at[r->path.at[*first].move].label;
        return true;
    }
    bool was_empty = *head == KSYNC_NONE;
    uint32_t reader = ks_reader_of(network, move->queue);
    *(was_empty ? first : &r->behind.at[r->last.at[move->queue]]) = step;
    r->last.at[move->queue] = step;
    *head = was_empty ? move->label : *head;
    return !was_empty || reader == KSYNC_NONE || KS_PUSH(budget, &r->ready, reader);
}

static bool list_faults(const run *r, ks_indices *goals) {
    ks_budget *budget = r->task.budget;
    const ks_network *network = r->task.question->network;
    bool ok =
        ksync__list_halts(budget, (ks_fronts){network, r->states.at, r->heads.at}, true, goals);
    for (uint32_t p = 0; ok && p < r->states.count; p++)
        ok = !ks_hangs(&network->states.at[r->states.at[p]]) ||
             KS_PUSH(budget, goals, ks_fault_goal(KSYNC_FAULT_STUCK_PROCESS, p));
    for (size_t i = 0; ok && i < r->heads.count; i++)
        ok = r->heads.at[i] == KSYNC_NONE ||
             KS_PUSH(budget, goals,
                     ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE, network->queues.at[i].owner));
    return ok;
}

static void conclude(run *r) {
    ks_budget *budget = r->task.budget;
    ks_answer *answer = r->task.answer;
    ks_indices goals = {0};
    ks_path path = {0};
    uint32_t kept = KSYNC_NONE;
    bool ok = list_faults(r, &goals);
    for (size_t i = 0; ok && i < goals.count; i++) {
        if (!ks_is_unsettled(answer, goals.at[i]))
            continue;
        if (kept == KSYNC_NONE)
            ok = (KS_APPEND(NULL, &path, r->path.at, r->path.count) ||
                  ks_give_up(budget, KSYNC_ERROR_NO_MEMORY)) &&
                 (kept = ksync__keep_unfolded(&r->task, &path)) != KSYNC_NONE;
        if (ok)
            ksync__find_goal(answer, goals.at[i], kept);
    }
    KS_RELEASE(budget, &goals);
    if (ok && ksync__note_idle(budget, r->task.question->network, r->is_taken.at, answer))
        ksync__rule_out_all(answer);
}

static ks_progress advance(void *state, uint64_t effort) {
    run *r = state;
    const ks_network *network = r->task.question->network;
    size_t most = STEPS_PER_MOVE * (network->unmerged ? network->unmerged : network)->moves.count;
    if (r->task.question->kind != KS_ASK_FAULTS || network->has_capacities ||
        (!r->states.count && !start(r)))
        return KS_SPENT;
    for (r->granted += effort; r->ready.count;) {
        ks_span next = {0};
        if (STEP_EFFORT * r->path.count >= r->granted)
            return KS_GOING;
        if (r->path.count > most || !find_next_move(r, r->ready.at[r->ready.count - 1], &next))
            return KS_SPENT;
        if (!ks_span_size(next))
            r->ready.count--;
        else if (!take_move(r, next.first) || !ks_tick(r->task.budget, r->path.count))
            return KS_SPENT;
    }
    conclude(r);
    return KS_SPENT;
}

static void release(void *state) {
    run *r = state;
    KS_RELEASE_INDICES(r->task.budget, &r->states, &r->ready, &r->heads, &r->first, &r->last,
                       &r->behind);
    KS_RELEASE(r->task.budget, &r->is_taken);
    KS_RELEASE(r->task.budget, &r->path);
}

const ks_engine *ksync__single_run_engine(void) {
    static const ks_engine single_run = {KSYNC_ENGINE_QUEUES, sizeof(run), advance, release};
    return &single_run;
}
