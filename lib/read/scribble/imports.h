/* Which protocol a call means. An imported file is opened when the first call needs it. */
#ifndef KS_READ_SCRIBBLE_IMPORTS_H
#define KS_READ_SCRIBBLE_IMPORTS_H

#include "read/scribble/module.h"

/* Reads the name after a 'do' in this protocol. */
uint32_t ksync__read_callee(ks_module *module, uint32_t caller);

#endif
