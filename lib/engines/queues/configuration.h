/*
 * The local states and the queues, unpacked from a node. A node is a string of bytes:
 *
 *     states, in bit fields | queue + 1, length and closed, symbols | ... | 0 | trailer
 *
 * Only queues that hold something are listed, in their order, with numbers of variable length.
 * The trailer is the monitor for the degree. Under capacities it marks the middle of a handover,
 * where only the receive of that message can follow.
 */
#ifndef KS_QUEUES_CONFIGURATION_H
#define KS_QUEUES_CONFIGURATION_H

#include "semantics/faults.h"
#include "semantics/fifo.h"
#include "semantics/sending.h"

typedef struct {
    const ks_network *network;
    ks_indices states;               /* by process */
    KS_VECTOR(ks_contents) contents; /* by queue */
    ks_indices heads;                /* by queue: the first label, KS_FOREIGN or KSYNC_NONE */
    ks_indices choices;              /* by process: how many of its moves are enabled */
    ks_bytes is_sure;                /* by process, under capacities: it has a sure move */
    ks_indices in_use;               /* the queues that are closed or not empty */
    uint32_t messages;               /* in all queues */
    const ks_net_move *handing;      /* the send of a handover that is half made, or NULL */

    ks_slice node;
    ks_indices fields;  /* by process, and one more: the bit at which its state starts */
    ks_indices offsets; /* by place in `in_use`, and one more: the byte at which it starts */
} ks_configuration;

bool ksync__configuration_start(ks_budget *budget, const ks_network *network, ks_configuration *c);

/* A byte must follow the node, as it does in a ks_intern. */
void ksync__unpack_node(ks_configuration *c, ks_slice node);

/* Both add a node, without a monitor, to `bytes`. `contents` are those of the move's queue. */
bool ksync__pack_initial(ks_budget *budget, const ks_configuration *c, ks_bytes *bytes);
bool ksync__pack_successor(ks_budget *budget, const ks_configuration *c, const ks_net_move *move,
                           const ks_contents *contents, ks_bytes *bytes);

/* Replaces one state of a process by another, in a packed node. */
void ksync__change_state(const ks_configuration *c, uint8_t *node, uint32_t process, uint32_t from,
                         uint32_t to);

static inline ks_slice ks_monitor_part(const ks_configuration *c) {
    size_t start = c->offsets.at[c->in_use.count] + 1;
    return (ks_slice){c->node.at + start, c->node.size - start};
}

static inline const ks_net_state *ks_state_of(const ks_configuration *c, uint32_t process) {
    return &c->network->states.at[c->states.at[process]];
}

static inline ks_judge ks_judge_of(ks_budget *budget, const ks_configuration *c,
                                   ks_indices *goals) {
    return (ks_judge){budget, c->network, c->states.at, c->heads.at, goals};
}

/* As ks_ways_to_send(), but a handover must have a taker. */
uint32_t ksync__ways_to_send(const ks_configuration *c, const ks_net_move *send);

static inline bool ks_is_enabled(const ks_configuration *c, const ks_net_move *move) {
    return move->action == KSYNC_ACTION_RECEIVE
               ? c->heads.at[move->queue] == move->label
               : !c->network->has_capacities || move->action == KSYNC_ACTION_SILENT ||
                     ksync__ways_to_send(c, move);
}

static inline bool ks_has_sure_move(const ks_configuration *c, size_t process) {
    return c->network->has_capacities ? c->is_sure.at[process] : c->choices.at[process] > 0;
}

/* Whether a send there would be beyond the promise. */
static inline bool ks_is_full(const ks_configuration *c, uint32_t queue) {
    return c->contents.at[queue].length >= c->network->queues.at[queue].promised;
}

/* Whether the real queue is empty. */
static inline bool ks_is_empty(const ks_contents *contents) {
    return !contents->length && !contents->closed;
}

/* The uses by which another process can enable a receive or a send on a full queue, or disable it.
 */
static inline ks_span ks_deciders_of(const ks_configuration *c, const ks_net_move *move) {
    const ks_contents *contents = &c->contents.at[move->queue];
    return contents->length || move->action == KSYNC_ACTION_SEND
               ? c->network->queues.at[move->queue].readers
           : contents->closed ? (ks_span){0}
                              : c->network->labels.at[move->label].senders;
}

#endif
