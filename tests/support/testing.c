#include "support/testing.h"

ksync_system *system_from(const char *text) {
    ksync_system *system = NULL;
    ksync_error *error = NULL;
    if (ksync_system_parse(text, strlen(text), KSYNC_FORMAT_DETECT, &system, &error) != KSYNC_OK)
        fail_msg("%u:%u: %s\n%s", ksync_error_line(error), ksync_error_column(error),
                 ksync_error_message(error), text);
    return system;
}

ksync_exchange *word_from(const char *text) {
    ksync_exchange *word = NULL;
    OK(ksync_exchange_parse(text, strlen(text), &word, NULL));
    return word;
}

ksync_msc *trace_from(const char *text) {
    ksync_msc *msc = NULL;
    OK(ksync_msc_parse_trace(text, strlen(text), &msc, NULL));
    return msc;
}

ksync_msc *chart_of_word(const char *text) {
    ksync_exchange *word = word_from(text);
    ksync_msc *msc = NULL;
    OK(ksync_msc_from_exchange(word, &msc));
    ksync_exchange_free(word);
    return msc;
}

ksync_verdict verdict_of(const ksync_result *result) {
    ksync_verdict verdict = 0;
    OK(ksync_result_verdict(result, &verdict));
    return verdict;
}

ksync_reason reason_of(const ksync_result *result) {
    ksync_reason reason = 0;
    OK(ksync_result_reason(result, &reason));
    return reason;
}

int degree_of(const ksync_result *result) {
    uint64_t degree = 0;
    OK(ksync_result_degree(result, &degree));
    ksync_verdict verdict = verdict_of(result);
    return verdict == KSYNC_VERDICT_UNBOUNDED         ? UNBOUNDED
           : verdict == KSYNC_VERDICT_NOT_SYNCHRONOUS ? NO_DEGREE
                                                      : (int)degree;
}

const ksync_msc *witness_of(const ksync_result *result) {
    const ksync_msc *witness = NULL;
    OK(ksync_result_witness(result, &witness));
    return witness;
}

uint32_t event_count(const ksync_msc *msc) {
    uint32_t count = 0;
    OK(ksync_msc_event_count(msc, &count));
    return count;
}

uint32_t process_count(const ksync_system *system) {
    uint32_t count = 0;
    OK(ksync_system_process_count(system, &count));
    return count;
}

void assert_text(char *actual, const char *expected) {
    assert_string_equal(actual, expected);
    ksync_string_free(actual);
}

void assert_contains(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("'%s' is not in: %s", part, text);
}

void append(char **text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t added = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    size_t length = *text ? strlen(*text) : 0;
    char *grown = realloc(*text, length + added + 1);
    REQUIRE(grown);
    *text = grown;
    va_start(arguments, format);
    (void)vsnprintf(grown + length, added + 1, format, arguments);
    va_end(arguments);
}

uint32_t setting(const char *name, uint32_t fallback) {
    const char *value = getenv(name);
    return value ? (uint32_t)strtoul(value, NULL, 10) : fallback;
}
