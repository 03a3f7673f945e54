#include "engines/reporting.h"

#include "semantics/run.h"

/* Among more, the search goes on from the latest, since senders are mostly served in turn. */
enum {
    MANY_MOVES = 64
};

/* What became of a state or a label. The map is empty if nothing was merged. */
static uint32_t image(const ks_indices *map, uint32_t item) {
    return map->count ? map->at[item] : item;
}

static bool stands_for(const ks_network *network, const ks_run *run, const ks_net_move *merged,
                       const ks_net_move *move) {
    if (move->action != merged->action || image(&network->state_of, move->target) != merged->target)
        return false;
    return move->action == KSYNC_ACTION_SILENT ||
           (image(&network->label_of, move->label) == merged->label &&
            (move->action == KSYNC_ACTION_SEND || run->heads.at[move->queue] == move->label));
}

static uint8_t kind_of(const ks_task *task, const ks_network *network, const ks_net_move *move) {
    bool is_lost = move->action == KSYNC_ACTION_SILENT &&
                   task->question->wiring->moves.at[move->wired].label != KSYNC_NONE;
    return network->states.at[move->target].is_pick ? KS_STEP_PICK
           : is_lost                                ? KS_STEP_LOSS
                                                    : KS_STEP_MOVE;
}

/* Like states have like moves, and a twin stands in only for one move, so there always is one. */
bool ksync__restore_path(const ks_task *task, ks_path *path) {
    const ks_network *network = task->question->network;
    const ks_network *unmerged = network->unmerged ? network->unmerged : network;
    ks_run run = {0};
    ks_indices latest = {0}; /* by process: the move that it took */
    bool ok = ksync__run_start(NULL, unmerged, &run) && KS_FILL(NULL, &latest, run.states.count, 0);
    for (ks_step *step = path->at; ok && step < KS_END(path); step++) {
        const ks_net_move *merged = &network->moves.at[ks_bare(step->move)];
        ks_span moves = unmerged->states.at[run.states.at[merged->process]].moves;
        uint32_t *move = &latest.at[merged->process];
        if (ks_span_size(moves) <= MANY_MOVES || *move < moves.first || *move >= moves.end)
            *move = moves.first;
        while (!stands_for(network, &run, merged, &unmerged->moves.at[*move]))
            *move = *move + 1 < moves.end ? *move + 1 : moves.first;
        const ks_net_move *taken = &unmerged->moves.at[*move];
        *step = (ks_step){taken->wired, kind_of(task, unmerged, taken), step->marks};
        ok = ksync__run_move(NULL, &run, taken);
    }
    ksync__run_release(&run);
    KS_FREE(&latest);
    return ks_got_memory(task->budget, ok);
}

uint32_t ksync__report_path(const ks_task *task, ks_path *path) {
    if (ksync__restore_path(task, path))
        return ksync__keep_path(task->budget, task->answer, path);
    KS_FREE(path);
    return KSYNC_NONE;
}

bool ksync__report_idle(const ks_task *task, const uint8_t *may_move) {
    bool ok = true;
    for (uint32_t p = 0;
         ok && task->answer->kind == KS_ASK_FAULTS && p < ks_member_count(task->question); p++)
        ok = may_move[p] || KS_PUSH(NULL, &task->answer->idle, p);
    return ks_got_memory(task->budget, ok);
}
