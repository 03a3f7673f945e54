#include "query/query.h"

#include <stdlib.h>

#include "support/host.h"
#include "support/options.h"

bool ksync__query_arguments(bool given, ksync_result **result, ksync_error **error) {
    KS_GIVE(error, NULL);
    KS_GIVE(result, NULL);
    if (!given || !result)
        (void)ks_null_argument(error);
    return given && result;
}

ksync_reason ksync__reason_for(ksync_status status) {
    return status == KSYNC_ERROR_TIME_LIMIT     ? KSYNC_REASON_TIME_LIMIT
           : status == KSYNC_ERROR_MEMORY_LIMIT ? KSYNC_REASON_MEMORY_LIMIT
           : status == KSYNC_ERROR_CANCELLED    ? KSYNC_REASON_CANCELLED
                                                : KSYNC_REASON_NONE;
}

/* This outranks a limit, since the result may be only half made. */
bool ksync__allocated(ks_query *query, bool allocated) {
    if (!allocated)
        query->budget.status = KSYNC_ERROR_NO_MEMORY;
    return allocated;
}

bool ksync__add_note(ks_query *query, const char *format, ...) {
    ks_text note = {0};
    va_list arguments;
    va_start(arguments, format);
    ksync__text_format_list(&note, format, arguments);
    va_end(arguments);
    bool ok = ksync__text_intern(&note, &query->result->notes) != KSYNC_NONE;
    ksync__text_release(&note);
    return ksync__allocated(query, ok);
}

/* Other kinds of queues are mentioned only if the system would not behave alike on them. */
static bool note_queues(ks_query *query, bool acts_as_own) {
    static const char *const kinds[] = {[KSYNC_QUEUES_MAILBOXES] = "one mailbox per process",
                                        [KSYNC_QUEUES_PAIRS] = "one queue per pair of processes",
                                        [KSYNC_QUEUES_CHANNELS] = "the model's own channels"};
    ksync_queues used = query->wiring.kind;
    ksync_queues other = !acts_as_own                       ? query->system->own_queues
                         : !ks_has_mailboxes(query->system) ? used
                         : !query->acts_as_mailboxes        ? KSYNC_QUEUES_MAILBOXES
                         : !query->acts_as_pairs            ? KSYNC_QUEUES_PAIRS
                                                            : used;
    if (!acts_as_own && !query->budget.options->queues)
        query->result->queues_of_verify = other;
    return (other == used
                ? ksync__add_note(query, "analysed with %s", kinds[used])
                : ksync__add_note(query, "analysed with %s; with %s the answer can differ",
                                  kinds[used], kinds[other])) &&
           ksync__allocated(query, ksync__copy_notes(query->system, used, &query->result->notes));
}

static bool are_private(const ks_wiring *wiring) {
    for (size_t i = 0; i < wiring->queues.count; i++)
        if (wiring->queues.at[i].writer == KS_SEVERAL || wiring->queues.at[i].reader == KS_SEVERAL)
            return false;
    return true;
}

static bool prepare(ks_query *query) {
    ks_budget *budget = &query->budget;
    const ks_wiring *wiring = &query->wiring;
    ksync_queues own = query->system->own_queues;
    bool acts_as_own = true;
    if (!ksync__budget_poll(budget) ||
        !ksync__wire(budget, query->system, query->result->queues, &query->wiring))
        return false;
    query->has_private_queues = are_private(wiring);
    return ksync__acts_as(budget, wiring, KSYNC_QUEUES_MAILBOXES, &query->acts_as_mailboxes) &&
           ksync__acts_as(budget, wiring, KSYNC_QUEUES_PAIRS, &query->acts_as_pairs) &&
           (!ks_has_channels(query->system) ||
            ksync__acts_as(budget, wiring, KSYNC_QUEUES_CHANNELS, &acts_as_own)) &&
           note_queues(query, own == KSYNC_QUEUES_PAIRS       ? query->acts_as_pairs
                              : own == KSYNC_QUEUES_MAILBOXES ? query->acts_as_mailboxes
                                                              : acts_as_own) &&
           ksync__partition(budget, wiring, false, &query->groups);
}

/* A limit is an answer, not a failure. */
static ksync_status answer(ks_query *query, ks_query_body body, const void *argument) {
    ksync_result *result = query->result;
    bool prepared = prepare(query);
    ksync_status status = ks_outcome(&query->budget, prepared && body(query, argument));
    if (ksync__reason_for(status))
        result->reason = ksync__reason_for(status);
    for (size_t kind = 0; status != KSYNC_OK && kind < KS_REPORTED_KINDS; kind++)
        if (result->kinds[kind].verdict == KSYNC_VERDICT_UNKNOWN)
            result->kinds[kind].reason = result->reason;
    result->nodes = query->budget.nodes;
    result->peak_memory = query->budget.peak_memory;
    result->seconds = ksync__host_seconds() - query->budget.start;
    ksync__partition_release(&query->budget, &query->groups);
    ksync__wiring_release(&query->budget, &query->wiring);
    return ksync__reason_for(status) ? KSYNC_OK : status;
}

ksync_status ksync__run_query(const ksync_system *system, const ksync_options *options,
                              ks_query_kind kind, ks_query_body body, const void *argument,
                              ksync_result **result, ksync_error **error) {
    ksync_queues usual = kind == KS_QUERY_VERIFY ? system->own_queues : KSYNC_QUEUES_MAILBOXES;
    ksync_queues queues = options && options->queues ? options->queues : usual;
    ksync_status status = ksync__require_queues(system, queues, error);
    if (status != KSYNC_OK)
        return status;
    ks_query query = {.system = system, .result = calloc(1, sizeof *query.result)};
    if (!query.result)
        return ks_finish(error, KSYNC_ERROR_NO_MEMORY);
    *query.result = (ksync_result){.query = kind,
                                   .has_bad_states = system->bad_states.count > 0,
                                   .queues = queues,
                                   .lower_bound = 1,
                                   .bad_state = KSYNC_NONE};
    ksync__budget_start(&query.budget, options);
    status = ksync__intern_add_all(NULL, &query.result->files, &system->files) &&
                     ksync__warnings_copy(&query.result->warnings, &system->warnings)
                 ? answer(&query, body, argument)
                 : KSYNC_ERROR_NO_MEMORY;
    if (status == KSYNC_OK)
        *result = query.result;
    else
        ksync_result_free(query.result);
    return ks_finish(error, status);
}
