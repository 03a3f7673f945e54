/* The states of the inner search: prefixes of exchanges. primes.c says how they move. */
#ifndef KS_EXCHANGES_PREFIXES_H
#define KS_EXCHANGES_PREFIXES_H

#include "engines/exchanges/reductions/lazy_sends.h"
#include "support/worklist.h"

typedef struct {
    /* The pivots whose first receive precedes each half's latest message; 0 before it has one. */
    ks_mask sender_after, receiver_after;
    uint16_t mid;       /* where the sending half must stop, until it has */
    uint16_t receiving; /* the state of the receiving half */
} ks_half_pair;

typedef struct {
    ks_mask pivots;    /* the lowest is the root */
    ks_mask listening; /* receiving halves that have a state */
    ks_mask stopped;   /* sending halves that are done */
    uint32_t depth;
    /* Sending halves are at even places, and receiving halves at odd ones. */
    uint8_t stack[2 * KS_MAX_GROUP];
    ks_half_pair halves[KS_MAX_GROUP];
    ks_config config; /* its states are those of the sending halves */
} ks_prefix;

typedef struct {
    uint32_t parent, step; /* how it was first reached */
    uint32_t weight;       /* the messages on that path */
    uint32_t first_arc;    /* its arcs are adjacent */
} ks_prefix_origin;

typedef struct {
    ks_context *context;
    ks_runs *runs;
    ks_layout layout;

    ks_table table; /* prefix 0 is the one in which nothing has happened */
    KS_VECTOR(ks_prefix_origin) origins;
    ks_indices pending;
    ks_indices complete; /* the prefixes that are primes */
    ks_arcs arcs;        /* only while primes are measured */
    ks_indices arc_steps;

    /* For each process and state, the states with a receive that its sends lead to. */
    ks_table mid_starts;
    KS_VECTOR(ks_span) mid_spans;
    ks_indices mids;
    ks_worklist reached;
} ks_prefixes;

void ksync__prefix_copy(ks_prefix *to, const ks_prefix *from, uint32_t size);

/* Forgets the prefixes of the previous node. */
void ksync__prefixes_reset(ks_prefixes *prefixes);

/* The prefix's number, which is the old count if it is new, or KSYNC_NONE on failure. */
uint32_t ksync__prefixes_add(ks_prefixes *prefixes, const ks_prefix *prefix);
void ksync__prefixes_get(const ks_prefixes *prefixes, uint32_t index, ks_prefix *prefix);

/* A sorted part of `mids`. Empty on failure. */
ks_span ksync__mids_of(ks_prefixes *prefixes, uint32_t process, uint32_t state);
bool ksync__can_reach_mid(ks_prefixes *prefixes, uint32_t process, uint32_t state, uint32_t mid);

/* Appends one step of the inner search as steps of a path. Messages get `marks`. */
void ksync__add_prefix_step(ks_prefixes *prefixes, uint32_t step, uint32_t marks,
                            ks_indices *steps);

/* Appends the steps by which a prefix was first reached. */
void ksync__add_prefix_steps(ks_prefixes *prefixes, uint32_t prefix, uint32_t marks,
                             ks_indices *steps);

#endif
