#include "report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

report begin_report(invocation *call, const char *result) {
    report out = {.call = call, .quiet = is_drawn_on_standard_output(call)};
    call->has_answered = true;
    if (call->wants_json) {
        out.json = json_pack("{ss}", "result", result);
        (void)check(call, out.json ? KSYNC_OK : KSYNC_ERROR_NO_MEMORY, NULL, NULL);
    }
    return out;
}

json_t *describe_error(const invocation *call) {
    return json_pack("{ss? ss? si si}", "message", call->error.message, "file", call->error.file,
                     "line", (int)call->error.line, "column", (int)call->error.column);
}

static void print_json(report *out) {
    if (out->call->failure)
        put(out, out->json, "error", describe_error(out->call));
    char *text = json_dumps(out->json, 0);
    if (check(out->call, text ? KSYNC_OK : KSYNC_ERROR_NO_MEMORY, NULL, NULL))
        print_visibly(stdout, text);
    (void)putchar('\n');
    free(text);
}

int end_report(report *out, int status) {
    be_strict(out->call);
    if (out->json && !out->quiet)
        print_json(out);
    json_decref(out->json);
    return status;
}

void report_failure(invocation *call) {
    report out = begin_report(call, call->failure == EXIT_UNKNOWN ? "unknown" : "error");
    out.quiet = false;
    if (call->limit_reached) {
        const char *advice = call->limit_reached == KSYNC_REASON_MEMORY_LIMIT
                                 ? "allow more memory with --max-memory SIZE"
                                 : "allow more time with --timeout SECONDS, where 0 is no limit";
        put(&out, out.json, "reason", json_string(ksync_reason_name(call->limit_reached)));
        put(&out, out.json, "advice", json_pack("[s]", advice));
        if (!out.json)
            (void)fprintf(stderr, "No search was finished. To go on, %s.\n", advice);
    }
    (void)end_report(&out, call->failure);
}

void say(report *out, const char *format, ...) {
    if (out->call->wants_json || out->quiet)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *text = format_text(format, arguments);
    va_end(arguments);
    if (check(out->call, text ? KSYNC_OK : KSYNC_ERROR_NO_MEMORY, NULL, NULL))
        print_visibly(stdout, text);
    free(text);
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
    out->call->warning_count++;
    if (out->json) {
        push(out, json_object_get(out->json, "warnings"),
             json_pack("{ss? so ss}", "file", file, "line", line ? json_integer(line) : json_null(),
                       "message", message));
        return;
    }
    FILE *stream = out->quiet ? stderr : stdout;
    if (file && line) {
        print_visibly(stream, file);
        (void)fprintf(stream, ":%u: ", line);
    }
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
