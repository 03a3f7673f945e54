#include "network/partition.h"

#include "support/unions.h"

/* A queue that is written to joins all who use it, and its receiver even if that never reads. */
static bool join_users(ks_budget *budget, const ks_wiring *wiring, ks_indices *parent) {
    ks_indices user = {0};
    bool ok = KS_FILL(budget, &user, wiring->queues.count, KS_NONE_BYTE);
    for (size_t i = 0; ok && i < wiring->moves.count; i++) {
        ks_wired_move move = wiring->moves.at[i];
        uint32_t q = move.label == KSYNC_NONE ? KSYNC_NONE : wiring->labels.at[move.label].queue;
        if (q == KSYNC_NONE || wiring->queues.at[q].writer == KSYNC_NONE)
            continue;
        const ks_transition *transition = ks_wired_transition(wiring, (uint32_t)i);
        if (user.at[q] == KSYNC_NONE)
            user.at[q] = move.process;
        if (transition->action == KSYNC_ACTION_SEND)
            ksync__join_sets(parent, transition->peer, move.process);
        ksync__join_sets(parent, user.at[q], move.process);
    }
    KS_FREE(&user);
    return ok;
}

bool ksync__partition(ks_budget *budget, const ks_wiring *wiring, bool whole,
                      ks_partition *partition) {
    uint32_t count = ks_process_count(wiring->system);
    uint32_t groups = 0;
    if (!KS_FILL(budget, &partition->place, count, 0) ||
        !KS_FILL(budget, &partition->group_of, count, 0))
        return false;
    ks_indices *parent = &partition->place;
    for (uint32_t p = 0; !whole && p < count; p++)
        parent->at[p] = p;
    if (!join_users(budget, wiring, parent))
        return false;
    for (uint32_t p = 0; p < count; p++) {
        uint32_t root = ksync__least_of_set(parent, p);
        partition->group_of.at[p] = root == p ? groups++ : partition->group_of.at[root];
    }
    if (!ksync__graph_group(budget, &partition->members, groups, &partition->group_of))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t p = partition->members.to.at[i];
        partition->place.at[p] = i - partition->members.first.at[partition->group_of.at[p]];
    }
    return true;
}

void ksync__partition_release(ks_partition *partition) {
    ksync__graph_release(&partition->members);
    KS_FREE_INDICES(&partition->group_of, &partition->place);
}
