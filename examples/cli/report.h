/* An answer is built as text and as JSON side by side, and --json chooses which one is printed. */
#ifndef REPORT_H
#define REPORT_H

#include <jansson.h>

#include "cli.h"

typedef struct {
    invocation *call;
    json_t *json; /* NULL when text is wanted */
    bool quiet;   /* a picture goes to standard output instead */
} report;

report begin_report(invocation *call, const char *result);

/* Prints the JSON, and gives `status`. */
int end_report(report *out, int status);

void say(report *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* These take over `value`. The second adds to an array. */
void put(report *out, json_t *object, const char *key, json_t *value);
void push(report *out, json_t *array, json_t *value);

/* Lists an execution under a heading, and stores it in `object` as "witness". It may be NULL. */
void report_execution(report *out, json_t *object, const char *heading, const ksync_msc *execution);

/* The notes that go with every answer about a model. */
void report_notes(report *out);
void report_note(report *out, const char *note);

static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

#endif
