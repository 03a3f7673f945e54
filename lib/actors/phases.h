/*
 * The moves that have been met, from which the search guesses what can follow a state.
 *
 * A server that is idle again after a request seems able to serve it once more. So the moves are
 * between phases: states, each with the one-off messages that were taken on the way there.
 */
#ifndef KS_ACTORS_PHASES_H
#define KS_ACTORS_PHASES_H

#include "support/intern.h"
#include "support/map.h"
#include "support/table.h"

typedef struct {
    uint32_t state;
    uint32_t past;       /* in `pasts` */
    uint32_t first_move; /* or KSYNC_NONE */
} ks_phase;

typedef struct {
    uint32_t target, next; /* of the same phase */
} ks_phase_move;

typedef struct {
    ks_budget *budget;
    ks_indices one_offs; /* sorted letters */
    ks_intern pasts;     /* an edition, and then the sorted letters that were taken */
    ks_indices editions; /* by actor: how often its one-offs have changed */
    ks_map numbers;      /* from a state and a past */
    KS_VECTOR(ks_phase) at;
    KS_VECTOR(ks_phase_move) moves;
    ks_map is_met; /* from two phases */
    ks_indices draft;
} ks_phases;

/* These give a phase, or KSYNC_NONE on failure. */
uint32_t ksync__first_phase(ks_phases *phases, uint32_t actor);

/* Records the move. `letter` is the one that it takes, or KSYNC_NONE. */
uint32_t ksync__next_phase(ks_phases *phases, uint32_t phase, uint32_t letter, uint32_t state);

#endif
