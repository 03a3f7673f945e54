#include "model/target.h"

#include <stdlib.h>

#include "model/system.h"
#include "support/utf8.h"

bool ksync__target_add(ksync_target *target, ks_slice process, ks_slice state) {
    uint32_t from = ksync__intern_add(NULL, &target->names, process);
    uint32_t to = ksync__intern_add(NULL, &target->names, state);
    return from != KSYNC_NONE && to != KSYNC_NONE && ks_add_arc(NULL, &target->pairs, from, to);
}

void ksync__target_release(ksync_target *target) {
    ksync__intern_release(NULL, &target->names);
    KS_RELEASE(NULL, &target->pairs);
}

static ksync_status resolve_pair(const ksync_system *system, ks_slice process_name,
                                 ks_slice state_name, ks_arcs *resolved, ksync_error **error) {
    uint32_t process = ksync__intern_find(&system->process_names, process_name);
    if (process == KSYNC_NONE)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "the system has no process '%s'",
                       process_name.at);
    uint32_t state = ksync__intern_find(&system->processes.at[process].states, state_name);
    if (state == KSYNC_NONE)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "process '%s' has no state '%s'",
                       process_name.at, state_name.at);
    return ks_outcome(NULL, ks_add_arc(NULL, resolved, process, state));
}

ksync_status ksync__target_resolve(const ksync_target *target, const ksync_system *system,
                                   ks_graph *allowed, ksync_error **error) {
    ks_arcs resolved = {0};
    ksync_status status = KSYNC_OK;
    for (size_t i = 0; status == KSYNC_OK && i < target->pairs.count; i++) {
        ks_arc pair = target->pairs.at[i];
        status = resolve_pair(system, ks_intern_slice(&target->names, pair.from),
                              ks_intern_slice(&target->names, pair.to), &resolved, error);
    }
    if (status == KSYNC_OK)
        status = ks_outcome(NULL,
                            ksync__graph_build(NULL, allowed, ks_process_count(system), &resolved));
    KS_RELEASE(NULL, &resolved);
    return status;
}

ksync_status ksync_target_new(ksync_target **target) {
    KS_REQUIRE(target);
    *target = calloc(1, sizeof **target);
    return ks_outcome(NULL, *target);
}

void ksync_target_free(ksync_target *target) {
    if (target)
        ksync__target_release(target);
    free(target);
}

ksync_status ksync_target_add(ksync_target *target, const char *process, const char *state) {
    KS_REQUIRE(target && ksync__is_name(process) && ksync__is_name(state));
    return ks_outcome(NULL, ksync__target_add(target, ks_slice_of(process), ks_slice_of(state)));
}

ksync_status ksync_target_pair_count(const ksync_target *target, uint32_t *count) {
    KS_REQUIRE(target && count);
    *count = (uint32_t)target->pairs.count;
    return KSYNC_OK;
}

ksync_status ksync_target_pair(const ksync_target *target, uint32_t pair, const char **process,
                               const char **state) {
    KS_REQUIRE(target && pair < target->pairs.count);
    KS_GIVE(process, ks_name(&target->names, target->pairs.at[pair].from));
    KS_GIVE(state, ks_name(&target->names, target->pairs.at[pair].to));
    return KSYNC_OK;
}
