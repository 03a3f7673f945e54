/*
 * A reaction is quiet if it receives, sends nothing and is no error. Nobody else can tell when it
 * happens, so it can wait until its process does something loud. A *run* is a loud reaction with
 * the quiet ones that it needs first, such as all the replies that make a quorum.
 *
 * The runs of a process depend only on its state and its mail, and are remembered.
 */
#ifndef KS_REACTIONS_POSTPONING_H
#define KS_REACTIONS_POSTPONING_H

#include "engines/reactions/cells.h"
#include "support/table.h"

/* Above the place of a run in `runs`, to tell it from a reaction. */
#define KS_RUN 0x80000000U

typedef struct {
    ks_span starts;
    bool can_run_dry; /* quiet reactions alone can leave it with nothing to do */
    bool is_too_wide; /* so its reactions must be taken one by one */
} ks_prospect;

typedef struct {
    uint32_t parent, reaction;
    bool is_covered; /* a shorter run and a quiet reaction do the same */
} ks_local_step;

typedef struct {
    ks_intern situations;
    KS_VECTOR(ks_prospect) prospects; /* by situation */
    ks_indices starts;                /* of runs, with KS_RUN */
    ks_indices runs;                  /* reactions; KSYNC_NONE ends each */

    /* For one situation. A key is the state, what the loud reaction has sent, and the mail. */
    ks_intern outputs, keys;
    KS_VECTOR(ks_local_step) steps;
} ks_postponer;

static inline bool ks_is_quiet(const ks_reactions *r, const ks_reaction *reaction) {
    return reaction->trigger != KSYNC_NONE && !ks_span_size(reaction->sends) &&
           !ks_ends_in_error(r, reaction);
}

/* Adds to `effort` what this may cost, whether or not it was remembered. */
bool ksync__find_prospect(const ks_reactions *r, ks_postponer *postponer, const uint64_t *cells,
                          uint32_t process, ks_prospect *prospect, uint64_t *effort);

#endif
