#include "query/methods.h"

#include "exchanges/engine.h"
#include "queues/engine.h"
#include "support/options.h"
#include "windows/engine.h"

const ks_engine *ksync__engine_for(ks_method method) {
    switch (method) {
    case KS_METHOD_PLAIN:
        return ksync__queues_engine(KS_PLAIN_SEARCH);
    case KS_METHOD_REDUCED:
        return ksync__queues_engine(KS_REDUCED_SEARCH);
    case KS_METHOD_WIDENING:
        return ksync__windows_engine(KS_WIDENING);
    case KS_METHOD_FOLDED_RUNS:
        return ksync__windows_engine(KS_FOLDED_RUNS);
    case KS_METHOD_NEIGHBOURHOODS:
        return ksync__windows_engine(KS_NEIGHBOURHOODS);
    case KS_METHOD_BOUNDED:
        return ksync__queues_engine(KS_BOUNDED_SEARCH);
    case KS_METHOD_CAPPED:
        return ksync__queues_engine(KS_CAPPED_SEARCH);
    case KS_METHOD_SAMPLING:
        return ksync__queues_engine(KS_SAMPLING);
    default:
        return ksync__exchanges_engine();
    }
}

/* Most questions are settled by the first few methods, so the others wait some rounds. A cycle of
 * conflicts can lie very deep, so there sampling counts for more. */
uint32_t ksync__method_weight(ks_method method, const ks_question *question, uint32_t round) {
    static const struct {
        uint32_t weight, first_round;
    } shares[KS_METHOD_COUNT] = {
        [KS_METHOD_EXCHANGES] = {1, 2},   [KS_METHOD_PLAIN] = {1, 0},
        [KS_METHOD_REDUCED] = {4, 0},     [KS_METHOD_WIDENING] = {1, 0},
        [KS_METHOD_FOLDED_RUNS] = {3, 0}, [KS_METHOD_NEIGHBOURHOODS] = {2, 1},
        [KS_METHOD_BOUNDED] = {1, 1},     [KS_METHOD_CAPPED] = {2, 1},
        [KS_METHOD_SAMPLING] = {1, 3}};
    if (method == KS_METHOD_SAMPLING && question->kind == KS_ASK_DEGREE &&
        round >= shares[method].first_round)
        return shares[KS_METHOD_REDUCED].weight;
    return round < shares[method].first_round ? 0 : shares[method].weight;
}

bool ksync__method_suits(ks_method method, const ks_query *query, const ks_question *question) {
    if (query->budget.options->disabled_methods >> method & 1)
        return false;
    if (method == KS_METHOD_EXCHANGES)
        return query->acts_as_mailboxes && ks_member_count(question) <= KS_LARGEST_EXCHANGE_GROUP;
    if (question->kind == KS_ASK_WORD)
        return false;
    if (method == KS_METHOD_CAPPED)
        return question->kind == KS_ASK_DEGREE && query->has_private_queues;
    return question->kind != KS_ASK_DEGREE || method == KS_METHOD_PLAIN ||
           method == KS_METHOD_REDUCED || method == KS_METHOD_SAMPLING;
}
