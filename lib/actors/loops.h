/* Whether sure steps might go round in a loop, by the effects that were met. */
#ifndef KS_ACTORS_LOOPS_H
#define KS_ACTORS_LOOPS_H

#include "actors/behaviour.h"

/* Adds KS_SURE_LOOPS to the features, unless that is ruled out. */
bool ksync__look_for_loops(ks_behaviour *behaviour);

#endif
