/* A step of the search: a reaction or a run, the confluent reactions that follow, and the sorting.
 */
#ifndef KS_REACTIONS_WALKER_H
#define KS_REACTIONS_WALKER_H

#include "engines/reactions/postponing.h"
#include "engines/reactions/symmetry.h"
#include "explore/space.h"

/* What the walkers of one search share. */
typedef struct {
    ks_reactions reactions;
    ks_symmetry symmetry;
    bool postpones;
} ks_reaction_rules;

typedef struct {
    const ks_reaction_rules *rules;
    ks_postponer postponer;
    ks_words here, there; /* cells, before and after a step */
    ks_indices choices;   /* the reactions and runs to take from `here` */
    bool is_suspect;      /* `here` may show a goal */

    /* Since the start. */
    ks_mask moved;
    uint64_t contents; /* the bits of all that any link has held */
    bool has_postponed;
    uint64_t effort;

    bool keeps_log;
    ks_indices log, swaps; /* of the last step */
} ks_walker;

bool ksync__walker_visit(ks_walker *walker, ks_slice node);

/* KSYNC_NONE leaves out the choice. False on failure, and if a link gets too long. */
bool ksync__walker_step(ks_walker *walker, uint32_t choice);

/* The same, and it keeps the log. */
static inline bool ks_logged_step(ks_walker *walker, uint32_t choice) {
    walker->keeps_log = true;
    bool ok = ksync__walker_step(walker, choice);
    walker->keeps_log = false;
    return ok;
}

/*
 * Its workers are walkers, which start from the rules. The label of an edge is its place among the
 * choices, and a node that may show a goal gets a note.
 */
const ks_space *ksync__reaction_space(void);

#endif
