#include "engines/queues/reductions/collecting.h"

/* The supply assumes that a sender hears nothing from the collector. */
static bool has_mail_for_a_sender(const ks_configuration *c, const ks_collector *collector) {
    const ks_network *network = c->network;
    for (size_t i = 0; i < c->in_use.count; i++) {
        const ks_net_queue *queue = &network->queues.at[c->in_use.at[i]];
        if (!c->contents.at[c->in_use.at[i]].length ||
            ks_sole_user(network, queue->writers) != collector->process)
            continue;
        KS_EACH (use, queue->readers)
            if (ks_set_has(&collector->senders, network->uses.at[use].process))
                return true;
    }
    return false;
}

const ks_collector *ksync__takes_all(const ks_configuration *c, const ks_collectors *collectors,
                                     uint32_t process) {
    uint32_t number =
        collectors->all.count ? collectors->collector_of.at[c->states.at[process]] : KSYNC_NONE;
    if (number == KSYNC_NONE)
        return NULL;
    const ks_collector *collector = &collectors->all.at[number];
    uint32_t depth = collectors->depth.at[c->states.at[process]];
    uint64_t total = 0;
    for (size_t i = 0; i < collector->senders.count; i++)
        total += collector->supply.at[c->states.at[collector->senders.at[i]]];
    for (size_t i = 0; i < collector->queues.count; i++)
        total += c->contents.at[collector->queues.at[i]].length;
    return total > depth || has_mail_for_a_sender(c, collector) ? NULL : collector;
}
