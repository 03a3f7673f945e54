#include "network/crowds.h"

#include "support/map.h"

enum {
    SENDS_ONE_MESSAGE,
    STANDS_OUT
};

typedef struct {
    ks_budget *budget;
    ks_senders *senders;
    ks_map links;         /* from a sender and a receiver to one of the above */
    ks_indices wildcards; /* by delivery: the receives from anyone */
} finder;

static bool mark(finder *f, uint32_t sender, uint32_t receiver, uint32_t how) {
    return ksync__map_put(f->budget, &f->links, ks_pair(sender, receiver), how) != KSYNC_NONE;
}

static uint32_t receiver_of(const finder *f, uint32_t delivery) {
    return ks_high(*ks_table_key(&f->senders->deliveries, delivery));
}

static bool mark_sends(finder *f) {
    const ks_graph *senders = &f->senders->senders;
    for (uint32_t delivery = 0; delivery < senders->size; delivery++)
        KS_EACH (i, ks_arcs_of(senders, delivery)) {
            uint32_t sender = senders->to.at[i];
            uint32_t receiver = receiver_of(f, delivery);
            bool is_first = ks_map_get(&f->links, ks_pair(sender, receiver)) == KSYNC_NONE;
            if (!mark(f, sender, receiver,
                      is_first && sender != receiver ? SENDS_ONE_MESSAGE : STANDS_OUT))
                return false;
        }
    return true;
}

static bool mark_receives(finder *f, const ks_process *process, uint32_t receiver) {
    for (const ks_transition *move = process->transitions.at; move < KS_END(&process->transitions);
         move++) {
        if (move->action != KSYNC_ACTION_RECEIVE)
            continue;
        if (move->peer != KSYNC_NONE && !mark(f, move->peer, receiver, STANDS_OUT))
            return false;
        uint32_t delivery = ksync__table_find(&f->senders->deliveries,
                                              &(uint64_t){ks_pair(receiver, move->message)});
        if (move->peer == KSYNC_NONE && delivery != KSYNC_NONE)
            f->wildcards.at[delivery]++;
    }
    return true;
}

static bool blends_in(const finder *f, uint64_t link) {
    return ks_map_get(&f->links, link) == SENDS_ONE_MESSAGE;
}

/* Adds the senders of a delivery to `arcs`, with KSYNC_NONE for its crowd. */
static bool gather(const finder *f, uint32_t delivery, uint64_t least_saved, ks_table *members,
                   ks_arcs *arcs) {
    const ks_graph *senders = &f->senders->senders;
    uint64_t size = 0;
    KS_EACH (i, ks_arcs_of(senders, delivery))
        size += blends_in(f, ks_pair(senders->to.at[i], receiver_of(f, delivery)));
    bool is_crowd = size && (size - 1) * f->wildcards.at[delivery] >= least_saved;
    KS_EACH (i, ks_arcs_of(senders, delivery)) {
        uint64_t link = ks_pair(senders->to.at[i], receiver_of(f, delivery));
        if (is_crowd && blends_in(f, link)
                ? ksync__table_add(f->budget, members, &link) == KSYNC_NONE
                : !ks_add_arc(f->budget, arcs, delivery, senders->to.at[i]))
            return false;
    }
    return !is_crowd || ks_add_arc(f->budget, arcs, delivery, KSYNC_NONE);
}

bool ksync__find_crowds(ks_budget *budget, const ksync_system *system, uint64_t least_saved,
                        ks_senders *senders, ks_table *members) {
    finder f = {budget, senders};
    uint32_t deliveries = senders->deliveries.count;
    ks_arcs arcs = {0};
    bool ok = KS_FILL(budget, &f.wildcards, deliveries, 0) && mark_sends(&f);
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++)
        ok = mark_receives(&f, &system->processes.at[p], p);
    for (uint32_t delivery = 0; ok && delivery < deliveries; delivery++)
        ok = gather(&f, delivery, least_saved, members, &arcs);
    ksync__graph_release(&senders->senders);
    ok =
        ok && ks_got_memory(budget, ksync__graph_build(NULL, &senders->senders, deliveries, &arcs));
    ksync__map_release(&f.links);
    KS_FREE(&f.wildcards);
    KS_FREE(&arcs);
    return ok;
}
