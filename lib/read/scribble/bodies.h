/* Parses the statements of the chosen protocol, and of all that it calls, into points. */
#ifndef KS_READ_SCRIBBLE_BODIES_H
#define KS_READ_SCRIBBLE_BODIES_H

#include "read/scribble/module.h"

void ksync__read_bodies(ks_module *module);

/*
 * Declarations skip a protocol by its braces, so they notice a mistake in it only further on. If
 * they have failed, this puts any error in the last protocol in the place of theirs.
 */
void ksync__probe_last_protocol(ks_module *module);

#endif
