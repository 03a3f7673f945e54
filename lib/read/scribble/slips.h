/* What is legal in a protocol, but likely to be a mistake. */
#ifndef KS_READ_SCRIBBLE_SLIPS_H
#define KS_READ_SCRIBBLE_SLIPS_H

#include "read/scribble/module.h"

/* Warns of statements that no role reaches, and of branches that their chooser does not start. */
void ksync__warn_of_statements(ks_module *module, const ks_global *global,
                               const ks_indices *origins);

#endif
