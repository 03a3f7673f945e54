#include "search/result.h"

#include <stdlib.h>

#include "support/error.h"

enum {
    MOST_REPEATED_MESSAGES = 1 << 26
};

const char *ksync_verdict_name(ksync_verdict verdict) {
    static const char *const names[] = {"unknown",         "yes",  "no",    "finite", "unbounded",
                                        "not-synchronous", "safe", "unsafe"};
    return ks_name_in(names, KS_COUNT_OF(names), verdict);
}

const char *ksync_reason_name(ksync_reason reason) {
    static const char *const names[] = {"none",      "time-limit",      "memory-limit",
                                        "cancelled", "not-synchronous", "not-checked"};
    return ks_name_in(names, KS_COUNT_OF(names), reason);
}

const char *ksync_fault_name(ksync_fault fault) {
    static const char *const names[] = {"deadlock", "orphan-message", "unspecified-reception"};
    return ks_name_in(names, KS_COUNT_OF(names), fault);
}

void ksync_result_free(ksync_result *result) {
    if (!result)
        return;
    ksync_msc_free(result->witness);
    ksync__script_release(&result->script);
    for (size_t i = 0; i < KS_FAULT_KINDS; i++) {
        free(result->faults[i].description);
        ksync__msc_release(&result->faults[i].witness);
        KS_RELEASE(NULL, &result->faults[i].states);
    }
    free(result);
}

ksync_status ksync_result_verdict(const ksync_result *result, ksync_verdict *verdict) {
    KS_REQUIRE(result && verdict);
    *verdict = result->verdict;
    return KSYNC_OK;
}

ksync_status ksync_result_reason(const ksync_result *result, ksync_reason *reason) {
    KS_REQUIRE(result && reason);
    *reason = result->reason;
    return KSYNC_OK;
}

ksync_status ksync_result_degree(const ksync_result *result, uint64_t *degree) {
    KS_REQUIRE(result && degree);
    *degree = result->verdict == KSYNC_VERDICT_FINITE ? result->lower_bound : 0;
    return KSYNC_OK;
}

ksync_status ksync_result_lower_bound(const ksync_result *result, uint64_t *bound) {
    KS_REQUIRE(result && bound);
    *bound = result->lower_bound;
    return KSYNC_OK;
}

ksync_status ksync_result_witness(const ksync_result *result, const ksync_msc **witness) {
    KS_REQUIRE(result && witness);
    *witness = result->fault_count ? &result->faults[0].witness : result->witness;
    return KSYNC_OK;
}

ksync_status ksync_result_repeat_witness(const ksync_result *result, uint32_t times,
                                         ksync_msc **witness) {
    KS_GIVE(witness, NULL);
    KS_REQUIRE(result && times && witness);
    uint64_t repeatable = ksync__script_count(&result->script, KSYNC_MARK_REPEATABLE);
    KS_REQUIRE(repeatable);
    if (repeatable * times > MOST_REPEATED_MESSAGES)
        return KSYNC_ERROR_TOO_LARGE;
    bool ok = ksync_msc_new(witness) == KSYNC_OK &&
              ksync__script_chart(&result->script, times, *witness) && ksync__shorten(*witness);
    return ksync__msc_deliver(witness, ks_outcome(NULL, ok));
}

ksync_status ksync_result_fault_count(const ksync_result *result, uint32_t *count) {
    KS_REQUIRE(result && count);
    *count = result->fault_count;
    return KSYNC_OK;
}

ksync_status ksync_result_fault(const ksync_result *result, uint32_t fault, ksync_fault *kind,
                                const char **description, const ksync_msc **witness) {
    KS_REQUIRE(result && fault < result->fault_count);
    KS_GIVE(kind, result->faults[fault].kind);
    KS_GIVE(description, result->faults[fault].description);
    KS_GIVE(witness, &result->faults[fault].witness);
    return KSYNC_OK;
}

ksync_status ksync_result_fault_state(const ksync_result *result, uint32_t fault, uint32_t process,
                                      uint32_t *state) {
    KS_REQUIRE(result && fault < result->fault_count &&
               process < result->faults[fault].states.count && state);
    *state = result->faults[fault].states.at[process];
    return KSYNC_OK;
}

ksync_status ksync_result_bad_state(const ksync_result *result, uint32_t *bad_state) {
    KS_REQUIRE(result && bad_state);
    *bad_state = result->bad_state;
    return KSYNC_OK;
}

ksync_status ksync_result_statistics(const ksync_result *result, uint64_t *nodes,
                                     uint64_t *peak_memory, double *seconds) {
    KS_REQUIRE(result);
    KS_GIVE(nodes, result->nodes);
    KS_GIVE(peak_memory, result->peak_memory);
    KS_GIVE(seconds, result->seconds);
    return KSYNC_OK;
}
