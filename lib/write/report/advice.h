/* Why an answer is unknown, and what to try next. */
#ifndef KS_WRITE_REPORT_ADVICE_H
#define KS_WRITE_REPORT_ADVICE_H

#include "query/result.h"

enum {
    KS_MOST_ADVICE = 4
};

const char *ksync__explain_reason(ksync_reason reason);

/* Gives the number of sentences. There are none unless the verdict is unknown. */
size_t ksync__advise_on(const ksync_result *result, const char *advice[KS_MOST_ADVICE]);

#endif
