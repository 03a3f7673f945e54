/*
 * Each role's machine, by the subset construction. A state that can either end or go on, goes on.
 * States are numbered from 0, and the one without moves is named "end".
 */
#ifndef KS_READ_SCRIBBLE_PROJECTION_H
#define KS_READ_SCRIBBLE_PROJECTION_H

#include "read/scribble/module.h"

void ksync__project(ks_module *module, const ks_global *global);

#endif
