#include "support/error.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void ksync__describe_list(ksync_error **error, const char *format, va_list arguments) {
    if (!error || *error)
        return;
    va_list measured;
    va_copy(measured, arguments);
    int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length < 0)
        return;
    *error = calloc(1, sizeof **error + (size_t)length + 1);
    if (*error)
        (void)vsnprintf((*error)->message, (size_t)length + 1, format, arguments);
}

void ksync__describe(ksync_error **error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    ksync__describe_list(error, format, arguments);
    va_end(arguments);
}

void ksync__extend_error(ksync_error **error, const char *format, ...) {
    ksync_error *more = NULL;
    ksync_error *longer = NULL;
    if (!error || !*error)
        return;
    va_list arguments;
    va_start(arguments, format);
    ksync__describe_list(&more, format, arguments);
    va_end(arguments);
    if (more)
        ksync__describe(&longer, "%s%s", (*error)->message, more->message);
    ksync_error_free(more);
    if (!longer)
        return;
    ksync__place_error(&longer, (*error)->file, (*error)->line, (*error)->column);
    ksync_error_free(*error);
    *error = longer;
}

void ksync__place_error(ksync_error **error, const char *file, uint32_t line, uint32_t column) {
    if (!error || !*error)
        return;
    (*error)->line = line;
    (*error)->column = column;
    if (file && !(*error)->file && ((*error)->file = malloc(strlen(file) + 1)))
        memcpy((*error)->file, file, strlen(file) + 1);
}

const char *ksync_status_message(ksync_status status) {
    static const char *const messages[] = {
        [KSYNC_OK] = "success",
        [KSYNC_ERROR_INVALID_ARGUMENT] = "invalid argument",
        [KSYNC_ERROR_NO_MEMORY] = "out of memory",
        [KSYNC_ERROR_IO] = "the file cannot be read",
        [KSYNC_ERROR_INPUT] = "malformed input",
        [KSYNC_ERROR_UNSUPPORTED] = "unsupported model",
        [KSYNC_ERROR_TOO_LARGE] = "too large",
        [KSYNC_ERROR_TIME_LIMIT] = "the time limit was reached",
        [KSYNC_ERROR_MEMORY_LIMIT] = "the memory limit was reached",
        [KSYNC_ERROR_CANCELLED] = "cancelled",
    };
    return (uint32_t)status < KS_COUNT_OF(messages) ? messages[status] : "unknown status";
}

const char *ksync_error_message(const ksync_error *error) {
    return error ? error->message : "no description is available";
}
uint32_t ksync_error_line(const ksync_error *error) {
    return error ? error->line : 0;
}
uint32_t ksync_error_column(const ksync_error *error) {
    return error ? error->column : 0;
}
const char *ksync_error_file(const ksync_error *error) {
    return error && error->file ? error->file : "";
}
void ksync_error_free(ksync_error *error) {
    if (error)
        free(error->file);
    free(error);
}
