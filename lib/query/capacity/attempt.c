#include "query/capacity/attempt.h"

#include "network/capacities.h"
#include "query/faults.h"

bool ksync__queues_of_group(ks_query *query, uint32_t group, ks_indices *queues) {
    const ks_wiring *wiring = &query->wiring;
    const ks_graph *members = &query->groups.members;
    queues->count = 0;
    KS_EACH (i, ks_arcs_of(members, group))
        KS_EACH (move, ks_all_moves_of(wiring, members->to.at[i]))
            if (wiring->moves.at[move].label != KSYNC_NONE &&
                !KS_PUSH(&query->budget, queues, ks_queue_of(wiring, move)))
                return false;
    ksync__indices_make_set(queues);
    return true;
}

void ksync__promise(ks_query *query, const uint32_t *queues, size_t count, uint32_t size) {
    for (size_t i = 0; i < count; i++) {
        ks_wired_queue *queue = &query->wiring.queues.at[queues[i]];
        queue->promised = size;
        query->wiring.has_promises |= ks_can_fill(queue);
    }
}

/* What is possible is as on endless queues, so only the faults of sure moves can be new. */
bool ksync__attempt(ks_query *query, uint32_t group, uint64_t effort, ks_attempt *attempt) {
    ks_faults faults = {1U << KSYNC_FAULT_STUCK_PROCESS | (uint32_t)!query->result->allows_unread
                                                              << KSYNC_FAULT_UNREAD_MESSAGE};
    ks_schedule schedule = ks_schedule_for(query, false, NULL, NULL);
    ks_trial *trial = ksync__add_fault_trial(&schedule, &faults, group);
    KS_FREE(&attempt->path);
    *attempt = (ks_attempt){0};
    if (trial) {
        trial->answer.enough = KS_ANY_GOAL;
        trial->last_effort = effort < trial->last_effort ? effort : trial->last_effort;
        ksync__set_wanted(&trial->answer, KS_HALT, false);
        ksync__set_wanted(&trial->answer, KS_CLEAN_HALT, false);
    }
    bool ok = trial && ksync__run_schedule(&schedule);
    const ks_path *path = NULL;
    bool is_settled = true;
    for (uint32_t i = 0; ok && i <= ks_member_count(&trial->question); i++) {
        for (ksync_fault kind = 0; kind < KS_FAULT_KINDS; kind++) {
            uint32_t goal = ks_fault_goal(kind, i);
            bool counts = ks_asks_for(&faults, kind) && !ks_is_excused(&trial->answer, goal);
            if (counts && ks_is_found(&trial->answer, goal))
                path = ks_path_to(&trial->answer, goal);
            is_settled &= !counts || !ks_is_unsettled(&trial->answer, goal);
            ks_credit(&attempt->engine, trial->answer.goals.at[goal]);
        }
    }
    if (ok) {
        attempt->verdict = path         ? KSYNC_VERDICT_UNSAFE
                           : is_settled ? KSYNC_VERDICT_SAFE
                                        : KSYNC_VERDICT_UNKNOWN;
        attempt->reason =
            attempt->verdict ? KSYNC_REASON_NONE : ksync__why_unsettled(&schedule, trial);
        attempt->effort = schedule.effort;
    }
    ok = ok && (!path || ks_got_memory(&query->budget,
                                       KS_APPEND(NULL, &attempt->path, path->at, path->count)));
    ksync__schedule_release(&schedule);
    return ok;
}
