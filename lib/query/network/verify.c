#include "query/network/verify.h"

#include "network/capacities.h"
#include "query/model/verify.h"
#include "query/network/adapter.h"
#include "query/query.h"

static ksync_status check_request(const ksync_system *system, const ksync_options *options,
                                  ksync_error **error) {
    if (ks_has_capacities(system, ks_capacities_in(options)))
        return ks_refuse_network(options, "a search with capacities", error);
    if (system->needs_fifo || ksync__first_with(system, KS_FRONTIER) != KSYNC_NONE) {
        ksync_status status = ks_refuse_network(
            options, "a system that was unfolded for reliable FIFO queues", error);
        ksync__extend_error(error, "; verify its actors as a model instead");
        return status;
    }
    for (const ks_bad_state *bad = system->bad_states.at; bad < KS_END(&system->bad_states);
         bad++) {
        if (ks_is_plain(bad))
            continue;
        ksync_status status = ks_refuse_network(options, "a bad state with a condition", error);
        ksync__place_error(error, NULL, bad->line, 0);
        return status;
    }
    ksync_status status = ksync__check_excused(system, options, error);
    return status == KSYNC_OK && options->queues
               ? ksync__require_queues(system, options->queues, error)
               : status;
}

/* Actors have pairs or mailboxes. Channels must act as one of those, unless order is no matter. */
static bool choose_queues(ks_budget *budget, const ks_wiring *wiring, ksync_queues *queues,
                          ksync_error **error) {
    const ksync_options *options = budget->options;
    bool as_pairs = options->network & (KSYNC_NETWORK_UNORDERED | KSYNC_NETWORK_DUPLICATING);
    bool as_mailboxes = false;
    *queues = wiring->kind;
    if (wiring->kind != KSYNC_QUEUES_CHANNELS)
        return true;
    for (const ks_wired_queue *queue = wiring->queues.at; queue < KS_END(&wiring->queues);
         queue++) {
        if (queue->reader != KS_SEVERAL)
            continue;
        ksync_status status = ks_refuse_network(options, "a channel with several readers", error);
        ksync__extend_error(error, ", and channel %u is one", queue->channel);
        return ks_give_up(budget, status);
    }
    if (!as_pairs && (!ksync__acts_as(budget, wiring, KSYNC_QUEUES_PAIRS, &as_pairs) ||
                      !ksync__acts_as(budget, wiring, KSYNC_QUEUES_MAILBOXES, &as_mailboxes)))
        return false;
    *queues = as_pairs ? KSYNC_QUEUES_PAIRS : KSYNC_QUEUES_MAILBOXES;
    return as_pairs || as_mailboxes ||
           ks_give_up(budget, ks_refuse_network(
                                  options, "channels that are neither pairs nor mailboxes", error));
}

static ksync_status note_protocol(ksync_result **result) {
    static const char note[] = "on a network, it is not checked that roles follow their protocol";
    if (ksync__intern_add(NULL, &(*result)->notes, ks_slice_of(note)) != KSYNC_NONE)
        return KSYNC_OK;
    ksync_result_free(*result);
    *result = NULL;
    return KSYNC_ERROR_NO_MEMORY;
}

/* The limits are the search's. What comes before it is no larger than the system. */
ksync_status ksync__verify_on_network(const ksync_system *system, const ksync_options *options,
                                      ksync_result **result, ksync_error **error) {
    ksync_status status = check_request(system, options, error);
    if (status != KSYNC_OK)
        return ks_finish(error, status);
    ksync_options asked = *options;
    asked.fairness = KSYNC_FAIRNESS_CHOICES;
    asked.unfold_limit = UINT64_MAX;
    ks_budget budget;
    const ksync_options unlimited = {.threads = 1, .network = options->network};
    ksync__budget_start(&budget, &unlimited);
    ks_wiring wiring = {0};
    ks_adapter adapter = {&budget, &wiring};
    bool ok = ksync__wire(&budget, system, options->queues ? options->queues : system->own_queues,
                          &wiring) &&
              choose_queues(&budget, &wiring, &asked.queues, error) && ksync__adapt(&adapter);
    status = ok ? ksync__verify_model(adapter.model, system, &asked, result, error)
                : ks_outcome(&budget, false);
    if (status == KSYNC_OK && options->checks_protocol && system->protocols.count)
        status = note_protocol(result);
    ksync__adapter_release(&adapter);
    ksync__budget_end(&budget);
    return ks_finish(error, status);
}
