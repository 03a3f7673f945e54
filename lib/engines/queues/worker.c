#include "engines/queues/worker.h"

/* On x86-64 the builtin fetches only for reading, unless the build is for one processor. */
static void prefetch_to_write(const void *place) {
#ifdef __x86_64__
    __asm__ volatile("prefetchw (%0)" : : "r"(place));
#else
    __builtin_prefetch(place, 1);
#endif
}

enum {
    AHEAD = 32 /* successors */
};

/* Another thread may have read the buffers last, and taking a cache line back from it is slow. */
static void claim_ahead(const ks_successors *made, size_t size) {
    if (made->bytes.count + AHEAD * size < made->bytes.capacity)
        prefetch_to_write(made->bytes.at + made->bytes.count + AHEAD * size);
    if (made->all.count + AHEAD < made->all.capacity)
        prefetch_to_write(made->all.at + made->all.count + AHEAD);
}

static bool add_successor(ks_queue_worker *w, uint32_t node, uint32_t move) {
    size_t start = w->made.bytes.count;
    claim_ahead(&w->made, w->stepper.here.node.size);
    if (!ksync__make_successor(&w->stepper, move, &w->made.bytes))
        return false;
    size_t size = w->made.bytes.count - start;
    const ks_monitor *monitor = &w->stepper.monitor;
    return KS_PUSH(w->stepper.rules->budget, &w->made.all,
                   (ks_successor){node, move, ksync__hash(w->made.bytes.at + start, size),
                                  (uint32_t)size, monitor->component.count > 0,
                                  monitor->has_rs_cycle});
}

static bool try_move(ks_queue_worker *w, ks_bounds bounds, uint32_t node, uint32_t move) {
    const ks_configuration *here = &w->stepper.here;
    const ks_net_move *send = &here->network->moves.at[ks_bare(move)];
    if (send->action != KSYNC_ACTION_SEND || (move & KS_HANDED) ||
        here->contents.at[send->queue].closed)
        return add_successor(w, node, move);
    if (bounds.pending)
        return (here->messages >= bounds.pending || add_successor(w, node, move)) &&
               add_successor(w, node, move | KS_UNMATCHED);
    uint64_t room = (uint64_t)bounds.length * (1 + here->network->queues.at[send->queue].pooled);
    if (!room || here->contents.at[send->queue].length < room)
        return add_successor(w, node, move);
    return (w->held_back.count && w->held_back.at[w->held_back.count - 1] == node) ||
           KS_PUSH(w->stepper.rules->budget, &w->held_back, node);
}

static bool note_lengths(ks_queue_worker *w, const ks_known *known, uint32_t node) {
    const ks_configuration *c = &w->stepper.here;
    for (size_t i = 0; known->peaks.count && i < c->in_use.count; i++) {
        uint32_t queue = c->in_use.at[i];
        if (c->contents.at[queue].length > known->peaks.at[queue] &&
            !ks_add_arc(w->stepper.rules->budget, &w->sightings, node, queue))
            return false;
    }
    return true;
}

bool ksync__expand_node(ks_queue_worker *worker, const ks_known *known, uint32_t node,
                        ks_slice bytes, const uint8_t *excused) {
    ks_stepper *stepper = &worker->stepper;
    ks_budget *budget = stepper->rules->budget;
    bool ok = ksync__stand_at(stepper, bytes) && ksync__inspect(stepper, &worker->inspector) &&
              ksync__list_moves(stepper, excused) && note_lengths(worker, known, node);
    for (size_t i = 0; ok && i < worker->inspector.goals.count; i++)
        ok = known->sighted.at[worker->inspector.goals.at[i]] ||
             ks_add_arc(budget, &worker->sightings, node, worker->inspector.goals.at[i]);
    for (size_t i = 0; ok && !worker->inspector.is_last && i < stepper->chooser.moves.count; i++)
        ok = try_move(worker, known->bounds, node, stepper->chooser.moves.at[i]) &&
             ks_tick(budget, i);
    return ok;
}

void ksync__successors_release(ks_budget *budget, ks_successors *successors) {
    KS_RELEASE(budget, &successors->all);
    KS_RELEASE(budget, &successors->bytes);
}

void ksync__queue_worker_release(ks_budget *budget, ks_queue_worker *worker) {
    ksync__stepper_release(&worker->stepper);
    ksync__inspector_release(budget, &worker->inspector);
    ksync__successors_release(budget, &worker->made);
    KS_RELEASE(budget, &worker->sightings);
    KS_RELEASE(budget, &worker->held_back);
}
