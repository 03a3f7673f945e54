/* Chooses the letters that phases remember. Any choice is sound. */
#ifndef KS_ACTORS_ONE_OFFS_H
#define KS_ACTORS_ONE_OFFS_H

#include "actors/behaviour.h"

/* By the moves met so far. An actor for which the choice changes gets a new first phase. */
bool ksync__choose_one_offs(ks_behaviour *behaviour, bool *has_changed);

#endif
