#include "report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Starts a stand-in. No name holds a control character. */
#define STAND_IN "\x01"
static const char DUMPED_STAND_IN[] = "\"\\u0001";

report begin_report(invocation *call, const char *result) {
    report out = {.call = call,
                  .quiet = is_standard_stream(call->option[OPTION_SVG]) ||
                           is_standard_stream(call->option[OPTION_CONFLICTS])};
    call->has_answered = true;
    if (call->wants_json) {
        out.json = json_pack("{ss}", "result", result);
        (void)check(call, out.json ? KSYNC_OK : KSYNC_ERROR_NO_MEMORY, NULL, NULL);
    }
    return out;
}

json_t *deferred(report *out, long_value value) {
    long_value *grown =
        out->json ? realloc(out->long_values, (out->long_count + 1) * sizeof *grown) : NULL;
    if (!grown)
        return NULL;
    out->long_values = grown;
    grown[out->long_count] = value;
    return json_sprintf(STAND_IN "%zu", out->long_count++);
}

void print_name(const char *name) {
    (void)fputs(name ? "\"" : "null", stdout);
    for (const char *at = name; at && *at; at++) {
        if (*at == '"' || *at == '\\')
            (void)putchar_unlocked('\\');
        (void)putchar_unlocked(*at);
    }
    (void)fputs(name ? "\"" : "", stdout);
}

static void print_json(report *out) {
    const invocation *call = out->call;
    if (call->failure)
        put(out, out->json, "error",
            json_pack("{ss? ss? si si}", "message", call->error.message, "file", call->error.file,
                      "line", (int)call->error.line, "column", (int)call->error.column));
    char *text = json_dumps(out->json, JSON_REAL_PRECISION(6));
    if (!text) {
        (void)check(out->call, KSYNC_ERROR_NO_MEMORY, NULL, NULL);
        return;
    }
    char *rest = text;
    for (char *at = NULL; out->long_values && (at = strstr(rest, DUMPED_STAND_IN)); rest++) {
        (void)fwrite(rest, 1, (size_t)(at - rest), stdout);
        long_value value = out->long_values[strtoul(at + strlen(DUMPED_STAND_IN), &rest, 10)];
        value.print(value.data, value.index);
    }
    (void)puts(rest);
    free(text);
}

int end_report(report *out, int status) {
    if (out->json && !out->quiet)
        print_json(out);
    json_decref(out->json);
    free(out->long_values);
    return status;
}

void report_failure(invocation *call) {
    report out = begin_report(call, call->failure == EXIT_UNKNOWN ? "unknown" : "error");
    out.quiet = false;
    if (call->limit_reached)
        put(&out, out.json, "reason", json_string(ksync_reason_name(call->limit_reached)));
    (void)end_report(&out, call->failure);
}

void say(report *out, const char *format, ...) {
    if (out->call->wants_json || out->quiet)
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vprintf(format, arguments);
    va_end(arguments);
}

static void check_stored(report *out, int outcome) {
    if (outcome != 0 && out->json && !out->call->failure)
        (void)check(out->call, KSYNC_ERROR_NO_MEMORY, NULL, NULL);
}

void put(report *out, json_t *object, const char *key, json_t *value) {
    check_stored(out, json_object_set_new(object, key, value));
}

void push(report *out, json_t *array, json_t *value) {
    check_stored(out, json_array_append_new(array, value));
}

void report_warning(report *out, const char *file, uint32_t line, const char *message) {
    if (out->json) {
        push(out, json_object_get(out->json, "warnings"),
             json_pack("{ss? so ss}", "file", file, "line", line ? json_integer(line) : json_null(),
                       "message", message));
        return;
    }
    FILE *stream = out->quiet ? stderr : stdout;
    if (file && line)
        (void)fprintf(stream, "%s:%u: ", file, line);
    (void)fprintf(stream, "warning: %s\n", message);
}

void report_warnings(report *out) {
    const char *file = NULL;
    const char *message = NULL;
    put(out, out->json, "warnings", json_array());
    for (uint32_t i = 0, line = 0;
         ksync_system_warning(out->call->system, i, &file, &line, &message) == KSYNC_OK; i++)
        report_warning(out, file, line, message);
}

void report_note(report *out, const char *note) {
    say(out, "note: %s\n", note);
    push(out, json_object_get(out->json, "notes"), json_string(note));
}

void begin_notes(report *out) {
    put(out, out->json, "notes", json_array());
    say(out, "\n");
    report_warnings(out);
}
