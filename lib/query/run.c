#include "query/run.h"

#include <stdlib.h>

#include "engines/features.h"
#include "engines/reductions.h"
#include "network/capacities.h"
#include "query/frontier.h"
#include "support/host.h"

/* Other kinds of queues are mentioned only if the system would not behave alike on them. */
static bool note_queues(ks_query *query, bool acts_as_own) {
    static const char *const kinds[] = {[KSYNC_QUEUES_MAILBOXES] = "one mailbox per process",
                                        [KSYNC_QUEUES_PAIRS] = "one queue per pair of processes",
                                        [KSYNC_QUEUES_CHANNELS] = "the model's own channels"};
    ksync_queues used = query->wiring.kind;
    ksync_queues other = !acts_as_own                       ? query->system->own_queues
                         : !ks_has_mailboxes(query->system) ? used
                         : !query->wiring.acts_as_mailboxes ? KSYNC_QUEUES_MAILBOXES
                         : !query->acts_as_pairs            ? KSYNC_QUEUES_PAIRS
                                                            : used;
    if (!acts_as_own && !query->budget.options->queues)
        query->result->queues_of_verify = other;
    if (other == used)
        return KS_ADD_NOTE(query, "analysed with %s", kinds[used]);
    return KS_ADD_NOTE(query, "analysed with %s; with %s the answer can differ", kinds[used],
                       kinds[other]);
}

static bool mind_capacities(ks_query *query, ksync_error **error) {
    ks_query_kind kind = query->result->query;
    const ks_capacities *asked = ks_capacities_in(query->budget.options);
    if (!ks_has_capacities(query->system, asked))
        return true;
    if (kind != KS_QUERY_VERIFY && kind != KS_QUERY_TARGET && kind != KS_QUERY_BAD_STATES &&
        kind != KS_QUERY_FRONTIER)
        return KS_ADD_NOTE(query, "the capacities that were given are ignored: %s",
                           kind == KS_QUERY_CAPACITY
                               ? "this finds the ones that are needed"
                               : "this answer is about queues that never fill");
    ksync_status status = ksync__apply_capacities(&query->budget, &query->wiring, asked, error);
    bool ok = status == KSYNC_OK || ks_give_up(&query->budget, status);
    for (uint32_t i = 0; ok && i < query->wiring.queues.count; i++) {
        const ks_wired_queue *queue = &query->wiring.queues.at[i];
        ok = queue->promised == KSYNC_UNBOUNDED ||
             ksync__list_queue(
                 query, i, (ks_queue_size){0, queue->promised, queue->greatest != queue->promised});
        query->result->has_endless_queues |= queue->promised == KSYNC_UNBOUNDED;
    }
    return ok;
}

static bool note_excused(ks_query *query) {
    ks_query_kind kind = query->result->query;
    bool ok = true;
    if (kind != KS_QUERY_VERIFY && kind != KS_QUERY_SAFETY && kind != KS_QUERY_CAPACITY)
        return true;
    for (const ks_excused *at = query->budget.options->excused; ok && at; at = at->next) {
        ks_survey *survey = &query->result->survey;
        uint32_t name = ksync__intern_add(NULL, &survey->names, ks_slice_of(at->name));
        ok = ks_got_memory(&query->budget,
                           name != KSYNC_NONE &&
                               KS_PUSH(NULL, &survey->excused, ks_name(&survey->names, name))) &&
             KS_ADD_NOTE(query, "mail to %s may stay unread", at->name);
    }
    return ok;
}

/* A smaller crowd is left apart, so that a fault can name the queue of each member. */
static uint64_t least_saved_by_crowd(const ks_query *query) {
    static const uint64_t many_moves = 1 << 16;
    const ksync_options *options = query->budget.options;
    uint32_t features =
        KS_FAULTS | (ks_has_channels(query->system) ? KS_CONDITIONS : 0) |
        (ks_has_capacities(query->system, ks_capacities_in(options)) ? KS_CAPACITIES : 0);
    if (options->queue_limit && query->result->queues == KSYNC_QUEUES_PAIRS)
        return 0; /* the limit is on each member's queue */
    bool is_allowed = query->result->query == KS_QUERY_VERIFY && !query->result->checks_protocol &&
                      ksync__reductions_for(features, options) & KS_REDUCE_CROWDS;
    return !is_allowed ? 0 : options->is_impatient ? 1 : many_moves;
}

static bool prepare(ks_query *query, ksync_error **error) {
    ks_budget *budget = &query->budget;
    const ks_wiring *wiring = &query->wiring;
    ksync_queues own = query->system->own_queues;
    bool acts_as_own = true;
    if (!note_excused(query) || !ksync__budget_poll(budget) ||
        !ksync__wire_for_query(budget, query->system, query->result->queues,
                               least_saved_by_crowd(query), &query->wiring))
        return false;
    ks_report_fired(budget->options, wiring->has_crowds ? KS_REDUCE_CROWDS : 0);
    return ksync__acts_as(budget, wiring, KSYNC_QUEUES_MAILBOXES,
                          &query->wiring.acts_as_mailboxes) &&
           ksync__acts_as(budget, wiring, KSYNC_QUEUES_PAIRS, &query->acts_as_pairs) &&
           (!ks_has_channels(query->system) ||
            ksync__acts_as(budget, wiring, KSYNC_QUEUES_CHANNELS, &acts_as_own)) &&
           note_queues(query, own == KSYNC_QUEUES_PAIRS       ? query->acts_as_pairs
                              : own == KSYNC_QUEUES_MAILBOXES ? query->wiring.acts_as_mailboxes
                                                              : acts_as_own) &&
           mind_capacities(query, error) && ksync__partition(budget, wiring, false, &query->groups);
}

/* A limit is an answer, not a failure. */
static ksync_status answer(ks_query *query, ks_query_body body, const void *argument,
                           ksync_error **error) {
    ksync_result *result = query->result;
    bool prepared = prepare(query, error) &&
                    (result->query == KS_QUERY_FRONTIER || ksync__mind_frontier(query));
    ksync_status status = ks_outcome(
        &query->budget, prepared && (ksync__could_mislead(query) || body(query, argument)));
    if (result->is_incomplete)
        ksync__withdraw_proofs(result);
    if (!ksync__copy_notes(query->system, result->queues, &result->notes))
        status = KSYNC_ERROR_NO_MEMORY;
    if (ks_reason_for(status))
        result->reason = ks_reason_for(status);
    for (size_t kind = 0; status != KSYNC_OK && kind < KS_REPORTED_KINDS; kind++)
        if (result->kinds[kind].verdict == KSYNC_VERDICT_UNKNOWN &&
            (ks_seeks(result, (ksync_fault)kind) ||
             (!result->allows_unread && kind < KSYNC_FAULT_OFF_PROTOCOL)))
            result->kinds[kind].reason = result->reason;
    result->nodes = query->budget.nodes;
    result->peak_memory = query->budget.peak_memory;
    result->seconds = ksync__host_seconds() - query->budget.start;
    ksync__narrator_release(&query->narrator);
    return ks_reason_for(status) ? KSYNC_OK : status;
}

ksync_status ksync__run_query(const ksync_system *system, const ksync_options *options,
                              ks_query_kind kind, ks_query_body body, const void *argument,
                              ksync_result **result, ksync_error **error) {
    ksync_queues usual =
        kind == KS_QUERY_VERIFY || kind == KS_QUERY_CAPACITY || kind == KS_QUERY_FRONTIER
            ? system->own_queues
        : kind == KS_QUERY_TARGET || kind == KS_QUERY_BAD_STATES ? ks_usual_queues(system)
                                                                 : KSYNC_QUEUES_MAILBOXES;
    if (options && options->network)
        return ks_refuse_network(options, "a query other than verify", error);
    ksync_queues queues = options && options->queues ? options->queues : usual;
    ksync_status status = ksync__require_queues(system, queues, error);
    if (status == KSYNC_OK && options)
        status = ksync__check_excused(system, options, error);
    if (status != KSYNC_OK)
        return status;
    ks_query query = {.system = system, .result = calloc(1, sizeof *query.result)};
    if (!query.result)
        return ks_finish(error, KSYNC_ERROR_NO_MEMORY);
    *query.result = (ksync_result){.query = kind,
                                   .has_bad_states = system->bad_states.count > 0,
                                   .queues = queues,
                                   .allows_unread = options && options->allows_unread,
                                   .checks_protocol = options && options->checks_protocol &&
                                                      system->protocols.count,
                                   .ignored = system->ignored,
                                   .peak = KSYNC_NONE,
                                   .lower_bound = 1,
                                   .bad_state = KSYNC_NONE};
    query.narrator = (ks_narrator){&query.budget, &query.wiring};
    ksync__budget_start(&query.budget, options);
    status =
        ksync__intern_add_all(NULL, &query.result->files, &system->files) &&
                ksync__intern_add_all(NULL, &query.result->protocols, &system->protocol_names) &&
                ksync__warnings_copy(&query.result->warnings, &system->warnings)
            ? answer(&query, body, argument, error)
            : KSYNC_ERROR_NO_MEMORY;
    ksync__budget_end(&query.budget);
    if (status == KSYNC_OK)
        *result = query.result;
    else
        ksync_result_free(query.result);
    return ks_finish(error, status);
}
