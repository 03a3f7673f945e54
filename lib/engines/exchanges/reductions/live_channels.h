/* Which channels can still carry a matched message. Every answer errs towards "can". */
#ifndef KS_EXCHANGES_REDUCTIONS_LIVE_CHANNELS_H
#define KS_EXCHANGES_REDUCTIONS_LIVE_CHANNELS_H

#include "engines/exchanges/context.h"

/* The peers that a process has a send to, or a receive from, in the states that it can get to. */
typedef struct {
    ks_mask sends, receives;
} ks_peers_ahead;

typedef struct {
    ks_mask heard;
    uint32_t place; /* the process and the state; 0 in an unused entry */
    ks_peers_ahead ahead;
} ks_cached_peers;

typedef struct {
    ks_context *context;
    KS_VECTOR(ks_cached_peers) memo; /* direct-mapped, so it never grows */
    ks_indices seen, pending;
    uint32_t stamp;
} ks_peer_cache;

/* The peers ahead of a process that only gets messages from those in `heard`. */
ks_peers_ahead ksync__peers_ahead(ks_peer_cache *cache, uint32_t process, uint32_t state,
                                  ks_mask heard);

typedef struct {
    ks_peers_ahead ahead[KS_MAX_GROUP];
    ks_mask offered[KS_MAX_GROUP]; /* by mailbox: who can still send to it before its cut */
} ks_live_channels;

/* Who can still send a matched message to a process. */
static inline ks_mask ks_live_senders(const ks_live_channels *live, size_t receiver) {
    return live->offered[receiver] & live->ahead[receiver].receives;
}

void ksync__find_live_channels(ks_peer_cache *cache, const ks_config *config,
                               ks_live_channels *live);

/* The same, summed up by process. */
typedef struct {
    const ks_live_channels *live;
    ks_mask refusing;  /* mailboxes that can still get a head that their owner refuses */
    ks_mask listening; /* mailboxes that can still get that, or a matched message */
    ks_mask busy;      /* processes at either end of such a message */
} ks_traffic;

ks_traffic ksync__find_traffic(const ks_context *context, const ks_config *config,
                               const ks_live_channels *live);

#endif
