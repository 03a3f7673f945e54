#ifndef KS_OPTIONS_H
#define KS_OPTIONS_H

#include <libksync.h>
#include <stdbool.h>
#include <string.h>

#include "support/error.h"

enum {
    KS_MAX_THREADS = 256
};

enum {
    KS_NETWORK_BITS = KSYNC_NETWORK_UNORDERED | KSYNC_NETWORK_LOSSY | KSYNC_NETWORK_DUPLICATING
};

/* A list of the processes whose mail may stay unread. */
typedef struct ks_excused {
    struct ks_excused *next;
    char name[];
} ks_excused;

struct ksync_options {
    double time_limit;
    uint64_t memory_limit, unfold_limit, node_limit;
    uint32_t queue_limit, threads;
    ksync_queues queues;
    uint32_t network;
    ksync_progress_callback progress;
    void *progress_data;
    struct ks_capacities *capacities; /* or NULL */
    ks_excused *excused;
    ksync_fairness fairness;
    bool allows_unread, checks_protocol, is_plain;

    /* For the tests, which link statically. */
    bool is_impatient; /* methods and reductions that wait for large searches start at once */
    uint32_t disabled_reductions; /* ks_reduction bits */
    uint32_t disabled_methods;    /* see engines/engine.h */
    _Atomic uint32_t *fired_reductions;
    uint64_t effort; /* for each question, unless it is 0 */
};

static inline uint64_t ks_unfold_limit(const ksync_options *options) {
    return options->unfold_limit ? options->unfold_limit : (uint64_t)1 << 24;
}

/* Whether the mail to this process may stay unread. */
static inline bool ks_excuses(const ksync_options *options, const char *process) {
    const ks_excused *excused = options->excused;
    while (excused && strcmp(excused->name, process) != 0)
        excused = excused->next;
    return excused || options->allows_unread;
}

/* For whatever knows only reliable FIFO queues. */
static inline ksync_status ks_refuse_network(const ksync_options *options, const char *who,
                                             ksync_error **error) {
    return KS_FAIL(error, KSYNC_ERROR_UNSUPPORTED, "%s cannot handle a network that is %s", who,
                   options->network & KSYNC_NETWORK_UNORDERED ? "unordered"
                   : options->network & KSYNC_NETWORK_LOSSY   ? "lossy"
                                                              : "duplicating");
}

static inline void ks_report_fired(const ksync_options *options, uint32_t reductions) {
    if (options->fired_reductions)
        *options->fired_reductions |= reductions;
}

/* `options`, or the defaults if it is NULL. */
static inline const ksync_options *ks_options_or_default(const ksync_options *options) {
    static const ksync_options defaults = {.threads = 1};
    return options ? options : &defaults;
}

#endif
