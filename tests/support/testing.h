/* cmocka, and short ways to make and inspect the library's handles. An error fails the test. */
#ifndef TESTING_H
#define TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>
#include <libksync.h>

/* NOLINTNEXTLINE(bugprone-sizeof-expression): arrays of handles are counted too. */
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#define TEST(name) static void name(__attribute__((unused)) void **unused)

#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        if (getenv("KSYNC_TEST_CASES"))                                                            \
            cmocka_set_test_filter(getenv("KSYNC_TEST_CASES"));                                    \
        return cmocka_run_group_tests(tests, NULL, NULL);                                          \
    }
#define CASE cmocka_unit_test

/* Tells the static analyser that a failed assertion does not return. */
#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg("%s", #condition);                                                            \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

#define OK(call) REQUIRE((call) == KSYNC_OK)

/* The degree of a system, for comparing: the worse, the larger. */
enum {
    UNKNOWN_DEGREE = 0,
    UNBOUNDED = 1000000000,
    NO_DEGREE
};

ksync_system *system_from(const char *text);
ksync_exchange *word_from(const char *text);
ksync_msc *trace_from(const char *text);
ksync_msc *chart_of_word(const char *text);

ksync_verdict verdict_of(const ksync_result *result);
ksync_reason reason_of(const ksync_result *result);
int degree_of(const ksync_result *result);
const ksync_msc *witness_of(const ksync_result *result);
uint32_t event_count(const ksync_msc *msc);
uint32_t process_count(const ksync_system *system);

bool is_prime(const ksync_exchange *word);
bool is_causal(const ksync_msc *msc);
bool accepts(const ksync_automaton *automaton, const ksync_exchange *word);
uint32_t word_length(const ksync_exchange *word);
uint32_t state_count(const ksync_automaton *automaton);

/* The degree of a chart, or NO_DEGREE. */
int chart_degree_of(const ksync_msc *msc);

/* The first `most` words of an automaton, each followed by ';'. The caller frees the string. */
char *words_of(const ksync_automaton *automaton, int most);

/* Frees `actual`. */
void assert_text(char *actual, const char *expected);

/* Checks the text that a ..._to_text function gives. */
#define ASSERT_WRITES(write, handle, expected)                                                     \
    do {                                                                                           \
        char *written = NULL;                                                                      \
        OK(write(handle, &written));                                                               \
        assert_text(written, expected);                                                            \
    } while (0)

void assert_contains(const char *text, const char *part);

/* Frees the error, and gives "line:column: message" for the caller to free. */
char *describe(ksync_error *error);

/* Appends to a string that the caller frees. */
void append(char **text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A number from the environment, for long runs. */
uint32_t setting(const char *name, uint32_t fallback);

#endif
