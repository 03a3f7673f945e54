#include "portfolio/methods.h"

#include "engines/exchanges/engine.h"
#include "engines/queues/engine.h"
#include "engines/reactions/engine.h"
#include "engines/windows/engine.h"
#include "network/network.h"
#include "support/options.h"

/* Most questions are settled by the first few methods, so the others wait some rounds. */
static const struct {
    const ks_engine *(*engine)(void);
    int way;
    uint32_t weight, first_round;
    uint32_t
        bulk; /* of its nodes, in eighths of a unit for each part, if it expands all processes */
} METHODS[KS_METHOD_COUNT] = {
    [KS_METHOD_EXCHANGES] = {ksync__exchanges_engine, 0, 1, 2},
    [KS_METHOD_PLAIN] = {ksync__queues_engine, KS_PLAIN_SEARCH, 1, 0, 1},
    [KS_METHOD_REDUCED] = {ksync__queues_engine, KS_REDUCED_SEARCH, 4, 0},
    [KS_METHOD_WIDENING] = {ksync__windows_engine, KS_WIDENING, 1, 0, 8},
    [KS_METHOD_FOLDED_RUNS] = {ksync__windows_engine, KS_FOLDED_RUNS, 4, 0, 32},
    [KS_METHOD_NEIGHBOURHOODS] = {ksync__windows_engine, KS_NEIGHBOURHOODS, 2, 1},
    [KS_METHOD_BOUNDED] = {ksync__queues_engine, KS_BOUNDED_SEARCH, 1, 1, 1},
    [KS_METHOD_CAPPED] = {ksync__queues_engine, KS_CAPPED_SEARCH, 2, 1, 1},
    [KS_METHOD_REACTIONS] = {ksync__reactions_engine, 0, 1, 5},
    [KS_METHOD_ORDER] = {ksync__windows_engine, KS_ORDER, 1, 3, 8},
    [KS_METHOD_SINGLE_RUN] = {ksync__single_run_engine, 0, 8, 1},
    [KS_METHOD_SAMPLING] = {ksync__sampling_engine, 0, 1, 3},
};

const ks_engine *ksync__engine_for(ks_method method) {
    return METHODS[method].engine();
}

int ksync__way_of(ks_method method) {
    return METHODS[method].way;
}

/* A cycle of conflicts can lie very deep, so there sampling counts for more. */
uint32_t ksync__method_weight(ks_method method, const ks_question *question, uint32_t round) {
    bool digs = method == KS_METHOD_SAMPLING && question->kind == KS_ASK_DEGREE;
    return round < METHODS[method].first_round ? 0
                                               : METHODS[digs ? KS_METHOD_REDUCED : method].weight;
}

uint64_t ksync__entry_cost(ks_method method, const ks_question *question) {
    if (!METHODS[method].bulk)
        return 0;
    uint64_t processes = question->network->processes.count;
    return processes * (processes + question->network->queues.count) * METHODS[method].bulk / 8;
}

bool ksync__method_suits(ks_method method, const ks_query *query, const ks_question *question) {
    if (query->budget.options->disabled_methods >> method & 1)
        return false;
    if (method == KS_METHOD_EXCHANGES)
        return query->acts_as_mailboxes && query->has_short_states && !question->seeks_frontier &&
               !ks_minds_capacities(question) && question->kind != KS_ASK_PEAKS &&
               ks_member_count(question) <= KS_LARGEST_EXCHANGE_GROUP;
    if (method == KS_METHOD_REACTIONS || method == KS_METHOD_SINGLE_RUN)
        return question->kind == KS_ASK_FAULTS;
    if (question->kind == KS_ASK_WORD)
        return false;
    if (question->kind == KS_ASK_PEAKS)
        return method != KS_METHOD_FOLDED_RUNS && method != KS_METHOD_ORDER &&
               method != KS_METHOD_BOUNDED && method != KS_METHOD_CAPPED;
    if (method == KS_METHOD_CAPPED)
        return question->kind == KS_ASK_DEGREE && query->has_private_queues;
    return question->kind != KS_ASK_DEGREE || method == KS_METHOD_PLAIN ||
           method == KS_METHOD_REDUCED || method == KS_METHOD_SAMPLING;
}
