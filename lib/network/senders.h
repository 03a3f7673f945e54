/* Who sends which message to whom. It gives any-sender receives their senders. */
#ifndef KS_NETWORK_SENDERS_H
#define KS_NETWORK_SENDERS_H

#include "model/system.h"
#include "support/table.h"

typedef struct {
    ks_table deliveries; /* pairs of a receiver and a message */
    ks_graph senders;    /* from each of them */
    ks_table sent;       /* numbers the triples that can be sent; see ksync__sent_number() */
} ks_senders;

bool ksync__senders_index(const ksync_system *system, ks_senders *index);
void ksync__senders_release(ks_senders *index);

/* KSYNC_NONE if no transition sends this. */
uint32_t ksync__sent_number(const ks_senders *index, uint32_t sender, uint32_t receiver,
                            uint32_t message);

typedef struct {
    uint32_t count, only;
    const uint32_t *many;
} ks_peers;

/*
 * The peers of a send or a receive of `process`. A receive from anyone of a message that nobody
 * sends gets the process itself, so that it still stands and its state is still waiting.
 */
ks_peers ksync__peers_of(const ks_senders *index, uint32_t process,
                         const ks_transition *transition);

static inline uint32_t ks_peer_at(ks_peers peers, uint32_t i) {
    return peers.many ? peers.many[i] : peers.only;
}

#endif
