/* Reads a model in FUZZED_FORMAT. What is read must keep its degree when written and read again. */
#include "fuzz.h"

static ksync_verdict search(const ksync_system *system, uint64_t *degree) {
    ksync_options *options = NULL;
    ksync_result *result = NULL;
    ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
    EXPECT(!ksync_options_new(&options) && !ksync_options_set_memory_limit(options, 1 << 17));
    ksync_status status = ksync_synchronizability_degree(system, options, &result, NULL);
    EXPECT(status == KSYNC_ERROR_TOO_LARGE ||
           (!ksync_result_verdict(result, &verdict) && !ksync_result_degree(result, degree)));
    ksync_result_free(result);
    EXPECT(ksync_check_safety(system, options, &result, NULL) == status);
    ksync_result_free(result);
    ksync_options_free(options);
    return verdict;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ksync_system *system = NULL;
    ksync_error *error = NULL;
    ksync_format format = size % 4 ? FUZZED_FORMAT : KSYNC_FORMAT_DETECT;
    if (!was_read(ksync_system_parse((const char *)data, size, format, &system, &error), &error))
        return 0;
    char *text = NULL;
    ksync_system *again = NULL;
    uint64_t degrees[2] = {0};
    EXPECT(!(size % 2 ? ksync_system_to_fsa : ksync_system_to_scm)(system, &text));
    EXPECT(!ksync_system_parse(text, strlen(text), KSYNC_FORMAT_DETECT, &again, NULL));
    ksync_verdict before = search(system, &degrees[0]);
    ksync_verdict after = search(again, &degrees[1]);
    EXPECT(!before || !after || (before == after && degrees[0] == degrees[1]));
    ksync_string_free(text);
    ksync_system_free(again);
    ksync_system_free(system);
    return 0;
}
