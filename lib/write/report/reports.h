/* A result as the program prints it. */
#ifndef KS_WRITE_REPORT_REPORTS_H
#define KS_WRITE_REPORT_REPORTS_H

#include "query/result.h"
#include "write/report/page.h"

void ksync__report_as_text(ks_page *page, const ksync_result *result);
void ksync__report_as_json(ks_page *page, const ksync_result *result);

static inline const ksync_msc *ks_first_witness(const ksync_result *result) {
    return result->witnesses.count ? &result->witnesses.at[0].chart : NULL;
}

static inline const ksync_msc *ks_witness_of(const ksync_result *result, size_t fault) {
    return &result->witnesses.at[result->faults.at[fault].witness].chart;
}

/* NULL for a fault that is no one process's. */
static inline const char *ks_culprit_of(const ksync_result *result, size_t fault) {
    uint32_t process = result->faults.at[fault].process;
    return process == KSYNC_NONE ? NULL
                                 : ks_name(&ks_witness_of(result, fault)->names.processes, process);
}

static inline bool ks_seeks_faults(const ksync_result *result) {
    return result->query == KS_QUERY_VERIFY || result->query == KS_QUERY_SAFETY ||
           result->query == KS_QUERY_MODEL;
}

static inline bool ks_seeks_target(const ksync_result *result) {
    return result->query == KS_QUERY_TARGET || result->query == KS_QUERY_BAD_STATES;
}

#endif
