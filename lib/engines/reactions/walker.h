/* A step of the search: a reaction or a run, the confluent reactions that follow, and the sorting.
 */
#ifndef KS_REACTIONS_WALKER_H
#define KS_REACTIONS_WALKER_H

#include "engines/reactions/postponing.h"
#include "engines/reactions/symmetry.h"

/* What the walkers of one search share. */
typedef struct {
    ks_reactions reactions;
    ks_symmetry symmetry;
    bool postpones;
} ks_terrain;

typedef struct {
    const ks_terrain *terrain;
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

bool ksync__walker_start(const ks_terrain *terrain, ks_walker *walker);
void ksync__walker_release(ks_budget *budget, ks_walker *walker);

bool ksync__walker_visit(ks_walker *walker, ks_slice node);

/* KSYNC_NONE leaves out the choice. False on failure, and if a link gets too long. */
bool ksync__walker_step(ks_walker *walker, uint32_t choice);

#endif
