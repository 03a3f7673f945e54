/* Looks the names of a target up in a system. */
#ifndef KS_MODEL_RESOLVE_H
#define KS_MODEL_RESOLVE_H

#include "model/condition.h"
#include "model/system.h"

typedef struct {
    ks_graph allowed; /* from each process that it names to its allowed states */
    ks_condition condition;
    bool impossible;
} ks_resolved_target;

static inline bool ks_names_process(const ks_resolved_target *target, uint32_t process) {
    return ks_out_degree(&target->allowed, process) > 0;
}
static inline bool ks_is_conditional(const ks_resolved_target *target) {
    return target->condition.symbols.count > 0;
}

ksync_status ksync__resolve_target(const ksync_system *system, const ksync_target *target,
                                   ks_resolved_target *resolved, ksync_error **error);

/* With its condition, if that can be checked. False for lack of memory. */
bool ksync__resolve_bad_state(const ksync_system *system, const ks_bad_state *bad,
                              ks_resolved_target *resolved);

void ksync__resolved_release(ks_resolved_target *resolved);

static inline bool ks_has_conditions(const ks_resolved_target *targets, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (ks_is_conditional(&targets[i]))
            return true;
    return false;
}

#endif
