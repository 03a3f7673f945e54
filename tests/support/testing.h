/* cmocka, and short ways to make and inspect the library's handles. Each fails the test on an
 * error. */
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

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#define TEST(name) static void name(__attribute__((unused)) void **unused)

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

/* Frees `actual`. */
void assert_text(char *actual, const char *expected);

void assert_contains(const char *text, const char *part);

/* Appends to a string that the caller frees. */
void append(char **text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A number from the environment, for long runs. */
uint32_t setting(const char *name, uint32_t fallback);

#endif
