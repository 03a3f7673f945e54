#include "query/result.h"

#include <stdlib.h>

#include "support/error.h"

enum {
    MOST_REPEATED_MESSAGES = 1 << 26
};

const char *ksync_verdict_name(ksync_verdict verdict) {
    static const char *const names[] = {"unknown",         "yes",  "no",     "finite",  "unbounded",
                                        "not-synchronous", "safe", "unsafe", "infinite"};
    return ks_name_in(names, KS_COUNT_OF(names), verdict);
}

const char *ksync_reason_name(ksync_reason reason) {
    static const char *const names[] = {"none",         "time-limit",      "memory-limit",
                                        "cancelled",    "not-synchronous", "not-checked",
                                        "effort-limit", "node-limit",      "queue-limit"};
    return ks_name_in(names, KS_COUNT_OF(names), reason);
}

const char *ksync_fault_name(ksync_fault fault) {
    static const char *const names[] = {"deadlock",      "orphan-message", "unspecified-reception",
                                        "stuck-process", "unread-message", "bad-state",
                                        "off-protocol",  "starvation",     "not-eventually",
                                        "never-reached"};
    return ks_name_in(names, KS_COUNT_OF(names), fault);
}

const char *ksync_engine_name(ksync_engine engine) {
    static const char *const names[] = {"none",    "machines",  "exchanges", "queues",
                                        "windows", "reactions", "actors"};
    return ks_name_in(names, KS_COUNT_OF(names), engine);
}

static size_t bring_forward(ksync_result *result, size_t front, bool only_bad_states) {
    ks_found_fault *faults = result->faults.at;
    for (size_t i = front; i < result->faults.count; i++) {
        ks_found_fault fault = faults[i];
        if (only_bad_states ? fault.kind != KSYNC_FAULT_BAD_STATE : fault.implied)
            continue;
        memmove(faults + front + 1, faults + front, (i - front) * sizeof fault);
        faults[front++] = fault;
    }
    return front;
}

void ksync__put_bad_states_first(ksync_result *result) {
    size_t count = bring_forward(result, 0, true);
    if (count)
        (void)bring_forward(result, count, false);
}

static void release_survey(ks_survey *survey) {
    for (size_t i = 0; i < survey->examples.count; i++)
        ksync__msc_release(&survey->examples.at[i].chart);
    KS_FREE(&survey->examples);
    KS_FREE(&survey->crashing);
    KS_FREE(&survey->excused);
    KS_FREE(&survey->monitors);
    KS_FREE(&survey->properties);
    ksync__intern_release(&survey->names);
}

void ksync_result_free(ksync_result *result) {
    if (!result)
        return;
    for (size_t i = 0; i < result->witnesses.count; i++)
        ksync__witness_release(&result->witnesses.at[i]);
    KS_FREE(&result->witnesses);
    KS_FREE(&result->faults);
    ksync__script_release(&result->script);
    ksync__intern_release(&result->descriptions);
    ksync__intern_release(&result->notes);
    ksync__intern_release(&result->files);
    ksync__intern_release(&result->protocols);
    ksync__warnings_release(&result->warnings);
    KS_FREE(&result->sizes);
    ksync__intern_release(&result->queue_names);
    release_survey(&result->survey);
    free(result);
}

ksync_status ksync_result_verdict(const ksync_result *result, ksync_verdict *verdict) {
    KS_REQUIRE(result && verdict);
    *verdict = result->verdict;
    return KSYNC_OK;
}

ksync_status ksync_result_reason(const ksync_result *result, ksync_reason *reason) {
    KS_REQUIRE(result && reason);
    *reason = result->reason;
    return KSYNC_OK;
}

ksync_status ksync_result_degree(const ksync_result *result, uint64_t *degree) {
    KS_REQUIRE(result && degree);
    *degree = result->verdict == KSYNC_VERDICT_FINITE && result->query == KS_QUERY_DEGREE
                  ? result->lower_bound
                  : 0;
    return KSYNC_OK;
}

ksync_status ksync_result_lower_bound(const ksync_result *result, uint64_t *bound) {
    KS_REQUIRE(result && bound);
    *bound = result->lower_bound;
    return KSYNC_OK;
}

ksync_status ksync_result_witness(const ksync_result *result, const ksync_msc **witness) {
    KS_REQUIRE(result && witness);
    uint32_t first = result->faults.count ? result->faults.at[0].witness : 0;
    *witness = result->witnesses.count ? &result->witnesses.at[first].chart : NULL;
    return KSYNC_OK;
}

ksync_status ksync_result_repeat_witness(const ksync_result *result, uint32_t times,
                                         ksync_msc **witness) {
    KS_GIVE(witness, NULL);
    KS_REQUIRE(result && times && witness);
    uint64_t repeatable = ksync__script_count(&result->script, KSYNC_MARK_REPEATABLE);
    KS_REQUIRE(repeatable);
    if (repeatable * times > MOST_REPEATED_MESSAGES)
        return KSYNC_ERROR_TOO_LARGE;
    bool ok = ksync_msc_new(witness) == KSYNC_OK &&
              ksync__script_chart(&result->script, times, *witness) && ksync__shorten(*witness);
    return ksync__msc_deliver(witness, ks_outcome(NULL, ok));
}

ksync_status ksync_result_fault_count(const ksync_result *result, uint32_t *count) {
    KS_REQUIRE(result && count);
    *count = (uint32_t)result->faults.count;
    return KSYNC_OK;
}

ksync_status ksync_result_fault(const ksync_result *result, uint32_t fault, ksync_fault *kind,
                                const char **description, const ksync_msc **witness) {
    KS_REQUIRE(result && fault < result->faults.count);
    ks_found_fault found = result->faults.at[fault];
    KS_GIVE(kind, found.kind);
    KS_GIVE(description, ks_name(&result->descriptions, found.description));
    KS_GIVE(witness, &result->witnesses.at[found.witness].chart);
    return KSYNC_OK;
}

ksync_status ksync_result_fault_state(const ksync_result *result, uint32_t fault, uint32_t process,
                                      uint32_t *state) {
    KS_REQUIRE(result && fault < result->faults.count && state);
    const ks_indices *states = &result->witnesses.at[result->faults.at[fault].witness].states;
    KS_REQUIRE(process < states->count);
    *state = states->at[process];
    return KSYNC_OK;
}

ksync_status ksync_result_fault_process(const ksync_result *result, uint32_t fault,
                                        uint32_t *process, ksync_bool *implied) {
    KS_REQUIRE(result && fault < result->faults.count);
    KS_GIVE(process, result->faults.at[fault].process);
    KS_GIVE(implied, result->faults.at[fault].implied);
    return KSYNC_OK;
}

ksync_status ksync_result_fault_choice(const ksync_result *result, uint32_t fault,
                                       uint32_t *chooser, const char **file, uint32_t *line) {
    KS_REQUIRE(result && fault < result->faults.count);
    ks_place place = result->faults.at[fault].choice;
    KS_GIVE(chooser, place.line ? result->faults.at[fault].chooser : KSYNC_NONE);
    KS_GIVE(file,
            place.line && place.file != KSYNC_NONE ? ks_name(&result->files, place.file) : NULL);
    KS_GIVE(line, place.line);
    return KSYNC_OK;
}

ksync_status ksync_result_fault_property(const ksync_result *result, uint32_t fault,
                                         const char **name) {
    KS_REQUIRE(result && fault < result->faults.count && name);
    *name = result->faults.at[fault].property;
    return KSYNC_OK;
}

ksync_status ksync_result_example_count(const ksync_result *result, uint32_t *count) {
    KS_REQUIRE(result && count);
    *count = (uint32_t)result->survey.examples.count;
    return KSYNC_OK;
}

ksync_status ksync_result_example(const ksync_result *result, uint32_t example, const char **name,
                                  const ksync_msc **execution) {
    KS_REQUIRE(result && example < result->survey.examples.count);
    KS_GIVE(name, result->survey.examples.at[example].property);
    KS_GIVE(execution, &result->survey.examples.at[example].chart);
    return KSYNC_OK;
}

ksync_status ksync_result_handlers(const ksync_result *result, uint64_t *calls,
                                   const char **largest_actor, uint32_t *states) {
    KS_REQUIRE(result);
    KS_GIVE(calls, result->survey.calls);
    KS_GIVE(largest_actor, result->survey.largest_actor);
    KS_GIVE(states, result->survey.most_states);
    return KSYNC_OK;
}

ksync_status ksync_result_kind(const ksync_result *result, ksync_fault kind, ksync_verdict *occurs,
                               ksync_engine *engine, ksync_reason *reason) {
    KS_REQUIRE(result && (uint32_t)kind < KS_REPORTED_KINDS);
    KS_GIVE(occurs, result->kinds[kind].verdict);
    KS_GIVE(engine, result->kinds[kind].engine);
    KS_GIVE(reason, result->kinds[kind].reason);
    return KSYNC_OK;
}

ksync_status ksync_result_method(const ksync_result *result, ksync_queues *queues,
                                 ksync_engine *engine, uint32_t *searched_length) {
    KS_REQUIRE(result);
    KS_GIVE(queues, result->queues);
    KS_GIVE(engine, result->engine);
    KS_GIVE(searched_length, result->searched_length);
    return KSYNC_OK;
}

ksync_status ksync_result_note_count(const ksync_result *result, uint32_t *count) {
    KS_REQUIRE(result && count);
    *count = ks_intern_count(&result->notes);
    return KSYNC_OK;
}

ksync_status ksync_result_note(const ksync_result *result, uint32_t note, const char **text) {
    KS_REQUIRE(result && note < ks_intern_count(&result->notes) && text);
    *text = ks_name(&result->notes, note);
    return KSYNC_OK;
}

ksync_status ksync_result_bad_state(const ksync_result *result, uint32_t *bad_state) {
    KS_REQUIRE(result && bad_state);
    *bad_state = result->bad_state;
    return KSYNC_OK;
}

ksync_status ksync_result_statistics(const ksync_result *result, uint64_t *nodes,
                                     uint64_t *peak_memory, double *seconds) {
    KS_REQUIRE(result);
    KS_GIVE(nodes, result->nodes);
    KS_GIVE(peak_memory, result->peak_memory);
    KS_GIVE(seconds, result->seconds);
    return KSYNC_OK;
}

ksync_status ksync_result_warning_count(const ksync_result *result, uint32_t *count) {
    KS_REQUIRE(result && count);
    *count = (uint32_t)result->warnings.all.count;
    return KSYNC_OK;
}

ksync_status ksync_result_warning(const ksync_result *result, uint32_t warning, const char **file,
                                  uint32_t *line, const char **message) {
    KS_REQUIRE(result);
    return ksync__give_warning(&result->warnings, &result->files, warning, file, line, message);
}

ksync_status ksync_result_searched_depth(const ksync_result *result, uint32_t *depth) {
    KS_REQUIRE(result && depth);
    *depth = result->searched_depth;
    return KSYNC_OK;
}

ksync_status ksync_result_needs(const ksync_result *result, uint32_t *needs, uint32_t *at_least,
                                uint32_t *peak) {
    KS_REQUIRE(result);
    bool is_known = result->query == KS_QUERY_CAPACITY && result->verdict == KSYNC_VERDICT_FINITE;
    KS_GIVE(needs, is_known ? result->needs_at_least : KSYNC_NONE);
    KS_GIVE(at_least, result->needs_at_least);
    KS_GIVE(peak, result->peak);
    return KSYNC_OK;
}

ksync_status ksync_result_queue_count(const ksync_result *result, uint32_t *count) {
    KS_REQUIRE(result && count);
    *count = result->query == KS_QUERY_CAPACITY ? (uint32_t)result->sizes.count : 0;
    return KSYNC_OK;
}

ksync_status ksync_result_queue(const ksync_result *result, uint32_t queue, const char **name,
                                uint32_t *needs, ksync_bool *is_least, uint32_t *peak,
                                const ksync_msc **growth) {
    KS_REQUIRE(result && result->query == KS_QUERY_CAPACITY && queue < result->sizes.count);
    ks_queue_size size = result->sizes.at[queue];
    KS_GIVE(name, ks_name(&result->queue_names, size.name));
    KS_GIVE(needs, size.size);
    KS_GIVE(is_least, size.is_least);
    KS_GIVE(peak, size.peak);
    KS_GIVE(growth, size.growth == KSYNC_NONE ? NULL : &result->witnesses.at[size.growth].chart);
    return KSYNC_OK;
}
