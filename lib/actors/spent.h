/*
 * A letter is passive in a phase if, there and in all phases that can follow, its handler does
 * nothing but answer the sender. It is spent if it has no answer, or only answers that are spent.
 * What can follow goes by the moves met so far, so each use is recorded and checked again later.
 */
#ifndef KS_ACTORS_SPENT_H
#define KS_ACTORS_SPENT_H

#include "actors/behaviour.h"
#include "support/map.h"

typedef enum {
    KS_LIVE,
    KS_PASSIVE,
    KS_SPENT
} ks_relevance;

typedef struct {
    uint32_t phase, letter;
    uint32_t answers; /* a set, or one of the marks in spent.c */
    uint32_t place;   /* while it is open */
    bool is_used;
} ks_pairing;

typedef struct {
    uint32_t pairing, move; /* the next to follow */
    uint32_t answers;
    uint32_t lowest; /* place of an open pairing that it leads to */
} ks_spent_frame;

typedef struct {
    ks_behaviour *behaviour;
    ks_budget *budget; /* the scope of the locals */
    bool allows_answers;
    ks_map numbers; /* from a phase and a letter */
    KS_VECTOR(ks_pairing) pairings;
    ks_intern sets;   /* of letters; the first is empty */
    ks_map unheeded;  /* from a pairing and the sender's phase to a truth value */
    ks_words dropped; /* the keys for which that is true */
    KS_VECTOR(ks_spent_frame) stack;
    ks_indices open; /* pairings whose cycles are not yet known in full */
    ks_indices draft;
} ks_spent;

/* A letter that is found spent counts as dropped. `pairing` is for ks_is_unheeded(). */
bool ksync__relevance_of(ks_spent *spent, uint32_t phase, uint32_t letter, ks_relevance *relevance,
                         uint32_t *pairing);

uint32_t ksync__learn_unheeded(ks_spent *spent, uint32_t pairing, uint32_t sender_phase);

/* Whether all answers to a passive letter are spent at its sender; KSYNC_NONE on failure. */
static inline uint32_t ks_is_unheeded(ks_spent *spent, uint32_t pairing, uint32_t sender_phase) {
    uint32_t known = ks_map_get(&spent->unheeded, ks_pair(pairing, sender_phase));
    return known != KSYNC_NONE ? known : ksync__learn_unheeded(spent, pairing, sender_phase);
}

/* Tells whether all that was dropped is still spent, by the moves met by now. */
bool ksync__confirm_spent(ks_spent *spent, bool *holds);

#endif
