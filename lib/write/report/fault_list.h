/* The faults of a result in words, each with its execution. */
#ifndef KS_WRITE_REPORT_FAULT_LIST_H
#define KS_WRITE_REPORT_FAULT_LIST_H

#include "query/result.h"
#include "write/report/page.h"

void ksync__write_faults(ks_page *page, const ksync_result *result);

/* If the only fault is that servers wait, says how to allow that. */
void ksync__suggest_finals(ks_page *page, const ksync_result *result);

/* Likewise, if it is that mail comes to processes that have ended. */
void ksync__suggest_excuses(ks_page *page, const ksync_result *result);

#endif
