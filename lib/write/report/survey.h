/* What only the report on a model has: its conditions, its properties and what its search met. */
#ifndef KS_WRITE_REPORT_SURVEY_H
#define KS_WRITE_REPORT_SURVEY_H

#include "query/result.h"
#include "write/report/page.h"

/* Says what "safe" means, and under which conditions. It does not end the line. */
void ksync__say_model_is_safe(ks_page *page, const ksync_result *result);

/* The conditions of any other verdict, the properties that hold, and the examples. */
void ksync__say_survey(ks_page *page, const ksync_result *result);

/* How often handlers ran, and where states and mail piled up. */
void ksync__say_extent(ks_page *page, const ksync_result *result);

void ksync__store_survey(ks_page *page, const ksync_result *result);

#endif
