/* The passes from the declarations of a module to the machines of its roles, in their order. */
#ifndef KS_READ_SCRIBBLE_PASSES_H
#define KS_READ_SCRIBBLE_PASSES_H

#include "read/scribble/module.h"

void ksync__read_bodies(ks_module *module);

/* For that pass: reads the name after a 'do' in this protocol. */
uint32_t ksync__read_callee(ks_module *module, uint32_t caller);

/*
 * Declarations skip a protocol by its braces, so they notice a mistake in it only further on. If
 * they have failed, this puts any error in the last protocol in the place of theirs.
 */
void ksync__probe_last_protocol(ks_module *module);

/* The points start with the first, have the chosen protocol's roles, and hold no call. `origins`
 * has the module's point for each. */
void ksync__inline_calls(ks_module *module, ks_points *points, ks_indices *origins);

/* Turns the first point of each into KS_LOOPS, and warns of loops without a message. */
void ksync__find_endless_loops(ks_module *module, ks_global *global);

/* Warns of statements that no role reaches, and of branches that their chooser does not start. */
void ksync__warn_of_statements(ks_module *module, const ks_global *global,
                               const ks_indices *origins);

void ksync__project(ks_module *module, const ks_global *global);

#endif
