#ifndef KS_TARGET_H
#define KS_TARGET_H

#include "support/graph.h"
#include "support/intern.h"

struct ksync_target {
    ks_intern names;
    ks_arcs pairs; /* from the name of a process to the name of a state */
};

bool ksync__target_add(ksync_target *target, ks_slice process, ks_slice state);
void ksync__target_release(ksync_target *target);

/* Looks the names up in a system. `allowed` then leads from each process to its allowed states. */
ksync_status ksync__target_resolve(const ksync_target *target, const ksync_system *system,
                                   ks_graph *allowed, ksync_error **error);

#endif
