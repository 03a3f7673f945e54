#include <stdio.h>

#include "write/report/execution.h"
#include "write/report/reports.h"

/* A thousand processes that deadlock together would else print one witness a thousand times. */
enum {
    MOST_REPEATED = 1 << 19, /* steps and states */
    MICROSECONDS = 1000000
};

static void store_states(ks_page *page, const ksync_msc *witness) {
    ksync__json_open(page, "states", '{');
    for (size_t i = 0; i < witness->story.endings.count; i++) {
        ks_ending ending = witness->story.endings.at[i];
        ksync__json_string(page, ks_line_name(witness, ending.process),
                           ks_told(&witness->story, ending.state));
    }
    ksync__json_close(page, '}');
}

static void store_choice(ks_page *page, const ksync_result *result, uint32_t fault) {
    const char *file = NULL;
    uint32_t chooser = KSYNC_NONE;
    uint32_t line = 0;
    if (ksync_result_fault_choice(result, fault, &chooser, &file, &line) != KSYNC_OK || !line)
        return;
    ksync__json_open(page, "choice", '{');
    ksync__json_string(page, "role", ks_line_name(ks_witness_of(result, fault), chooser));
    ksync__json_string(page, "file", file);
    ksync__json_number(page, "line", line);
    ksync__json_close(page, '}');
}

static void store_protocol(ks_page *page, const ksync_result *result) {
    ksync__json_string(page, "protocol", ks_name(&result->protocols, 0));
    ksync__json_open(page, "ignored", '[');
    for (uint32_t bit = 1; bit <= result->ignored; bit *= 2)
        if (result->ignored & bit)
            ksync__json_string(page, NULL, ks_extension_name(bit));
    ksync__json_close(page, ']');
}

static void store_faults(ks_page *page, const ksync_result *result) {
    static const char *const repeats[] = {"states",   "witness",     "steps",
                                          "at_fault", "state_lines", "blocked"};
    uint64_t repeated = 0;
    ksync__json_open(page, "faults", '[');
    for (size_t i = 0, first = 0; i < result->faults.count; i++) {
        ks_found_fault fault = result->faults.at[i];
        const ksync_msc *witness = ks_witness_of(result, i);
        ksync__json_open(page, NULL, '{');
        ksync__json_string(page, "kind", ksync_fault_name(fault.kind));
        ksync__json_string(page, "process", ks_culprit_of(result, i));
        if (result->query == KS_QUERY_MODEL)
            ksync__json_string(page, "property", fault.property);
        ksync__json_string(page, "description", ks_name(&result->descriptions, fault.description));
        ksync__json_word(page, "implied", fault.implied ? "true" : "false");
        store_choice(page, result, (uint32_t)i);
        first = witness == ks_witness_of(result, first) ? first : i;
        repeated += first < i ? witness->story.steps.count + witness->story.endings.count : 0;
        if (first < i && repeated > MOST_REPEATED) {
            ksync__json_number(page, "as_fault", first);
            for (size_t key = 0; key < KS_COUNT_OF(repeats); key++)
                ksync__json_string(page, repeats[key], NULL);
        } else {
            store_states(page, witness);
            ksync__store_execution(page, witness);
        }
        ksync__json_close(page, '}');
    }
    ksync__json_close(page, ']');
}

static void store_grounds(ks_page *page, ksync_engine engine, ksync_reason reason) {
    ksync__json_string(page, "engine", engine ? ksync_engine_name(engine) : NULL);
    ksync__json_string(page, "reason", reason ? ksync_reason_name(reason) : NULL);
}

static void store_kinds(ks_page *page, const ksync_result *result) {
    ksync__json_open(page, "unsettled", '[');
    for (ksync_fault kind = 0; kind < KS_REPORTED_KINDS; kind++)
        if (ks_seeks(result, kind) && result->kinds[kind].verdict == KSYNC_VERDICT_UNKNOWN &&
            kind != KSYNC_FAULT_OFF_PROTOCOL)
            ksync__json_string(page, NULL, ksync_fault_name(kind));
    ksync__json_close(page, ']');
    ksync__json_open(page, "kinds", '{');
    for (ksync_fault kind = 0; kind < KS_REPORTED_KINDS; kind++) {
        if (!ks_seeks(result, kind))
            continue;
        ksync__json_open(page, ksync_fault_name(kind), '{');
        ksync__json_string(page, "occurs", ksync_verdict_name(result->kinds[kind].verdict));
        store_grounds(page, result->kinds[kind].engine, result->kinds[kind].reason);
        ksync__json_close(page, '}');
    }
    ksync__json_close(page, '}');
}

static void store_progress(ks_page *page, const ksync_result *result) {
    const char *advice[KS_MOST_ADVICE];
    bool is_unknown = result->verdict == KSYNC_VERDICT_UNKNOWN;
    if (ks_seeks_faults(result) || ks_seeks_target(result)) {
        ks_json_number_if(page, "searched_length", is_unknown && result->searched_length,
                          result->searched_length);
        ks_json_number_if(page, "searched_depth", is_unknown && result->searched_depth,
                          result->searched_depth);
    }
    ksync__json_open(page, "advice", '[');
    for (size_t i = 0, count = ksync__advise_on(result, advice); i < count; i++)
        ksync__json_string(page, NULL, advice[i]);
    ksync__json_close(page, ']');
}

void ksync__store_notes(ks_page *page, const ks_intern *notes) {
    ksync__json_open(page, "notes", '[');
    for (uint32_t i = 0; i < ks_intern_count(notes); i++)
        ksync__json_string(page, NULL, ks_name(notes, i));
    ksync__json_close(page, ']');
}

void ksync__store_warnings(ks_page *page, const ks_warnings *warnings, const ks_intern *files) {
    const char *file = NULL;
    const char *message = NULL;
    for (uint32_t i = 0, line = 0;
         ksync__give_warning(warnings, files, i, &file, &line, &message) == KSYNC_OK; i++) {
        ksync__json_open(page, NULL, '{');
        ksync__json_string(page, "file", file);
        ks_json_number_if(page, "line", line, line);
        ksync__json_string(page, "message", message);
        ksync__json_close(page, '}');
    }
}

static void store_remarks(ks_page *page, const ksync_result *result) {
    ksync__store_notes(page, &result->notes);
    ksync__json_open(page, "warnings", '[');
    ksync__store_warnings(page, &result->warnings, &result->files);
    ksync__json_close(page, ']');
}

/* Seconds are written as two integers, since a locale may change the decimal point. */
static void store_statistics(ks_page *page, const ksync_result *result) {
    unsigned long long time = (unsigned long long)(result->seconds * MICROSECONDS);
    char seconds[sizeof "18446744073709551615."];
    (void)snprintf(seconds, sizeof seconds, "%llu.%06llu", time / MICROSECONDS,
                   time % MICROSECONDS);
    ksync__json_open(page, "statistics", '{');
    ksync__json_number(page, "nodes", result->nodes);
    ksync__json_number(page, "peak_memory", result->peak_memory);
    ksync__json_word(page, "seconds", seconds);
    ksync__json_close(page, '}');
}

void ksync__report_as_json(ks_page *page, const ksync_result *result) {
    ksync__json_open(page, NULL, '{');
    ksync__json_string(page, "result", ksync_verdict_name(result->verdict));
    ksync__json_string(page, "queues", ksync_queues_name(result->queues));
    store_grounds(page, result->engine, result->reason);
    if (ks_intern_count(&result->protocols))
        store_protocol(page, result);
    if (result->query == KS_QUERY_DEGREE)
        ks_json_number_if(page, "degree", result->verdict == KSYNC_VERDICT_FINITE,
                          result->lower_bound);
    if (result->query == KS_QUERY_CHECK)
        ksync__json_number(page, "k", result->k);
    if (result->query == KS_QUERY_DEGREE || result->query == KS_QUERY_CHECK)
        ksync__json_number(page, "lower_bound", result->lower_bound);
    if (result->query == KS_QUERY_BAD_STATES)
        ks_json_number_if(page, "bad_state_line", result->bad_state_line, result->bad_state_line);
    if (result->query == KS_QUERY_VERIFY || result->query == KS_QUERY_CAPACITY ||
        ks_seeks_target(result))
        ksync__store_sizes(page, result);
    if (result->query == KS_QUERY_MODEL)
        ksync__store_survey(page, result);
    store_progress(page, result);
    if (result->query == KS_QUERY_CAPACITY) {
        store_faults(page, result);
    } else if (ks_seeks_faults(result)) {
        store_faults(page, result);
        store_kinds(page, result);
    } else {
        ksync__store_execution(page, ks_first_witness(result));
    }
    store_remarks(page, result);
    store_statistics(page, result);
    ksync__json_close(page, '}');
}
