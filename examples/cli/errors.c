#include <stdarg.h>
#include <stdio.h>

#include "cli.h"

static bool fail(invocation *call, int status) {
    if (!call->failure)
        call->failure = status;
    return false;
}

static void print_error(const char *format, va_list arguments) {
    (void)fputs("ksync: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
}

bool complain(invocation *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    return fail(call, EXIT_BAD_INPUT);
}

bool complain_of_usage(invocation *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "Try 'ksync %s%s--help'.\n", call->command ? call->command->name : "",
                  call->command ? " " : "");
    return fail(call, EXIT_BAD_INPUT);
}

bool check(invocation *call, ksync_status status, const char *source, ksync_error **error) {
    if (status == KSYNC_OK)
        return true;
    ksync_error *about = error ? *error : NULL;
    (void)fputs(source ? source : "ksync", stderr);
    if (ksync_error_line(about))
        (void)fprintf(stderr, ":%u:%u", ksync_error_line(about), ksync_error_column(about));
    (void)fprintf(stderr, ": %s\n",
                  about ? ksync_error_message(about) : ksync_status_message(status));
    ksync_error_free(about);
    if (error)
        *error = NULL;
    return fail(call, status == KSYNC_ERROR_NO_MEMORY || status >= KSYNC_ERROR_TIME_LIMIT
                          ? EXIT_UNKNOWN
                          : EXIT_BAD_INPUT);
}
