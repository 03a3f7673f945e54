/*
 * A network as reactions. A reaction is one move of a process, with all the sends and silent moves
 * that must follow it. The states between reactions are the stable ones.
 *
 * Each writer of a queue has a link of its own to the reader, and a symbol is a label on a link.
 * Symbols are numbered by link and links by reader, so what a process reads is a span of each.
 */
#ifndef KS_REACTIONS_REACTIONS_H
#define KS_REACTIONS_REACTIONS_H

#include "network/network.h"

enum {
    KS_LONGEST_REACTION = 128 /* in moves */
};

typedef struct {
    uint32_t writer, reader, queue;
    ks_span symbols;
    uint32_t width; /* of a message, in bits */
    ks_mask rivals; /* all the writers of its queue */
} ks_link;

typedef struct {
    uint32_t link, label;
} ks_symbol;

typedef struct {
    uint32_t source, target; /* stable states */
    uint32_t trigger;        /* the symbol that it receives, or KSYNC_NONE */
    ks_span sends;           /* by link, and on one link in their order */
    uint32_t move, length;   /* its first move in the network, and how many there are */
    bool is_confluent, is_in_vain;
} ks_reaction;

typedef struct {
    uint32_t state, process;
    uint32_t row;    /* in `first_reaction`: an entry for no trigger, then one for each symbol */
    ks_mask awaited; /* the writers of the queues that it waits at, if each has any */
    bool is_error, has_confluent;
} ks_stable_state;

typedef struct {
    ks_span states; /* the first is the initial one */
    ks_span links, symbols;
} ks_reactor;

typedef struct {
    ks_budget *budget;
    const ks_network *network;
    KS_VECTOR(ks_reactor) processes;
    KS_VECTOR(ks_link) links;
    KS_VECTOR(ks_symbol) symbols;
    KS_VECTOR(ks_stable_state) states;
    KS_VECTOR(ks_reaction) reactions;
    ks_indices first_reaction, sends;
    ks_indices link_between; /* by reader, then writer, or KSYNC_NONE */
    bool is_loosened;        /* the order between the writers of some queue matters, and is lost */
    bool is_receptive;       /* a state that receives anything takes all that can be sent to it */
    uint64_t effort;
} ks_reactions;

/* False on failure, and for a network that does not fit this form. */
bool ksync__find_reactions(ks_budget *budget, const ks_network *network, ks_reactions *reactions);

/* Orders them by link, and keeps their order on each. */
void ksync__sort_sends(const ks_reactions *r, uint32_t *symbols, uint32_t count);

static inline uint32_t ks_link_between(const ks_reactions *r, uint32_t writer, uint32_t reader) {
    return r->link_between.at[reader * r->processes.count + writer];
}

static inline ks_span ks_reactions_to(const ks_reactions *r, uint32_t state, uint32_t trigger) {
    const ks_stable_state *stable = &r->states.at[state];
    uint32_t column =
        trigger == KSYNC_NONE ? 0 : 1 + trigger - r->processes.at[stable->process].symbols.first;
    const uint32_t *entry = r->first_reaction.at + stable->row + column;
    return (ks_span){entry[0], entry[1]};
}

static inline ks_span ks_reactions_of(const ks_reactions *r, uint32_t state) {
    const ks_stable_state *stable = &r->states.at[state];
    const uint32_t *row = r->first_reaction.at + stable->row;
    return (ks_span){row[0], row[1 + ks_span_size(r->processes.at[stable->process].symbols)]};
}

static inline bool ks_ends_in_error(const ks_reactions *r, const ks_reaction *reaction) {
    return r->states.at[reaction->target].is_error;
}

#endif
