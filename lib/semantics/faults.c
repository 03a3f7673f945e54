#include "semantics/faults.h"

static const ks_net_state *state_of(const ks_judge *judge, uint32_t process) {
    return &judge->network->states.at[judge->states[process]];
}

static bool add(const ks_judge *judge, ksync_fault kind, uint32_t member) {
    return KS_PUSH(judge->budget, judge->goals, ks_fault_goal(kind, member));
}

static bool has_unspecified_reception(const ks_judge *judge, uint32_t process) {
    const ks_network *network = judge->network;
    if (!state_of(judge, process)->waits)
        return false;
    KS_EACH_STRETCH (move, network, judge->states[process]) {
        uint32_t queue = network->moves.at[move].queue;
        if (judge->heads[queue] == KSYNC_NONE ||
            ks_span_size(ks_allowed_from(network, judge->heads, move)) ||
            ks_reader_of(network, queue) != process)
            return false;
    }
    return true;
}

/* For a halt without an unspecified reception. */
static bool judge_halt(const ks_judge *judge) {
    const ks_network *network = judge->network;
    bool is_clean = true;
    bool ok = true;
    for (uint32_t p = 0; ok && p < network->processes.count; p++) {
        is_clean &= !ks_hangs(state_of(judge, p));
        ok = !ks_hangs(state_of(judge, p)) || add(judge, KSYNC_FAULT_DEADLOCK, p);
    }
    for (size_t queue = 0; ok && is_clean && queue < network->queues.count; queue++)
        ok = judge->heads[queue] == KSYNC_NONE ||
             add(judge, KSYNC_FAULT_ORPHAN_MESSAGE, network->queues.at[queue].owner);
    return ok && KS_PUSH(judge->budget, judge->goals, KS_HALT) &&
           (!is_clean || KS_PUSH(judge->budget, judge->goals, KS_CLEAN_HALT));
}

bool ksync__judge_configuration(const ks_judge *judge, bool is_halted) {
    const ks_network *network = judge->network;
    size_t first = judge->goals->count;
    bool ok = true;
    for (uint32_t p = 0; ok && p < network->processes.count; p++)
        ok = !has_unspecified_reception(judge, p) ||
             add(judge, KSYNC_FAULT_UNSPECIFIED_RECEPTION, p);
    bool is_refused = judge->goals->count > first;
    for (uint32_t p = 0; ok && p < network->processes.count; p++)
        ok = !state_of(judge, p)->is_error || add(judge, KSYNC_FAULT_BAD_STATE, p);
    if (!is_halted)
        return ok;
    ok = ok && (is_refused || judge_halt(judge));
    for (uint32_t p = 0; ok && p < network->processes.count; p++)
        ok = ks_judge_still_process(judge, p);
    for (uint32_t queue = 0; ok && queue < network->queues.count; queue++)
        ok = ks_judge_still_queue(judge, queue);
    return ok;
}
