/* Targets as users give them, by name. resolve.h ties one to a system. */
#ifndef KS_MODEL_TARGET_H
#define KS_MODEL_TARGET_H

#include "support/graph.h"
#include "support/text.h"

struct ksync_target {
    ks_intern names;
    ks_arcs pairs;     /* from the name of a process to the name of a state */
    ks_text condition; /* empty, or it ends with a NUL that its count leaves out */
    bool impossible;   /* an scm file asked for one process in two places */
};

bool ksync__target_add(ksync_target *target, ks_slice process, ks_slice state);
void ksync__target_release(ksync_target *target);

#endif
