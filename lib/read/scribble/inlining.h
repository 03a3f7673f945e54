/*
 * Replaces each call by a copy of the protocol. There is one copy for each list of arguments and
 * place to return to, so a call that comes last in its protocol can close a loop.
 */
#ifndef KS_READ_SCRIBBLE_INLINING_H
#define KS_READ_SCRIBBLE_INLINING_H

#include "read/scribble/module.h"

/* The points start with the first, have the chosen protocol's roles, and hold no call. `origins`
 * has the module's point for each. */
void ksync__inline_calls(ks_module *module, ks_points *points, ks_indices *origins);

#endif
