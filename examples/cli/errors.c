#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli.h"

/* The size of the well-formed UTF-8 character at `at`, or 0 if it is none, or a control. */
static int printable_size(const unsigned char *at) {
    if (*at < 0x80)
        return *at >= ' ' && *at != 0x7f;
    int size = *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : 4;
    int least = *at == 0xc2 || *at == 0xe0 ? 0xa0 : *at == 0xf0 ? 0x90 : 0x80;
    int most = *at == 0xed ? 0x9f : *at == 0xf4 ? 0x8f : 0xbf;
    if (*at < 0xc2 || *at > 0xf4 || at[1] < least || at[1] > most)
        return 0;
    for (int i = 2; i < size; i++)
        if ((at[i] & 0xc0) != 0x80)
            return 0;
    return size;
}

/* The code of a character that would reorder or break the text around it, or 0. */
static unsigned hidden_code(const char *text) {
    const unsigned char *at = (const unsigned char *)text;
    if (at[0] == 0xd8 && at[1] == 0x9c)
        return 0x61c;
    unsigned code =
        *at == 0xe2 && printable_size(at) ? 0x2000 | (at[1] & 0x3fU) << 6 | (at[2] & 0x3fU) : 0;
    return code == 0x200e || code == 0x200f || (code >= 0x2028 && code <= 0x202e) ||
                   (code >= 0x2066 && code <= 0x2069)
               ? code
               : 0;
}

void print_visibly(FILE *stream, const char *text) {
    for (const char *end = text; *text; text = end) {
        while (*end && !hidden_code(end))
            end++;
        (void)fwrite(text, 1, (size_t)(end - text), stream);
        if (*end) {
            (void)fprintf(stream, "\\u%04x", hidden_code(end));
            end += printable_size((const unsigned char *)end);
        }
    }
}

/* The text with \xNN for each byte that a terminal could act on. The caller frees it. */
static char *printable(const char *text) {
    char *copy = calloc(strlen(text) + 1, sizeof "xNN");
    for (char *end = copy; copy && *text;) {
        int size = printable_size((const unsigned char *)text);
        end += hidden_code(text) ? sprintf(end, "\\u%04x", hidden_code(text))
               : size            ? sprintf(end, "%.*s", size, text)
                                 : sprintf(end, "\\x%02x", (unsigned char)*text);
        text += size ? size : 1;
    }
    return copy;
}

static bool fail(invocation *call, int status, const char *file, const ksync_error *place,
                 const char *cause) {
    char *name = file ? printable(file) : NULL;
    char *message = cause ? printable(cause) : NULL;
    (void)fputs(name ? name : "ksync", stderr);
    if (ksync_error_line(place))
        (void)fprintf(stderr, ":%u:%u", ksync_error_line(place), ksync_error_column(place));
    (void)fprintf(stderr, ": %s\n",
                  message ? message : ksync_status_message(KSYNC_ERROR_NO_MEMORY));
    if (call->failure) {
        free(name);
        free(message);
        return false;
    }
    call->failure = status;
    call->error.file = name;
    call->error.message = message;
    call->error.line = ksync_error_line(place);
    call->error.column = ksync_error_column(place);
    return false;
}

char *format_text(const char *format, va_list arguments) {
    char *text = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&text, &size);
    if (memory) {
        (void)vfprintf(memory, format, arguments);
        (void)fclose(memory);
    }
    return text;
}

static void fail_with_list(invocation *call, const char *format, va_list arguments) {
    char *cause = format_text(format, arguments);
    (void)fail(call, EXIT_BAD_INPUT, NULL, NULL, cause);
    free(cause);
}

bool complain(invocation *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fail_with_list(call, format, arguments);
    va_end(arguments);
    return false;
}

bool complain_of_usage(invocation *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fail_with_list(call, format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "Try 'ksync %s%s--help'.\n", call->command ? call->command->name : "",
                  call->command ? " " : "");
    return false;
}

bool check(invocation *call, ksync_status status, const char *source, ksync_error **error) {
    if (status == KSYNC_OK)
        return true;
    ksync_error *about = error ? *error : NULL;
    call->limit_reached = call->failure ? call->limit_reached : reason_for(status);
    (void)fail(
        call, status == KSYNC_ERROR_NO_MEMORY || reason_for(status) ? EXIT_UNKNOWN : EXIT_BAD_INPUT,
        *ksync_error_file(about) ? ksync_error_file(about) : source, about,
        about ? ksync_error_message(about) : ksync_status_message(status));
    ksync_error_free(about);
    if (error)
        *error = NULL;
    return false;
}

ksync_reason reason_for(ksync_status status) {
    return status == KSYNC_ERROR_TIME_LIMIT     ? KSYNC_REASON_TIME_LIMIT
           : status == KSYNC_ERROR_MEMORY_LIMIT ? KSYNC_REASON_MEMORY_LIMIT
           : status == KSYNC_ERROR_CANCELLED    ? KSYNC_REASON_CANCELLED
                                                : KSYNC_REASON_NONE;
}

void be_strict(invocation *call) {
    if (call->option[OPTION_STRICT] && call->warning_count && !call->failure)
        (void)complain(call, "--strict: there %s %u warning%s",
                       call->warning_count > 1 ? "are" : "is", call->warning_count,
                       call->warning_count > 1 ? "s" : "");
}
