/* What the commands that search a model have in common. */
#ifndef ANSWER_H
#define ANSWER_H

#include "report.h"

/* For a search that need not end by itself. */
enum {
    DEFAULT_SECONDS = 60
};

typedef struct {
    report out;
    ksync_verdict verdict;
    ksync_reason reason;
    ksync_queues queues;
    uint64_t lower_bound;
    uint32_t searched_length;
    const ksync_msc *witness; /* the one to draw */
} answer;

void begin_search(invocation *call);
bool begin_answer(invocation *call, ksync_status status, ksync_error **error, answer *a);

/* Gives the exit status. */
int end_answer(answer *a);

const char *explain(ksync_reason reason);
const char *name_of_queues(const answer *a);

/* Says how far an unknown got, after a start such as "No fault shows". */
void report_searched_length(answer *a, const char *start);

void report_result_notes(answer *a);

#endif
