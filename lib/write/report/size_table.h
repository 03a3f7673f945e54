/* What each queue needs and how long it gets, or the capacities that an answer is for. */
#ifndef KS_WRITE_REPORT_SIZE_TABLE_H
#define KS_WRITE_REPORT_SIZE_TABLE_H

#include "query/result.h"
#include "write/report/page.h"

void ksync__write_size_table(ks_page *page, const ksync_result *result);

/* Such as ", with room for 2 in each queue". */
void ksync__say_capacities(ks_page *page, const ksync_result *result);

void ksync__store_sizes(ks_page *page, const ksync_result *result);

#endif
