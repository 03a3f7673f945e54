/*
 * A swap exchanges two processes, and renames the states and symbols of all, so that the reactions
 * stay the same. Swaps link processes into classes, within which any order can be had.
 */
#ifndef KS_REACTIONS_SYMMETRY_H
#define KS_REACTIONS_SYMMETRY_H

#include "engines/reactions/reactions.h"

typedef struct {
    uint32_t a, b;
    ks_indices items;     /* what becomes of the states, and then of the symbols */
    ks_indices reactions; /* and of these */
    ks_indices links;     /* those that it changes; of two that trade places, one */
} ks_swap;

typedef struct {
    KS_VECTOR(ks_swap) swaps;
    uint32_t swap_before[KS_MASK_BITS]; /* with the last process of its class, or KSYNC_NONE */
    uint8_t class_of[KS_MASK_BITS];     /* its first process */
    ks_mask movable;                    /* the processes that have a swap */

    /* Equal for what swaps can turn into each other. */
    ks_indices symbol_orbits;
    ks_indices view_orbits; /* by stable state, then process: how that state looks on it */
} ks_symmetry;

/* With `enabled` false there is none. */
bool ksync__find_symmetry(ks_reactions *reactions, bool enabled, ks_symmetry *symmetry);

/*
 * Brings the processes of each class into an order that depends on how they stand, not on who they
 * are. Ties stay as they are, so an orbit may keep more than one node. Adds the numbers of the
 * swaps that it makes to `made`, unless that is NULL.
 */
bool ksync__sort_processes(const ks_reactions *r, const ks_symmetry *symmetry, uint64_t *cells,
                           ks_indices *made);

static inline uint32_t ks_swapped(const ks_swap *swap, uint32_t process) {
    return process == swap->a ? swap->b : process == swap->b ? swap->a : process;
}

static inline uint32_t ks_swapped_symbol(const ks_reactions *r, const ks_swap *swap,
                                         uint32_t symbol) {
    return swap->items.at[r->states.count + symbol] - (uint32_t)r->states.count;
}

static inline uint32_t ks_swapped_link(const ks_reactions *r, const ks_swap *swap, uint32_t link) {
    return ks_link_between(r, ks_swapped(swap, r->links.at[link].writer),
                           ks_swapped(swap, r->links.at[link].reader));
}

#endif
