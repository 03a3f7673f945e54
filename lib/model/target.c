#include "model/target.h"

#include <stdlib.h>

#include "support/utf8.h"

bool ksync__target_add(ksync_target *target, ks_slice process, ks_slice state) {
    uint32_t from = ksync__intern_add(NULL, &target->names, process);
    uint32_t to = ksync__intern_add(NULL, &target->names, state);
    return from != KSYNC_NONE && to != KSYNC_NONE && ks_add_arc(NULL, &target->pairs, from, to);
}

void ksync__target_release(ksync_target *target) {
    ksync__intern_release(&target->names);
    KS_FREE(&target->pairs);
    ksync__text_release(&target->condition);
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

ksync_status ksync_target_set_condition(ksync_target *target, const char *condition) {
    KS_REQUIRE(target && ksync__is_name(condition));
    ks_text copy = {0};
    ksync__text_add(&copy, condition);
    if (!*ksync__text_string(&copy)) {
        ksync__text_release(&copy);
        return KSYNC_ERROR_NO_MEMORY;
    }
    ksync__text_release(&target->condition);
    target->condition = copy;
    return KSYNC_OK;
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
