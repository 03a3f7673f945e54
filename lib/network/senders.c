#include "network/senders.h"

static bool add_send(ks_senders *index, uint32_t sender, const ks_transition *send, ks_arcs *arcs) {
    uint64_t key = ks_letter_key(sender, send->peer, send->message);
    uint32_t number = ksync__table_add(NULL, &index->sent, &key);
    if (number != arcs->count)
        return number != KSYNC_NONE;
    key = ks_pair(send->peer, send->message);
    uint32_t delivery = ksync__table_add(NULL, &index->deliveries, &key);
    return delivery != KSYNC_NONE && ks_add_arc(NULL, arcs, delivery, sender);
}

bool ksync__senders_index(const ksync_system *system, ks_senders *index) {
    *index = (ks_senders){.deliveries.width = 1, .sent.width = 1};
    ks_arcs arcs = {0};
    bool ok = true;
    for (uint32_t p = 0; p < ks_process_count(system); p++) {
        const ks_process *process = &system->processes.at[p];
        for (size_t i = 0; ok && i < process->transitions.count; i++)
            ok = process->transitions.at[i].action != KSYNC_ACTION_SEND ||
                 add_send(index, p, &process->transitions.at[i], &arcs);
    }
    ok = ok && ksync__graph_build(NULL, &index->senders, index->deliveries.count, &arcs);
    KS_FREE(&arcs);
    return ok;
}

void ksync__senders_release(ks_senders *index) {
    ksync__table_release(&index->deliveries);
    ksync__table_release(&index->sent);
    ksync__graph_release(&index->senders);
}

uint32_t ksync__sent_number(const ks_senders *index, uint32_t sender, uint32_t receiver,
                            uint32_t message) {
    uint64_t key = ks_letter_key(sender, receiver, message);
    return ksync__table_find(&index->sent, &key);
}

ks_peers ksync__peers_of(const ks_senders *index, uint32_t process,
                         const ks_transition *transition) {
    if (transition->peer != KSYNC_NONE)
        return (ks_peers){1, transition->peer, NULL};
    uint64_t key = ks_pair(process, transition->message);
    uint32_t delivery = ksync__table_find(&index->deliveries, &key);
    if (delivery == KSYNC_NONE)
        return (ks_peers){1, process, NULL};
    const ks_graph *senders = &index->senders;
    return (ks_peers){ks_out_degree(senders, delivery), 0,
                      senders->to.at + senders->first.at[delivery]};
}
