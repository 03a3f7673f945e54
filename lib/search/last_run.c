#include "search/last_run.h"

#include "search/outlook.h"

/* Gives the state in which the run ends, or KSYNC_NONE. `came_by` gets a state and a label. */
static uint32_t search_sends(ks_worker *worker, ks_last_run run, ks_arcs *came_by) {
    ks_indices queue = {0};
    uint32_t end = KSYNC_NONE;
    bool ok = KS_FILL(worker->budget, came_by, worker->group->machines[run.process].states.count,
                      KS_NONE_BYTE) &&
              KS_PUSH(worker->budget, &queue, run.start);
    for (size_t i = 0; ok && end == KSYNC_NONE && i < queue.count; i++) {
        for (ks_moves sends = ks_sends_of(worker->group, run.process, queue.at[i]);
             ok && end == KSYNC_NONE && sends.at < sends.end; sends.at++) {
            uint32_t target = sends.at->target;
            if (came_by->at[target].from != KSYNC_NONE || !ks_has(run.writable, sends.at->peer))
                continue;
            came_by->at[target] = (ks_arc){queue.at[i], sends.at->label};
            if (run.finish[target] & KS_FINISH_HERE)
                end = target;
            ok =
                ks_tick(worker->budget, worker->ticks++) && KS_PUSH(worker->budget, &queue, target);
        }
    }
    KS_RELEASE(worker->budget, &queue);
    return end;
}

bool ksync__find_last_run(ks_worker *worker, ks_last_run run, ks_indices *steps) {
    const ks_state *start = ks_state_at(worker->group, run.process, run.start);
    if (!run.must_send && (run.finish[run.start] & KS_FINISH_HERE))
        return true;
    if (!(run.finish[run.start] & KS_FINISH_BY_SENDS) || !(start->sends_now & run.writable))
        return false;
    if (!steps && !(start->sends_in_run & ~run.writable))
        return true;
    ks_arcs came_by = {0};
    uint32_t state = search_sends(worker, run, &came_by);
    bool found = state != KSYNC_NONE;
    if (found && steps) {
        size_t first = steps->count;
        while ((state != run.start || steps->count == first) &&
               ks_add_step(worker->budget, steps, KS_STEP_UNMATCHED, came_by.at[state].to))
            state = came_by.at[state].from;
        ksync__reverse(steps, first);
    }
    KS_RELEASE(worker->budget, &came_by);
    return found;
}
