/*
 * Answers a query without some reductions and methods, each given as bits:
 *
 *     without REDUCTIONS METHODS SECONDS QUESTION QUEUES CAPACITY FILE
 *
 * QUESTION is verify, safety, degree, capacity or reach. CAPACITY is as for `ksync --capacity`.
 * It prints the verdict, the nodes and the CPU time of the query.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "support/options.h"

typedef ksync_status (*query)(const ksync_system *, const ksync_options *, ksync_result **,
                              ksync_error **);

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static query query_named(const char *name) {
    return strcmp(name, "verify") == 0     ? ksync_verify
           : strcmp(name, "safety") == 0   ? ksync_check_safety
           : strcmp(name, "degree") == 0   ? ksync_synchronizability_degree
           : strcmp(name, "capacity") == 0 ? ksync_find_capacity
           : strcmp(name, "reach") == 0    ? ksync_reach_bad_states
                                           : NULL;
}

static bool set_queues(ksync_options *options, const char *name) {
    for (ksync_queues kind = KSYNC_QUEUES_MAILBOXES; kind <= KSYNC_QUEUES_CHANNELS; kind++)
        if (strcmp(name, ksync_queues_name(kind)) == 0)
            return ksync_options_set_queues(options, kind) == KSYNC_OK;
    return false;
}

/* The library's own limit is on the wall clock, which a busy machine would eat up. */
static ksync_bool is_overdue(void *deadline, uint64_t nodes, uint64_t bound, uint64_t memory) {
    (void)nodes;
    (void)bound;
    (void)memory;
    return cpu_seconds() > *(double *)deadline;
}

static bool measure(query ask, const ksync_system *system, const ksync_options *options) {
    ksync_result *result = NULL;
    ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
    uint64_t nodes = 0;
    double start = cpu_seconds();
    bool ok = ask(system, options, &result, NULL) == KSYNC_OK;
    double seconds = cpu_seconds() - start;
    ok = ok && ksync_result_verdict(result, &verdict) == KSYNC_OK &&
         ksync_result_statistics(result, &nodes, NULL, NULL) == KSYNC_OK;
    if (ok)
        printf("%s %llu %f\n", ksync_verdict_name(verdict), (unsigned long long)nodes, seconds);
    ksync_result_free(result);
    return ok;
}

int main(int count, char **arguments) {
    query ask = count == 8 ? query_named(arguments[4]) : NULL;
    ksync_options *options = NULL;
    ksync_system *system = NULL;
    double deadline = 0;
    bool ok = ask && ksync_options_new(&options) == KSYNC_OK &&
              ksync_options_set_progress(options, is_overdue, &deadline) == KSYNC_OK &&
              set_queues(options, arguments[5]) &&
              (strcmp(arguments[6], "unbounded") == 0 ||
               ksync_options_parse_capacity(options, arguments[6], NULL) == KSYNC_OK) &&
              ksync_system_read_file(arguments[7], KSYNC_FORMAT_DETECT, &system, NULL) == KSYNC_OK;
    if (ok) {
        options->disabled_reductions = (uint32_t)strtoul(arguments[1], NULL, 0);
        options->disabled_methods = (uint32_t)strtoul(arguments[2], NULL, 0);
        deadline = cpu_seconds() + strtod(arguments[3], NULL);
        ok = measure(ask, system, options);
    }
    ksync_system_free(system);
    ksync_options_free(options);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
