#include "portfolio/cutoff.h"

static bool keeps_to(const ks_wiring *wiring, const ks_path *path, uint32_t limit,
                     uint32_t *lengths) {
    for (const ks_step *step = path->at; step < KS_END(path); step++) {
        ksync_action action = ks_wired_transition(wiring, step->move)->action;
        if (step->kind != KS_STEP_MOVE || action == KSYNC_ACTION_SILENT)
            continue;
        uint32_t *length = &lengths[ks_queue_of(wiring, step->move)];
        *length = action == KSYNC_ACTION_SEND ? *length + 1 : *length - 1;
        if (*length > limit)
            return false;
    }
    return true;
}

bool ksync__keeps_queue_limit(const ks_task *task) {
    const ks_wiring *wiring = task->question->wiring;
    const ks_answer *answer = task->answer;
    uint32_t limit = ks_queue_limit_for(task->question, task->budget->options);
    ks_indices lengths = {0};
    bool keeps = true;
    if (!limit || task->method == KS_METHOD_BOUNDED)
        return true;
    for (size_t i = answer->borrowed; keeps && i < answer->paths.count; i++)
        keeps = !ks_is_of_exchanges(&answer->paths.at[i]) &&
                ks_got_memory(task->budget, KS_FILL(NULL, &lengths, wiring->queues.count + 1, 0)) &&
                keeps_to(wiring, &answer->paths.at[i], limit, lengths.at);
    KS_FREE(&lengths);
    return keeps;
}
