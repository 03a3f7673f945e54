#include "engines/exchanges/last_run.h"

#include "engines/exchanges/machine_facts.h"
#include "engines/exchanges/step.h"

/* Gives the state in which the run ends, or KSYNC_NONE. `came_by` gets a state and a label. */
static uint32_t search_sends(ks_context *context, ks_last_run run, ks_arcs *came_by) {
    ks_indices queue = {0};
    uint32_t end = KSYNC_NONE;
    bool ok = KS_FILL(context->budget, came_by, context->group->machines[run.process].states.count,
                      KS_NONE_BYTE) &&
              KS_PUSH(context->budget, &queue, run.start);
    for (size_t i = 0; ok && end == KSYNC_NONE && i < queue.count; i++) {
        for (ks_moves sends = ks_sends_of(context->group, run.process, queue.at[i]);
             ok && end == KSYNC_NONE && sends.at < sends.end; sends.at++) {
            uint32_t target = sends.at->target;
            if (came_by->at[target].from != KSYNC_NONE || !ks_has(run.writable, sends.at->peer))
                continue;
            came_by->at[target] = (ks_arc){queue.at[i], sends.at->label};
            if (run.finish[target] & KS_FINISH_HERE)
                end = target;
            ok = ks_tick(context->budget, context->ticks++) &&
                 KS_PUSH(context->budget, &queue, target);
        }
    }
    KS_RELEASE(context->budget, &queue);
    return end;
}

bool ksync__find_last_run(ks_context *context, ks_last_run run, ks_indices *steps) {
    const ks_state *start = ks_state_at(context->group, run.process, run.start);
    if (!run.must_send && (run.finish[run.start] & KS_FINISH_HERE))
        return true;
    if (!(run.finish[run.start] & KS_FINISH_BY_SENDS) || !(start->sends_now & run.writable))
        return false;
    if (!steps && !(start->sends_in_run & ~run.writable))
        return true;
    ks_arcs came_by = {0};
    uint32_t state = search_sends(context, run, &came_by);
    bool found = state != KSYNC_NONE;
    if (found && steps) {
        size_t first = steps->count;
        while ((state != run.start || steps->count == first) &&
               ks_add_step(context->budget, steps, KS_STEP_UNMATCHED, came_by.at[state].to))
            state = came_by.at[state].from;
        ksync__reverse(steps, first);
    }
    KS_RELEASE(context->budget, &came_by);
    return found;
}
