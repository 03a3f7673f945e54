/*
 * Times a query without some reductions, and with bits from 32 on without some methods:
 * without BITS verify|degree pairs|mailboxes FILE SECONDS
 */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/options.h"

int main(int count, char **arguments) {
    if (count != 6)
        return EXIT_FAILURE;
    uint64_t bits = strtoull(arguments[1], NULL, 0);
    ksync_options options = {.time_limit = strtod(arguments[5], NULL),
                             .threads = 1,
                             .queues = strcmp(arguments[3], "pairs") == 0 ? KSYNC_QUEUES_PAIRS
                                                                          : KSYNC_QUEUES_MAILBOXES,
                             .disabled_reductions = (uint32_t)bits,
                             .disabled_methods = (uint32_t)(bits >> 32)};
    ksync_system *system = NULL;
    ksync_result *result = NULL;
    ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
    uint64_t nodes = 0;
    double seconds = 0;
    bool failed = ksync_system_read_file(arguments[4], KSYNC_FORMAT_DETECT, &system, NULL) ||
                  (strcmp(arguments[2], "verify") == 0
                       ? ksync_verify
                       : ksync_synchronizability_degree)(system, &options, &result, NULL) ||
                  ksync_result_verdict(result, &verdict) ||
                  ksync_result_statistics(result, &nodes, NULL, &seconds);
    printf("%s %llu %f\n", ksync_verdict_name(verdict), (unsigned long long)nodes, seconds);
    ksync_result_free(result);
    ksync_system_free(system);
    return failed;
}
