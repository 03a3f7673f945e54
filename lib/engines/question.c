#include "engines/question.h"

#include "engines/reductions.h"
#include "network/compile.h"
#include "network/uses.h"

/* Only what is possible matters to a target. */
static uint32_t features_of_queue(const ks_question *question, const ks_wired_queue *queue) {
    uint32_t size = question->kind == KS_ASK_TARGETS ? queue->greatest : queue->promised;
    return (size < queue->most_sent ? KS_CAPACITIES : 0) |
           (queue->writer == KS_SEVERAL || queue->reader == KS_SEVERAL ? KS_SHARED_QUEUES : 0);
}

uint32_t ksync__features_of(const ks_question *question) {
    const ks_wiring *wiring = question->wiring;
    uint32_t features = 1U << question->kind | (question->seeks_frontier ? KS_UNFOLDING : 0) |
                        (wiring->acts_as_mailboxes && !wiring->has_crowds ? 0 : KS_OTHER_QUEUES) |
                        (ks_member_count(question) > KS_MASK_BITS ? KS_MANY_PROCESSES : 0);
    if (question->kind == KS_ASK_TARGETS && ks_has_conditions(question->targets, question->count))
        features |= KS_CONDITIONS;
    for (uint32_t member = 0; member < ks_member_count(question); member++) {
        uint32_t process = ks_member(question, member);
        ks_span moves = ks_all_moves_of(wiring, process);
        if (ks_state_count(&wiring->system->processes.at[process]) > KS_MAX_SHORT_STATES)
            features |= KS_MANY_STATES;
        KS_EACH (move, moves)
            if (wiring->moves.at[move].label != KSYNC_NONE)
                features |=
                    features_of_queue(question, &wiring->queues.at[ks_queue_of(wiring, move)]);
    }
    return features;
}

/* A loop of merged states need not be one of the system, so the degree may need both networks. */
ks_network *ksync__network_for(ks_budget *budget, const ks_question *question) {
    uint32_t reductions = ksync__reductions_for(question->features, budget->options);
    ks_network *network = ksync__compile_network(
        budget,
        &(ks_blueprint){question->wiring, question->partition, question->group, question->targets,
                        question->kind == KS_ASK_TARGETS ? question->count : 0,
                        question->kind == KS_ASK_FAULTS ? ks_error_trait(question) : KS_TRAIT_COUNT,
                        reductions & KS_REDUCE_MERGING, reductions & KS_REDUCE_POOLING});
    if (!network || !network->unmerged)
        return network;
    ks_report_fired(budget->options, (network->has_merged ? KS_REDUCE_MERGING : 0) |
                                         (network->has_pooled ? KS_REDUCE_POOLING : 0));
    if (question->kind != KS_ASK_DEGREE || ksync__find_uses(budget, network->unmerged))
        return network;
    ksync__network_free(network);
    return NULL;
}
