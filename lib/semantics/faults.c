#include "semantics/faults.h"

static bool has_unspecified_reception(ks_fronts fronts, uint32_t process) {
    const ks_network *network = fronts.network;
    const ks_net_state *state = &network->states.at[fronts.states[process]];
    if (!state->waits)
        return false;
    KS_EACH_STRETCH (move, network, fronts.states[process]) {
        uint32_t queue = network->moves.at[move].queue;
        if (fronts.heads[queue] == KSYNC_NONE ||
            ks_span_size(ks_allowed_from(network, fronts.heads, move)) ||
            ks_reader_of(network, queue) != process)
            return false;
    }
    return true;
}

bool ksync__list_halts(ks_budget *budget, ks_fronts fronts, bool halted, ks_indices *goals) {
    const ks_network *network = fronts.network;
    size_t first = goals->count;
    bool ok = true;
    for (uint32_t p = 0; p < network->processes.count; p++)
        if (has_unspecified_reception(fronts, p))
            ok = ok && KS_PUSH(budget, goals, ks_fault_goal(KSYNC_FAULT_UNSPECIFIED_RECEPTION, p));
    halted &= goals->count == first;
    for (uint32_t p = 0; p < network->processes.count; p++)
        if (network->states.at[fronts.states[p]].is_error)
            ok = ok && KS_PUSH(budget, goals, ks_fault_goal(KSYNC_FAULT_BAD_STATE, p));
    if (!halted)
        return ok;
    first = goals->count;
    for (uint32_t p = 0; p < network->processes.count; p++) {
        const ks_net_state *state = &network->states.at[fronts.states[p]];
        if (ks_hangs(state))
            ok = ok && KS_PUSH(budget, goals, ks_fault_goal(KSYNC_FAULT_DEADLOCK, p));
    }
    bool is_clean = goals->count == first;
    for (size_t queue = 0; is_clean && queue < network->queues.count; queue++)
        if (fronts.heads[queue] != KSYNC_NONE)
            ok = ok && KS_PUSH(budget, goals,
                               ks_fault_goal(KSYNC_FAULT_ORPHAN_MESSAGE,
                                             network->queues.at[queue].owner));
    return ok && KS_PUSH(budget, goals, KS_HALT) &&
           (!is_clean || KS_PUSH(budget, goals, KS_CLEAN_HALT));
}

bool ksync__meets_target(const ks_network *network, const uint32_t *states, uint32_t target) {
    KS_EACH (i, network->targets.at[target])
        if (!ks_meets(network, network->demands.at[i], states[network->demands.at[i].process]))
            return false;
    return true;
}

bool ksync__note_idle(ks_budget *budget, const ks_network *network, const uint8_t *is_taken,
                      ks_answer *answer) {
    for (uint32_t p = 0; answer->kind == KS_ASK_FAULTS && p < network->processes.count; p++) {
        ks_span moves = ks_moves_of_process(network, p);
        if (!(ks_span_size(moves) && memchr(is_taken + moves.first, true, ks_span_size(moves))) &&
            !KS_PUSH(NULL, &answer->idle, p))
            return ks_give_up(budget, KSYNC_ERROR_NO_MEMORY);
    }
    return true;
}

bool ksync__find_channels(ks_budget *budget, const ks_question *question, ks_indices *queues) {
    const ks_network *network = question->network;
    if (!KS_FILL(budget, queues, question->wiring->system->channel_count, KS_NONE_BYTE))
        return false;
    for (size_t i = 0; i < network->labels.count; i++) {
        const ks_wired_label *label = &question->wiring->labels.at[network->labels.at[i].wired];
        if (ks_span_size(network->labels.at[i].senders))
            queues->at[label->channel] = network->labels.at[i].queue;
    }
    return true;
}
