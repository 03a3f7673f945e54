/* What one actor can do. This is where handlers come to be called. */
#ifndef KS_ACTORS_LOCAL_STEPS_H
#define KS_ACTORS_LOCAL_STEPS_H

#include "actors/locals.h"

/* The local must be part of a real configuration, and for the second, of one that is idle. */
bool ksync__learn_steps(ks_locals *locals, uint32_t local);
bool ksync__learn_idle_steps(ks_locals *locals, uint32_t local);

static inline bool ks_know_steps(ks_locals *locals, uint32_t local) {
    return locals->at.at[local].steps.first != KSYNC_NONE || ksync__learn_steps(locals, local);
}
static inline bool ks_know_idle_steps(ks_locals *locals, uint32_t local) {
    return locals->at.at[local].idle_steps.first != KSYNC_NONE ||
           ksync__learn_idle_steps(locals, local);
}

#endif
