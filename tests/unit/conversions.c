/* What is written can be read again, and gets the same verdict unless the conversion has said so.
 */
#include "support/options.h"
#include "support/small.h"

enum {
    EFFORT = 100000
};

static ksync_verdict verdict_on(const ksync_system *system, ksync_queues queues) {
    ksync_result *result = NULL;
    OK(ksync_verify(system, &(ksync_options){.threads = 1, .queues = queues, .effort = EFFORT},
                    &result, NULL));
    ksync_verdict verdict = verdict_of(result);
    ksync_result_free(result);
    return verdict;
}

static bool tells_of_a_change(const ksync_conversion *conversion) {
    const char *text = NULL;
    for (uint32_t i = 0; ksync_conversion_warning(conversion, i, NULL, NULL, &text) == KSYNC_OK;
         i++)
        if (strstr(text, "can differ") || strstr(text, "states are left out"))
            return true;
    for (uint32_t i = 0; ksync_conversion_note(conversion, i, &text) == KSYNC_OK; i++)
        if (strstr(text, "can differ"))
            return true;
    return false;
}

/* False if there was nothing to compare. */
static bool compare(const ksync_system *system, ksync_output output, ksync_queues queues,
                    uint32_t seed) {
    ksync_conversion *conversion = NULL;
    const char *text = NULL;
    ksync_status status = ksync_system_convert(
        system, output, 0, NULL, &(ksync_options){.queues = queues}, &conversion, NULL);
    if (status == KSYNC_ERROR_UNSUPPORTED)
        return false;
    OK(status);
    OK(ksync_conversion_text(conversion, &text));
    ksync_system *again = system_from(text);
    ksync_verdict before =
        tells_of_a_change(conversion) ? KSYNC_VERDICT_UNKNOWN : verdict_on(system, queues);
    ksync_verdict after = before ? verdict_on(again, KSYNC_QUEUES_DEFAULT) : before;
    if (after && before != after)
        fail_msg("seed %u on queues %d is %s, but not as\n%s", seed, queues,
                 ksync_verdict_name(before), text);
    ksync_system_free(again);
    ksync_conversion_free(conversion);
    return after;
}

TEST(no_conversion_changes_a_verdict_in_silence) {
    static const char *const names[] = {"fsa", "kmc", "scm", "dot"};
    static small_subject s;
    uint32_t first = setting("KSYNC_TEST_SEED", 0);
    uint32_t systems = setting("KSYNC_TEST_SYSTEMS", 1000);
    uint32_t compared[COUNT_OF(names)] = {0};
    for (uint32_t seed = first; seed < first + systems; seed++) {
        make_small_subject(seed, &s);
        for (ksync_output output = 0; output < (ksync_output)COUNT_OF(names); output++)
            compared[output] +=
                compare(s.system, output, (ksync_queues)(seed % 2 ? 0 : 1 + seed / 2 % 3), seed);
        small_subject_free(&s);
    }
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_often(names[i], compared[i], systems, 5);
}

RUN_TESTS(CASE(no_conversion_changes_a_verdict_in_silence))
