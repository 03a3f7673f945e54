/*
 * The moves that all automata of a system share. A state holds two global states: the sends of a
 * word advance the first, and its receives the second. Silent moves may come before any event.
 */
#ifndef KS_HALVES_H
#define KS_HALVES_H

#include "automata/construction.h"
#include "network/senders.h"

typedef struct {
    ks_graph silent, sending; /* the second also has the silent moves */
    ks_reached reached;
} ks_local_moves;

typedef struct {
    ks_budget *budget; /* that owns all but `senders` */
    const ksync_system *system;
    ks_senders senders; /* message n is letter 2n when unmatched, and 2n + 1 when matched */
    KS_VECTOR(ks_local_moves) processes;
    ks_indices sends, receives;
} ks_halves;

/* Also gives `result` the system's alphabet. Release `senders` even after a failure. */
bool ksync__halves_start(ks_budget *budget, const ksync_system *system, ks_halves *halves,
                         ksync_automaton *result);

/* Is called with the two global states as the letter leaves them. */
typedef bool (*ks_letter_visitor)(void *data, uint32_t number, ks_letter letter);

/* Tries each letter. It changes `sending` and `receiving` in place, and puts them back. */
bool ksync__each_letter(ks_halves *halves, uint16_t *sending, uint16_t *receiving,
                        ks_letter_visitor visit, void *data);

/* Clears `*arrives` unless silent moves lead every process from `from` to `to`. */
bool ksync__check_arrival(ks_halves *halves, const uint16_t *from, const uint16_t *to,
                          bool *arrives);

/* Where sends and silent moves lead. NULL on failure, and valid until the next call on `halves`. */
const ks_reached *ksync__after_sends(ks_halves *halves, uint32_t process, uint32_t state);

/* Whether the array has a state for each process of the system. */
bool ksync__is_global_state(const ksync_system *system, const uint32_t *states, uint32_t count);

#endif
