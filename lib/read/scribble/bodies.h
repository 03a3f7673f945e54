/* Parses the statements of the chosen protocol, and of all that it calls, into points. */
#ifndef KS_READ_SCRIBBLE_BODIES_H
#define KS_READ_SCRIBBLE_BODIES_H

#include "read/scribble/module.h"

void ksync__read_bodies(ks_module *module);

#endif
