#include "engines/queues/growth.h"

#include "engines/reporting.h"
#include "semantics/pumping.h"

enum {
    EFFORT_PER_STEP = 40 /* to look for a loop, at most */
};

static uint32_t wired_queue(const ks_question *question, uint32_t queue) {
    uint32_t label = question->network->queues.at[queue].labels.first;
    return ks_wired_label_of(question->wiring, question->network, label)->queue;
}

static bool fills(void *queue, const ks_pump *pump) {
    return ks_set_has(&pump->growing, *(const uint32_t *)queue);
}

void ksync__look_for_growth(ks_task *task, ks_path *path, uint32_t queue) {
    const ks_question *question = task->question;
    uint64_t steps = path->count;
    uint64_t left = EFFORT_PER_STEP * steps;
    ks_pump pump = {0};
    if (ksync__restore_path(task, path) &&
        ksync__find_pump(task->budget, question->wiring, path, fills,
                         &(uint32_t){wired_queue(question, queue)}, &left, &pump) &&
        pump.steps.end) {
        path->count = pump.steps.end;
        ksync__mark_pump(path, pump.steps);
        uint32_t kept = ksync__keep_path(task->budget, task->answer, path);
        for (uint32_t goal = 0; goal < question->count; goal++)
            if (ks_set_has(&pump.growing, wired_queue(question, goal)))
                ksync__find_goal(task->answer, goal, kept);
    }
    KS_FREE(path);
    KS_FREE(&pump.growing);
    task->effort +=
        steps * (EFFORT_PER_STEP + ks_member_count(question) / 4) - left + question->count;
}
