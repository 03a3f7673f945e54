/*
 * A loop is endless if no path leaves it. Its outermost 'rec', or the start of its protocol, then
 * leads the roles that have no part in it to what follows.
 */
#ifndef KS_READ_SCRIBBLE_LOOPS_H
#define KS_READ_SCRIBBLE_LOOPS_H

#include "read/scribble/module.h"

/* Turns those points into KS_LOOPS, and warns of loops without a message. */
void ksync__find_endless_loops(ks_module *module, ks_global *global);

#endif
