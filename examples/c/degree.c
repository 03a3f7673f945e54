#include <libksync.h>
#include <stdio.h>

int main(int argc, char **argv) {
    ksync_system *system = NULL;
    ksync_result *result = NULL;
    ksync_error *error = NULL;
    if (ksync_system_read_file(argv[argc - 1], KSYNC_FORMAT_DETECT, &system, &error) ||
        ksync_synchronizability_degree(system, NULL, &result, &error)) {
        if (ksync_error_line(error))
            (void)fprintf(stderr, "line %u: ", ksync_error_line(error));
        (void)fprintf(stderr, "%s\n", ksync_error_message(error));
        ksync_error_free(error);
        ksync_system_free(system);
        return 2;
    }
    ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
    uint64_t degree = 0;
    ksync_result_verdict(result, &verdict);
    ksync_result_degree(result, &degree); /* 0 unless the verdict is "finite" */
    printf("%s %llu\n", ksync_verdict_name(verdict), (unsigned long long)degree);
    ksync_result_free(result);
    ksync_system_free(system);
    return verdict != KSYNC_VERDICT_FINITE;
}
