#include "witness/turning_point.h"

#include "network/compile.h"
#include "portfolio/methods.h"
#include "semantics/replay.h"

/* About 2 ms for each step that is tried, and 20 ms for a query. */
enum {
    EFFORT_PER_TRY = 200000,
    EFFORT_PER_QUERY = 2000000
};

static bool is_of_group(const ks_question *group, ks_step step) {
    return group->partition->group_of.at[group->wiring->moves.at[step.move].process] ==
           group->group;
}

static bool has_alternative(const ks_wiring *wiring, uint32_t move) {
    ks_wired_move taken = wiring->moves.at[move];
    const ks_transition *transition = ks_wired_transition(wiring, move);
    ks_span moves = ks_wired_moves(wiring, taken.process, transition->source);
    if (taken.label == KSYNC_NONE)
        return ks_span_size(moves) > 1;
    uint32_t index = ks_queue_of(wiring, move);
    const ks_wired_queue *queue = &wiring->queues.at[index];
    if (transition->action == KSYNC_ACTION_SEND)
        return ks_span_size(moves) > 1 || queue->lossy || queue->writer == KS_SEVERAL ||
               queue->promised < queue->greatest;
    KS_EACH (i, moves) {
        uint32_t label = wiring->moves.at[i].label;
        if (i != move && (ks_wired_transition(wiring, i)->action != KSYNC_ACTION_RECEIVE ||
                          label == taken.label || wiring->labels.at[label].queue != index))
            return true;
    }
    return queue->reader == KS_SEVERAL;
}

/* An execution cannot stop between the two halves of a rendezvous. */
static uint32_t end_of_choice(const ks_wiring *wiring, const ks_path *moves, uint32_t step) {
    return step + 1 +
           (moves->at[step].kind == KS_STEP_MOVE &&
            ks_starts_rendezvous(wiring, moves->at[step].move));
}

static bool is_certain(ks_budget *budget, const ks_question *question, uint64_t *effort) {
    ks_answer answer = {0};
    *effort += question->network->moves.count;
    bool certain =
        ks_got_memory(budget, ksync__answer_start(question, &answer)) &&
        ksync__run_alone(budget, question, KS_METHOD_REDUCED, EFFORT_PER_TRY, &answer, effort) &&
        answer.goals.at[0].standing == KS_RULED_OUT;
    ksync__answer_release(&answer);
    return certain;
}

/* `choices` are steps. The fault is certain after the first `*high` of them. */
static void narrow(ks_budget *budget, ks_question question, const ks_path *moves,
                   const ks_indices *choices, uint64_t *effort, size_t *high) {
    question.features = ksync__features_of(&question);
    ks_network *network = ksync__network_for(budget, &question);
    ks_indices taken = {0};
    question.network = network;
    for (size_t low = 0; network && low < *high && *effort < EFFORT_PER_QUERY &&
                         KS_RESERVE(budget, &taken, moves->count) && budget->status == KSYNC_OK;) {
        size_t middle = (low + *high) / 2;
        taken.count = 0;
        for (uint32_t i = 0;
             middle && i < end_of_choice(question.wiring, moves, choices->at[middle - 1]); i++)
            if (is_of_group(&question, moves->at[i]))
                taken.at[taken.count++] = ksync__move_for_step(network, question.wiring,
                                                               question.partition, moves->at[i]);
        question.escape.moves = taken.at;
        question.escape.count = taken.count;
        if (is_certain(budget, &question, effort))
            *high = middle;
        else
            low = middle + 1;
    }
    KS_FREE(&taken);
    ksync__network_free(network);
}

bool ksync__find_turning_point(ks_budget *budget, const ks_question *group, ks_escape escape,
                               const ks_path *moves, uint64_t *effort, uint32_t *step) {
    ks_indices choices = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < moves->count; i++)
        if (is_of_group(group, moves->at[i]) && has_alternative(group->wiring, moves->at[i].move))
            ok = KS_PUSH(NULL, &choices, i);
    size_t count = choices.count;
    uint64_t cost = (uint64_t)moves->count * ks_member_count(group); /* to start one try */
    if (ok && count && *effort < EFFORT_PER_QUERY && cost < EFFORT_PER_QUERY &&
        budget->status == KSYNC_OK) {
        narrow(budget,
               (ks_question){KS_ASK_ESCAPE, group->wiring, group->partition, group->group,
                             .escape = escape},
               moves, &choices, effort, &count);
        ksync__budget_resume(budget);
    }
    *step = count ? choices.at[count - 1] : KSYNC_NONE;
    KS_FREE(&choices);
    return ok && budget->status != KSYNC_ERROR_NO_MEMORY;
}
