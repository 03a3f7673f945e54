/* Why an answer is unknown, and what to try next. */
#ifndef KS_WRITE_REPORT_ADVICE_H
#define KS_WRITE_REPORT_ADVICE_H

#include "query/result.h"

enum {
    KS_MOST_ADVICE = 4,
    KS_LONG_QUEUE = 6 /* more than a protocol whose queues are bounded tends to need */
};

/* No command checks a model of actors, so its advice names no flag. */
static inline bool ks_is_of_actors(const ksync_result *result) {
    return result->query == KS_QUERY_MODEL && !result->survey.is_of_system;
}

static inline bool ks_queues_grew(const ksync_result *result) {
    return result->survey.longest_queue >= KS_LONG_QUEUE ||
           result->reason == KSYNC_REASON_QUEUE_LIMIT;
}

const char *ksync__explain_reason(ksync_reason reason);

/* Gives the number of sentences. There are none unless the verdict is unknown. */
size_t ksync__advise_on(const ksync_result *result, const char *advice[KS_MOST_ADVICE]);

#endif
