/* Errors, and the argument checks that open every public function. */
#ifndef KS_ERROR_H
#define KS_ERROR_H

#include <libksync.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define KS_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))
#define KS_COUNT_OF(array) (sizeof(array) / sizeof *(array))

#define KS_REQUIRE(condition)                                                                      \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return KSYNC_ERROR_INVALID_ARGUMENT;                                                   \
    } while (0)

/* Writes to an out-parameter that may be NULL. */
#define KS_GIVE(out, value)                                                                        \
    do {                                                                                           \
        if (out)                                                                                   \
            *(out) = (value);                                                                      \
    } while (0)

struct ksync_error {
    uint32_t line, column;
    char *file;
    char message[];
};

/* Describes a failure unless `error` is NULL or already has a description. */
void ksync__describe(ksync_error **error, const char *format, ...) KS_PRINTF(2, 3);
void ksync__describe_list(ksync_error **error, const char *format, va_list arguments)
    KS_PRINTF(2, 0);

/* Adds to the description of an error that has one, memory permitting. */
void ksync__extend_error(ksync_error **error, const char *format, ...) KS_PRINTF(2, 3);

/* Gives the place to an error that has a description. `file` may be NULL. */
void ksync__place_error(ksync_error **error, const char *file, uint32_t line, uint32_t column);

#define KS_FAIL(error, status, ...) (ksync__describe(error, __VA_ARGS__), status)

static inline const char *ks_name_in(const char *const *names, size_t count, int32_t value) {
    return (uint32_t)value < count ? names[value] : "invalid";
}

/* Ends a public call: a failure that nothing has described gets its general description. */
static inline ksync_status ks_finish(ksync_error **error, ksync_status status) {
    if (status != KSYNC_OK)
        ksync__describe(error, "%s", ksync_status_message(status));
    return status;
}

/* Opens a public call: clears the error, and describes it unless the arguments are `given`. */
static inline bool ks_are_given(bool given, ksync_error **error) {
    KS_GIVE(error, NULL);
    if (!given)
        (void)KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "a required argument is NULL");
    return given;
}

static inline ksync_status ks_bad_name(ksync_error **error, const char *role) {
    return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                   "the name of the %s must be non-empty UTF-8 without control characters", role);
}

#endif
