#include "engines/queues/reductions/freezing.h"

bool ksync__freezer_start(ks_budget *budget, const ks_network *network, ks_freezer *freezer) {
    return KS_FILL(budget, &freezer->frozen, network->processes.count, 0) &&
           KS_FILL(budget, &freezer->first, network->processes.count, 0) &&
           KS_RESERVE(budget, &freezer->thawed, network->processes.count);
}

static void thaw(ks_freezer *f, uint32_t process) {
    if (f->frozen.at[process])
        f->thawed.at[f->thawed.count++] = process;
    f->frozen.at[process] = false;
}

static bool wait_for_deciders(ks_budget *budget, const ks_configuration *c, ks_freezer *f,
                              uint32_t process) {
    KS_EACH (move, ks_state_of(c, process)->moves) {
        ks_span deciders = ks_deciders_of(c, &c->network->moves.at[move]);
        KS_EACH (i, deciders) {
            const ks_use *use = &c->network->uses.at[i];
            if (!ks_can_still(c->network, c->states.at, use))
                continue;
            if (!f->frozen.at[use->process]) {
                thaw(f, process);
                return true;
            }
            if (!ks_add_arc(budget, &f->waiters, process, f->first.at[use->process]))
                return false;
            f->first.at[use->process] = (uint32_t)f->waiters.count - 1;
        }
    }
    return true;
}

bool ksync__find_frozen(ks_budget *budget, const ks_configuration *c, ks_freezer *freezer) {
    freezer->waiters.count = 0;
    for (size_t p = 0; p < c->states.count; p++) {
        freezer->frozen.at[p] = !c->choices.at[p];
        freezer->first.at[p] = KSYNC_NONE;
    }
    for (uint32_t p = 0; p < c->states.count; p++)
        if (freezer->frozen.at[p] && !wait_for_deciders(budget, c, freezer, p))
            return false;
    while (freezer->thawed.count)
        for (uint32_t i = freezer->first.at[freezer->thawed.at[--freezer->thawed.count]];
             i != KSYNC_NONE; i = freezer->waiters.at[i].to)
            thaw(freezer, freezer->waiters.at[i].from);
    return true;
}

bool ksync__is_abandoned(const ks_configuration *c, const ks_freezer *freezer, uint32_t queue) {
    KS_EACH (i, c->network->queues.at[queue].readers) {
        const ks_use *use = &c->network->uses.at[i];
        if (!freezer->frozen.at[use->process] && ks_can_still(c->network, c->states.at, use))
            return false;
    }
    return true;
}
