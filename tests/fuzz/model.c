/* Reads a model in FUZZED_FORMAT. It must keep its answers when written and read again. */
#include "searches.h"

typedef struct {
    ksync_verdict degree_verdict, verdict;
    uint64_t degree;
} answers;

static answers search(const ksync_system *system, ksync_queues queues) {
    ksync_options *options = limited_options();
    ksync_result *results[5] = {NULL};
    answers a = {0};
    EXPECT(!ksync_options_set_check_protocol(options, queues != KSYNC_QUEUES_MAILBOXES) &&
           !ksync_options_set_queues(options, queues));
    EXPECT(!ksync_synchronizability_degree(system, options, &results[0], NULL) &&
           !ksync_result_verdict(results[0], &a.degree_verdict) &&
           !ksync_result_degree(results[0], &a.degree));
    /* A file may give a capacity to a queue that is not there. */
    ksync_status status = ksync_verify(system, options, &results[1], NULL);
    EXPECT(status == KSYNC_ERROR_INVALID_ARGUMENT ||
           (!status && !ksync_result_verdict(results[1], &a.verdict)));
    EXPECT(!ksync_find_capacity(system, options, &results[3], NULL));
    EXPECT(!ksync_options_add_capacity(options, NULL, 0, a.degree % 2, NULL) &&
           (status || !ksync_verify(system, options, &results[4], NULL)));
    EXPECT(!ksync_check_safety(system, options, &results[2], NULL));
    for (int i = 0; i < 5; i++) {
        char *report = NULL;
        EXPECT(!results[i] || !ksync_result_report(results[i], i % 2, &report));
        ksync_string_free(report);
        const ksync_msc *witness = NULL;
        if (results[i] && !ksync_result_witness(results[i], &witness) && witness) {
            EXPECT(!ksync_msc_to_mermaid(witness, NULL, &report));
            ksync_string_free(report);
        }
        ksync_result_free(results[i]);
    }
    ksync_options_free(options);
    return a;
}

/* An scm file has no final states, and an fsa file no bad ones. */
static void compare_with_copy(const ksync_system *system, int as_fsa) {
    char *text = NULL;
    ksync_system *again = NULL;
    uint32_t bad_states = 0;
    EXPECT(!(as_fsa ? ksync_system_to_fsa : ksync_system_to_scm)(system, &text));
    EXPECT(!ksync_system_parse(text, strlen(text), KSYNC_FORMAT_DETECT, &again, NULL));
    EXPECT(!ksync_system_bad_state_count(system, &bad_states));
    answers before = search(system, KSYNC_QUEUES_MAILBOXES);
    answers after = search(again, KSYNC_QUEUES_MAILBOXES);
    EXPECT(!before.degree_verdict || !after.degree_verdict ||
           (before.degree_verdict == after.degree_verdict && before.degree == after.degree));
    EXPECT(!as_fsa || bad_states || !before.verdict || !after.verdict ||
           before.verdict == after.verdict);
    ksync_string_free(text);
    ksync_system_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ksync_system *system = NULL;
    ksync_error *error = NULL;
    ksync_queues own = KSYNC_QUEUES_DEFAULT;
    ksync_format format = size % 4 ? FUZZED_FORMAT : KSYNC_FORMAT_DETECT;
    if (!was_read(ksync_system_parse((const char *)data, size, format, &system, &error), &error))
        return 0;
    EXPECT(!ksync_system_queues(system, &own));
    answers found = search(system, own);
    count_input(found.verdict && found.degree_verdict);
    if (!ksync_system_check_queues(system, KSYNC_QUEUES_MAILBOXES, NULL))
        compare_with_copy(system, (int)(size % 2));
    ksync_system_free(system);
    return 0;
}
