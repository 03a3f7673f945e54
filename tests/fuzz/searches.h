/* What the fuzzers that search share: limits that do not depend on timing, and a count of the
 * answers, which tests/fuzz/run reads. */
#ifndef FUZZ_SEARCHES_H
#define FUZZ_SEARCHES_H

#include <stdio.h>

#include "fuzz.h"
#include "support/options.h"

enum {
    EFFORT = 20000,
    MEMORY = 1 << 17
};

static unsigned long searched_inputs, answered_inputs;

static inline ksync_options *limited_options(void) {
    ksync_options *options = NULL;
    EXPECT(!ksync_options_new(&options) && !ksync_options_set_memory_limit(options, MEMORY));
    options->effort = EFFORT;
    return options;
}

static inline void print_counts(void) {
    printf("answered %lu of %lu\n", answered_inputs, searched_inputs);
}

static inline void count_input(bool is_answered) {
    if (!searched_inputs++)
        EXPECT(!atexit(print_counts));
    answered_inputs += is_answered;
}

#endif
