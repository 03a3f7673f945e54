#include "engines/unmerging.h"

/* Among more, the search goes on from the latest, since senders are mostly served in turn. */
enum {
    MANY_MOVES = 64
};

/* A queue is a list of the steps that sent its mail, from `first` to `last` through `behind`. */
typedef struct {
    const ks_network *merged, *unmerged;
    ks_indices states, first, last, behind, labels;
    ks_indices latest; /* by process: the move that it took */
} unfolder;

/* What became of a state or a label. The map is empty if nothing was merged. */
static uint32_t image(const ks_indices *map, uint32_t item) {
    return map->count ? map->at[item] : item;
}

static bool stands_for(const unfolder *u, const ks_net_move *merged, const ks_net_move *move) {
    if (move->action != merged->action ||
        image(&u->merged->state_of, move->target) != merged->target)
        return false;
    if (move->action == KSYNC_ACTION_SILENT)
        return true;
    uint32_t head = u->first.at[move->queue];
    return image(&u->merged->label_of, move->label) == merged->label &&
           (move->action == KSYNC_ACTION_SEND ||
            (head != KSYNC_NONE && u->labels.at[head] == move->label));
}

/* Like states have like moves, and a twin stands in only for this move, so there always is one. */
static uint32_t take_like_move(unfolder *u, const ks_net_move *merged, uint32_t step) {
    ks_span moves = u->unmerged->states.at[u->states.at[merged->process]].moves;
    uint32_t *latest = &u->latest.at[merged->process];
    uint32_t index =
        ks_span_size(moves) > MANY_MOVES && *latest >= moves.first && *latest < moves.end
            ? *latest
            : moves.first;
    while (!stands_for(u, merged, &u->unmerged->moves.at[index]))
        index = index + 1 < moves.end ? index + 1 : moves.first;
    *latest = index;
    const ks_net_move *move = &u->unmerged->moves.at[index];
    u->states.at[move->process] = move->target;
    u->labels.at[step] = move->label;
    if (move->action == KSYNC_ACTION_RECEIVE) {
        u->first.at[move->queue] = u->behind.at[u->first.at[move->queue]];
    } else if (move->action == KSYNC_ACTION_SEND) {
        uint32_t *first = &u->first.at[move->queue];
        *(*first == KSYNC_NONE ? first : &u->behind.at[u->last.at[move->queue]]) = step;
        u->last.at[move->queue] = step;
    }
    return index;
}

static bool unmerge(ks_budget *budget, const ks_network *network, ks_path *path) {
    unfolder u = {network, network->unmerged ? network->unmerged : network};
    bool ok = KS_FILL(NULL, &u.first, u.unmerged->queues.count, KS_NONE_BYTE) &&
              KS_FILL(NULL, &u.last, u.unmerged->queues.count, 0) &&
              KS_FILL(NULL, &u.behind, path->count, KS_NONE_BYTE) &&
              KS_FILL(NULL, &u.labels, path->count, 0) &&
              KS_FILL(NULL, &u.latest, network->processes.count, 0);
    for (size_t i = 0; ok && i < network->processes.count; i++)
        ok = KS_PUSH(NULL, &u.states, u.unmerged->processes.at[i].initial);
    for (uint32_t i = 0; ok && i < path->count; i++)
        path->at[i].move = take_like_move(&u, &network->moves.at[path->at[i].move], i);
    KS_RELEASE_INDICES(NULL, &u.states, &u.first, &u.last, &u.behind, &u.labels, &u.latest);
    return ok || ks_give_up(budget, KSYNC_ERROR_NO_MEMORY);
}

bool ksync__unfold(const ks_task *task, ks_path *path) {
    const ks_network *network = task->question->network;
    if (!unmerge(task->budget, network, path))
        return false;
    network = network->unmerged ? network->unmerged : network;
    for (size_t i = 0; i < path->count; i++) {
        const ks_net_move *move = &network->moves.at[path->at[i].move];
        bool is_lost = move->action == KSYNC_ACTION_SILENT &&
                       task->question->wiring->moves.at[move->wired].label != KSYNC_NONE;
        path->at[i].move = move->wired;
        path->at[i].kind = network->states.at[move->target].is_pick ? KS_STEP_PICK
                           : is_lost                                ? KS_STEP_LOSS
                                                                    : KS_STEP_MOVE;
    }
    return true;
}

uint32_t ksync__keep_unfolded(const ks_task *task, ks_path *path) {
    if (ksync__unfold(task, path))
        return ksync__keep_path(task->budget, task->answer, path);
    KS_RELEASE(NULL, path);
    return KSYNC_NONE;
}
