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

bool is_prime(const ksync_exchange *word) {
    ksync_bool prime = false;
    OK(ksync_is_prime(word, &prime));
    return prime;
}

bool is_causal(const ksync_msc *msc) {
    ksync_bool holds = false;
    OK(ksync_msc_causal_delivery(msc, &holds, NULL, 0, NULL));
    return holds;
}

bool accepts(const ksync_automaton *automaton, const ksync_exchange *word) {
    ksync_bool accepted = false;
    OK(ksync_automaton_accepts(automaton, word, &accepted));
    return accepted;
}

uint32_t word_length(const ksync_exchange *word) {
    uint32_t length = 0;
    OK(ksync_exchange_length(word, &length));
    return length;
}

uint32_t state_count(const ksync_automaton *automaton) {
    uint32_t states = 0;
    OK(ksync_automaton_size(automaton, &states, NULL));
    return states;
}

int chart_degree_of(const ksync_msc *msc) {
    ksync_verdict verdict = 0;
    uint64_t degree = 0;
    OK(ksync_msc_degree(msc, &verdict, &degree));
    assert_int_equal(verdict, degree ? KSYNC_VERDICT_FINITE : KSYNC_VERDICT_NOT_SYNCHRONOUS);
    return degree ? (int)degree : NO_DEGREE;
}

char *words_of(const ksync_automaton *automaton, int most) {
    ksync_enumerator *enumerator = NULL;
    char *all = calloc(1, 1);
    OK(ksync_automaton_enumerate(automaton, &enumerator));
    for (; most; most--) {
        ksync_exchange *word = NULL;
        char *text = NULL;
        OK(ksync_enumerator_next(enumerator, &word));
        if (!word)
            break;
        OK(ksync_exchange_to_text(word, &text));
        append(&all, "%s;", text);
        ksync_string_free(text);
        ksync_exchange_free(word);
    }
    ksync_enumerator_free(enumerator);
    return all;
}

void assert_text(char *actual, const char *expected) {
    assert_string_equal(actual, expected);
    ksync_string_free(actual);
}

void assert_contains(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("'%s' is not in: %s", part, text);
}

char *describe(ksync_error *error) {
    char *text = NULL;
    append(&text, "%u:%u: %s", ksync_error_line(error), ksync_error_column(error),
           ksync_error_message(error));
    ksync_error_free(error);
    return text;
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
