#ifndef KS_RESULT_H
#define KS_RESULT_H

#include "search/witness.h"

enum {
    KS_FAULT_KINDS = 3
};

typedef struct {
    ksync_fault kind;
    char *description;
    ksync_msc witness;
    ks_indices states; /* by process */
} ks_found_fault;

struct ksync_result {
    ksync_verdict verdict;
    ksync_reason reason;
    uint64_t lower_bound;
    ksync_msc *witness;
    ks_script script; /* what the witness was made from, to repeat a part of it */
    ks_found_fault faults[KS_FAULT_KINDS];
    uint32_t fault_count;
    uint32_t bad_state;
    uint64_t nodes, peak_memory;
    double seconds;
};

#endif
