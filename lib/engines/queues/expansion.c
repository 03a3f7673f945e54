#include "engines/queues/expansion.h"

static bool add_successor(ks_queue_worker *w, uint32_t move, ks_expansion *made) {
    const ks_monitor *monitor = &w->stepper.monitor;
    size_t start = made->bytes.count;
    return ksync__make_successor(&w->stepper, move, &made->bytes) &&
           ksync__add_successor(made, start, move) &&
           (!monitor->has_rs_cycle || ks_add_note(made, KS_CLOSES_RS_CYCLE, move)) &&
           (!monitor->component.count || ks_add_note(made, KS_CLOSES_CYCLE, move));
}

static bool try_move(ks_queue_worker *w, uint32_t move, ks_expansion *made) {
    const ks_known *known = w->known;
    const ks_configuration *here = &w->stepper.here;
    const ks_net_move *send = &here->network->moves.at[ks_bare(move)];
    if (send->action == KSYNC_ACTION_SEND && known->wants_send &&
        !ks_add_note(made, KS_HAS_SEND, move))
        return false;
    if (send->action != KSYNC_ACTION_SEND || (move & KS_HANDED) ||
        here->contents.at[send->queue].closed)
        return add_successor(w, move, made);
    if (known->pending)
        return (here->messages >= known->pending || add_successor(w, move, made)) &&
               add_successor(w, move | KS_UNMATCHED, made);
    uint64_t room = (uint64_t)known->length * (1 + here->network->queues.at[send->queue].pooled);
    return !room || here->contents.at[send->queue].length < room
               ? add_successor(w, move, made)
               : ks_add_note(made, KS_IS_HELD_BACK, 0);
}

static bool expand(void *worker, ks_slice node, ks_expansion *made) {
    ks_queue_worker *w = worker;
    ks_stepper *stepper = &w->stepper;
    const ks_indices *goals = &w->inspector.goals;
    const ks_indices *in_use = &stepper->here.in_use;
    bool ok = ksync__stand_at(stepper, node) && ksync__inspect(stepper, &w->inspector) &&
              ksync__list_moves(stepper, w->excused);
    for (size_t i = 0; ok && w->known->peaks.count && i < in_use->count; i++)
        ok = stepper->here.contents.at[in_use->at[i]].length <= w->known->peaks.at[in_use->at[i]] ||
             ks_add_note(made, KS_HAS_LONGER_QUEUE, in_use->at[i]);
    for (size_t i = 0; ok && i < goals->count; i++)
        ok = w->known->sighted.at[goals->at[i]] || ks_add_note(made, KS_MEETS_GOAL, goals->at[i]);
    for (size_t i = 0; ok && !w->inspector.is_last && i < stepper->chooser.moves.count; i++)
        ok = try_move(w, stepper->chooser.moves.at[i], made) && ks_tick(made->budget, i);
    made->effort += ksync__take_effort(stepper);
    return ok;
}

static bool start(void *worker, void *data) {
    ks_queue_worker *w = worker;
    ks_known *known = data;
    w->known = known;
    return ksync__stepper_start(&known->rules, &w->stepper);
}

const ks_space *ksync__configuration_space(void) {
    static const ks_space space = {sizeof(ks_queue_worker), start, expand};
    return &space;
}
