#include "engines/windows/scope.h"

static void include(ks_scope *scope, uint32_t process) {
    if (scope->member_of.at[process] != KSYNC_NONE)
        return;
    scope->member_of.at[process] = (uint32_t)scope->members.count;
    scope->members.at[scope->members.count++] = process;
}

static void include_peers(ks_scope *scope, uint32_t process, size_t most) {
    const ks_network *network = scope->network;
    for (ks_span moves = ks_moves_of_process(network, process);
         moves.first < moves.end && scope->members.count <= most; moves.first++) {
        const ks_net_move *move = &network->moves.at[moves.first];
        if (move->action == KSYNC_ACTION_SILENT)
            continue;
        const ks_net_queue *queue = &network->queues.at[move->queue];
        ks_span peers = move->action == KSYNC_ACTION_SEND ? queue->readers : queue->writers;
        KS_EACH (use, peers)
            include(scope, network->uses.at[use].process);
    }
}

static bool are_members(const ks_scope *scope, ks_span uses) {
    KS_EACH (use, uses)
        if (scope->member_of.at[scope->network->uses.at[use].process] == KSYNC_NONE)
            return false;
    return true;
}

bool ksync__find_scope(ks_budget *budget, const ks_network *network, uint32_t centre,
                       uint32_t radius, size_t most, ks_scope *scope) {
    scope->network = network;
    scope->members.count = scope->queues.count = 0;
    if (!KS_RESERVE(budget, &scope->members, network->processes.count) ||
        !KS_RESERVE(budget, &scope->queues, network->queues.count) ||
        !KS_FILL(budget, &scope->member_of, network->processes.count, KS_NONE_BYTE) ||
        !KS_FILL(budget, &scope->slot_of, network->queues.count, KS_NONE_BYTE))
        return false;
    for (uint32_t p = 0; p < network->processes.count; p++)
        if (centre == KSYNC_NONE || centre == p)
            include(scope, p);
    for (size_t done = 0; radius--;)
        for (size_t end = scope->members.count; done < end; done++)
            include_peers(scope, scope->members.at[done], most);
    for (uint32_t queue = 0; queue < network->queues.count; queue++) {
        if (are_members(scope, network->queues.at[queue].writers) &&
            are_members(scope, network->queues.at[queue].readers)) {
            scope->slot_of.at[queue] = (uint32_t)scope->queues.count;
            scope->queues.at[scope->queues.count++] = queue;
        }
    }
    return true;
}
