#ifndef KS_QUERY_RESULT_H
#define KS_QUERY_RESULT_H

#include "chart/script.h"

enum {
    KS_REPORTED_KINDS = KSYNC_FAULT_BAD_STATE + 1
};

typedef struct {
    ksync_msc chart;
    ks_indices states; /* by process, at its end */
} ks_witness;

typedef struct {
    ksync_fault kind;
    uint32_t process;
    bool implied;
    uint32_t description, witness; /* in the result's tables; faults may share both */
} ks_found_fault;

typedef struct {
    ksync_verdict verdict;
    ksync_engine engine;
    ksync_reason reason;
} ks_kind_outcome;

struct ksync_result {
    ksync_verdict verdict;
    ksync_reason reason;
    ksync_queues queues;
    ksync_engine engine;
    uint64_t lower_bound;
    uint32_t searched_length, bad_state;

    KS_VECTOR(ks_witness) witnesses;
    ks_script script; /* what the witness of a degree was made from, to repeat a part of it */
    KS_VECTOR(ks_found_fault) faults;
    ks_intern descriptions, notes;
    ks_kind_outcome kinds[KS_REPORTED_KINDS];

    uint64_t nodes, peak_memory;
    double seconds;
};

void ksync__witness_release(ks_witness *witness);

#endif
