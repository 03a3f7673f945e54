/* A path of the reduced search as a real walk, which also has to take the letters that it dropped.
 */
#ifndef KS_ACTORS_REPLAYING_H
#define KS_ACTORS_REPLAYING_H

#include "actors/walk.h"

/*
 * The walk must match `node` of the search's `locals`, but for spent letters. It takes the deed,
 * and before that, those of them that are in the way. `is_possible` turns false if it cannot.
 */
bool ksync__replay_deed(ks_walk *walk, const ks_locals *locals, const uint32_t *node, ks_deed deed,
                        bool *is_possible);

/* Takes all the spent letters that it can. */
bool ksync__take_spent_letters(ks_walk *walk, const ks_locals *locals, const uint32_t *node);

#endif
