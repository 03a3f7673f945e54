#include "report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool is_standard_output(const char *path) {
    return path && strcmp(path, "-") == 0;
}

report begin_report(invocation *call, const char *result) {
    report out = {.call = call,
                  .quiet = is_standard_output(call->option[OPTION_SVG]) ||
                           is_standard_output(call->option[OPTION_CONFLICTS])};
    if (call->option[OPTION_JSON]) {
        out.json = json_pack("{ss}", "result", result);
        (void)check(call, out.json ? KSYNC_OK : KSYNC_ERROR_NO_MEMORY, NULL, NULL);
    }
    return out;
}

int end_report(report *out, int status) {
    if (out->json && !out->quiet && !out->call->failure &&
        json_dumpf(out->json, stdout, JSON_REAL_PRECISION(6)) == 0)
        printf("\n");
    json_decref(out->json);
    return status;
}

void say(report *out, const char *format, ...) {
    if (out->call->option[OPTION_JSON] || out->quiet)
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

static void report_event(report *out, json_t *events, const ksync_msc *execution, uint32_t index) {
    ksync_action action = 0;
    const char *from = NULL;
    const char *to = NULL;
    const char *message = NULL;
    uint32_t partner = 0;
    uint32_t marks = 0;
    (void)ksync_msc_event(execution, index, &action, &from, &to, &message);
    (void)ksync_msc_partner(execution, index, &partner);
    (void)ksync_msc_marks(execution, index, &marks);
    bool sends = action == KSYNC_ACTION_SEND;
    char sign = (char)(marks & KSYNC_MARK_REPEATABLE ? '+' : marks ? '*' : ' ');
    say(out, "  %c %3u  %s %s %s %s %s%s\n", sign, index + 1, sends ? from : to,
        sends ? "sends" : "receives", message, sends ? "to" : "from", sends ? to : from,
        partner == KSYNC_NONE ? " (not received)" : "");
    if (!events)
        return;
    json_t *event = json_pack("{ss ss ss ss}", "kind", sends ? "send" : "receive", "from", from,
                              "to", to, "message", message);
    if (marks & KSYNC_MARK_OFFENDING)
        put(out, event, "offending", json_true());
    if (marks & KSYNC_MARK_REPEATABLE)
        put(out, event, "repeatable", json_true());
    push(out, events, event);
}

void report_execution(report *out, json_t *object, const char *heading,
                      const ksync_msc *execution) {
    if (!execution) {
        put(out, object, "witness", json_null());
        return;
    }
    uint32_t count = 0;
    (void)ksync_msc_event_count(execution, &count);
    json_t *events = out->json ? json_array() : NULL;
    say(out, "\n%s:\n%s", heading, count ? "" : "  (no events: the initial state)\n");
    for (uint32_t i = 0; i < count; i++)
        report_event(out, events, execution, i);
    put(out, object, "witness", events);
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
    report_note(out,
                "analysed with one mailbox per process; tools with one queue per pair can differ");
    for (uint32_t i = 0; i < count; i++) {
        const char *note = NULL;
        (void)ksync_system_note(out->call->system, i, &note);
        report_note(out, note);
    }
}
