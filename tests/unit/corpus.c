/* Public models with expected results, from the folder that KSYNC_CORPUS names. */
#include "support/subject.h"

enum {
    LINE_SIZE = 1024
};

static int degree_from(const char *text) {
    if (strcmp(text, "unbounded") == 0)
        return UNBOUNDED;
    return strcmp(text, "not-synchronous") == 0 ? NO_DEGREE : (int)strtol(text, NULL, 10);
}

static int faults_from(const char *text) {
    return (strstr(text, "deadlock") ? DEADLOCK : 0) |
           (strstr(text, "orphan-message") ? ORPHAN_MESSAGE : 0) |
           (strstr(text, "unspecified-reception") ? UNSPECIFIED_RECEPTION : 0);
}

static void check_row(const char *path, const char *processes, const char *degree,
                      const char *faults) {
    ksync_system *system = NULL;
    ksync_error *error = NULL;
    ksync_status status = ksync_system_read_file(path, KSYNC_FORMAT_DETECT, &system, &error);
    if (strcmp(degree, "refused") == 0) {
        ksync_result *result = NULL;
        assert_int_equal(ksync_check_safety(system, NULL, &result, &error),
                         KSYNC_ERROR_UNSUPPORTED);
        ksync_system_free(system);
        assert_contains(ksync_error_message(error), faults);
        assert_int_not_equal(ksync_error_line(error), 0);
        ksync_error_free(error);
        return;
    }
    if (status != KSYNC_OK)
        fail_msg("%s:%u: %s", path, ksync_error_line(error), ksync_error_message(error));
    subject s = subject_of(system);
    assert_int_equal(s.plain.process_count, strtol(processes, NULL, 10));
    ksync_reason reason = 0;
    int found_degree = checked_degree(&s, NULL);
    int found_faults = checked_faults(&s, NULL, &reason);
    if (found_degree == UNKNOWN_DEGREE || (*degree != '?' && found_degree != degree_from(degree)))
        fail_msg("%s: degree %d, expected %s", path, found_degree, degree);
    if (*faults != '?' && (reason || found_faults != faults_from(faults)))
        fail_msg("%s: faults %d, expected %s", path, found_faults, faults);
    subject_free(&s);
}

TEST(every_row_matches) {
    const char *folder = getenv("KSYNC_CORPUS");
    char line[LINE_SIZE];
    char path[2 * LINE_SIZE];
    (void)snprintf(path, sizeof path, "%s/expected.tsv", folder);
    FILE *table = fopen(path, "r");
    REQUIRE(table && fgets(line, sizeof line, table));
    int rows = 0;
    for (; fgets(line, sizeof line, table); rows++) {
        char *rest = NULL;
        const char *cells[4];
        for (size_t i = 0; i < COUNT_OF(cells); i++)
            cells[i] = strtok_r(i ? NULL : line, "\t\r\n", &rest);
        REQUIRE(cells[3]);
        (void)snprintf(path, sizeof path, "%s/%s", folder, cells[0]);
        check_row(path, cells[1], cells[2], cells[3]);
    }
    (void)fclose(table);
    print_message("%d rows\n", rows);
    assert_int_not_equal(rows, 0);
}

int main(void) {
    enum {
        SKIPPED = 77
    };
    if (!getenv("KSYNC_CORPUS")) {
        print_message("Skipped: KSYNC_CORPUS names no corpus.\n");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_row_matches)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
