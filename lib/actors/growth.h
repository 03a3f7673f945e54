/* A variable grows if even the shortest way to some state is very long. */
#ifndef KS_ACTORS_GROWTH_H
#define KS_ACTORS_GROWTH_H

#include "actors/behaviour.h"

/* By the depths that were noted as moves were met, which may be too great. */
bool ksync__seems_to_grow(const ks_behaviour *behaviour);

/* Makes those depths exact. */
bool ksync__measure_depths(ks_behaviour *behaviour);

/* Names the actor and its field. Gives false. */
bool ksync__refuse_growth(ks_behaviour *behaviour);

#endif
