/* An answer that is not the result of a search is built as text and as JSON side by side, and
 * --json chooses which one is printed. */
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

/* Prints the JSON, with the error if there has been one, and gives `status`. */
int end_report(report *out, int status);

/* For a run that failed before it had an answer. */
void report_failure(invocation *call);

void say(report *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* These take over `value`. The second adds to an array. */
void put(report *out, json_t *object, const char *key, json_t *value);
void push(report *out, json_t *array, json_t *value);

/* The first error of the run. */
json_t *describe_error(const invocation *call);

/* The warnings about the model come first. */
void begin_notes(report *out);
void report_note(report *out, const char *note);

/* The warnings about the model, and any one more. */
void report_warnings(report *out);
void report_warning(report *out, const char *file, uint32_t line, const char *message);

static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

#endif
