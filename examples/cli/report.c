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

json_t *deferred(report *out, void (*print)(const void *data), const void *data) {
    long_value *grown =
        out->json ? realloc(out->long_values, (out->long_count + 1) * sizeof *grown) : NULL;
    if (!grown)
        return NULL;
    out->long_values = grown;
    grown[out->long_count] = (long_value){print, data};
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
    for (char *at = NULL; (at = strstr(rest, DUMPED_STAND_IN)); rest++) {
        (void)fwrite(rest, 1, (size_t)(at - rest), stdout);
        long_value value = out->long_values[strtoul(at + strlen(DUMPED_STAND_IN), &rest, 10)];
        value.print(value.data);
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

typedef struct {
    bool sends, received;
    const char *from, *to, *message;
    uint32_t marks;
} event;

static bool get_event(const ksync_msc *execution, uint32_t index, event *e) {
    ksync_action action = 0;
    uint32_t partner = 0;
    if (ksync_msc_event(execution, index, &action, &e->from, &e->to, &e->message) != KSYNC_OK)
        return false;
    (void)ksync_msc_partner(execution, index, &partner);
    (void)ksync_msc_marks(execution, index, &e->marks);
    e->sends = action == KSYNC_ACTION_SEND;
    e->received = partner != KSYNC_NONE;
    return true;
}

static void print_events(const void *execution) {
    event e = {0};
    printf("[");
    for (uint32_t i = 0; get_event(execution, i, &e); i++) {
        printf("%s{\"kind\": \"%s\", \"from\": ", i ? ", " : "", e.sends ? "send" : "receive");
        print_name(e.from);
        printf(", \"to\": ");
        print_name(e.to);
        printf(", \"message\": ");
        print_name(e.message);
        printf("%s%s}", e.marks & KSYNC_MARK_OFFENDING ? ", \"offending\": true" : "",
               e.marks & KSYNC_MARK_REPEATABLE ? ", \"repeatable\": true" : "");
    }
    printf("]");
}

void report_execution(report *out, json_t *object, const char *heading,
                      const ksync_msc *execution) {
    event e = {0};
    put(out, object, "witness", execution ? deferred(out, print_events, execution) : json_null());
    if (!execution || out->json)
        return;
    say(out, "\n%s:\n%s", heading,
        get_event(execution, 0, &e) ? "" : "  (no events: the initial state)\n");
    for (uint32_t i = 0; get_event(execution, i, &e); i++)
        say(out, "  %c %3u  %s %s %s %s %s%s\n",
            e.marks & KSYNC_MARK_REPEATABLE ? '+'
            : e.marks                       ? '*'
                                            : ' ',
            i + 1, e.sends ? e.from : e.to, e.sends ? "sends" : "receives", e.message,
            e.sends ? "to" : "from", e.sends ? e.to : e.from, e.received ? "" : " (not received)");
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

void report_notes(report *out) {
    uint32_t count = 0;
    (void)ksync_system_note_count(out->call->system, &count);
    put(out, out->json, "notes", json_array());
    say(out, "\n");
    report_warnings(out);
    report_note(out,
                "analysed with one mailbox per process; tools with one queue per pair can differ");
    for (uint32_t i = 0; i < count; i++) {
        const char *note = NULL;
        (void)ksync_system_note(out->call->system, i, &note);
        report_note(out, note);
    }
}
