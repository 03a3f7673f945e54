/* A result as the program prints it, and the parts of that. */
#ifndef KS_WRITE_REPORT_REPORTS_H
#define KS_WRITE_REPORT_REPORTS_H

#include "query/result.h"
#include "write/report/page.h"

void ksync__report_as_text(ks_page *page, const ksync_result *result);
void ksync__report_as_json(ks_page *page, const ksync_result *result);

/* Conversions have these too. The warnings go into an array that is open. */
void ksync__store_notes(ks_page *page, const ks_intern *notes);
void ksync__store_warnings(ks_page *page, const ks_warnings *warnings, const ks_intern *files);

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

void ksync__write_faults(ks_page *page, const ksync_result *result);

/* If the only fault is that servers wait, says how to allow that. */
void ksync__suggest_finals(ks_page *page, const ksync_result *result);

/* Likewise, if it is that mail comes to processes that have ended. */
void ksync__suggest_excuses(ks_page *page, const ksync_result *result);

void ksync__write_size_table(ks_page *page, const ksync_result *result);

/* Such as ", with room for 2 in each queue". */
void ksync__say_capacities(ks_page *page, const ksync_result *result);

void ksync__store_sizes(ks_page *page, const ksync_result *result);

/* Says what "safe" means, and under which conditions. It does not end the line. */
void ksync__say_model_is_safe(ks_page *page, const ksync_result *result);

/* The conditions of any other verdict, the properties that hold, and the examples. */
void ksync__say_survey(ks_page *page, const ksync_result *result);

/* How often handlers ran, and where states and mail piled up. */
void ksync__say_extent(ks_page *page, const ksync_result *result);

void ksync__store_survey(ks_page *page, const ksync_result *result);

static inline const ksync_msc *ks_first_witness(const ksync_result *result) {
    return result->witnesses.count ? &result->witnesses.at[0].chart : NULL;
}

static inline const ksync_msc *ks_witness_of(const ksync_result *result, size_t fault) {
    return &result->witnesses.at[result->faults.at[fault].witness].chart;
}

/* NULL for a fault that is no one process's. */
static inline const char *ks_culprit_of(const ksync_result *result, size_t fault) {
    uint32_t process = result->faults.at[fault].process;
    return process == KSYNC_NONE ? NULL : ks_line_name(ks_witness_of(result, fault), process);
}

static inline bool ks_seeks_faults(const ksync_result *result) {
    return result->query == KS_QUERY_VERIFY || result->query == KS_QUERY_SAFETY ||
           result->query == KS_QUERY_MODEL;
}

static inline bool ks_seeks_target(const ksync_result *result) {
    return result->query == KS_QUERY_TARGET || result->query == KS_QUERY_BAD_STATES;
}

#endif
