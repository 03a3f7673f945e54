/*
 * The part of a network that an abstraction follows: all of it, or the neighbourhood of a process.
 * A queue that an outsider uses is dropped. Sends on it vanish, and a receive from it, or a send
 * if it can fill, may be possible at any time, or never. Whatever holds despite that holds in the
 * whole network.
 */
#ifndef KS_WINDOWS_SCOPE_H
#define KS_WINDOWS_SCOPE_H

#include "network/network.h"

typedef struct {
    const ks_network *network;
    ks_indices members, queues;
    ks_indices member_of, slot_of; /* by process and by queue: the place in those, or KSYNC_NONE */
} ks_scope;

/* With KSYNC_NONE for `centre` it is the whole network. It stops growing past `most` members. */
bool ksync__find_scope(ks_budget *budget, const ks_network *network, uint32_t centre,
                       uint32_t radius, size_t most, ks_scope *scope);

static inline bool ks_is_whole(const ks_scope *scope) {
    return scope->members.count == scope->network->processes.count;
}

#endif
