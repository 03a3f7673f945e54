/* The ways to use an engine, and which of them suit a question. */
#ifndef KS_PORTFOLIO_METHODS_H
#define KS_PORTFOLIO_METHODS_H

#include "engines/engine.h"
#include "query/query.h"

/* In the order of their turns. The tests switch them off by these bits. */
typedef enum {
    KS_METHOD_EXCHANGES,
    KS_METHOD_PLAIN,
    KS_METHOD_REDUCED,
    KS_METHOD_WIDENING,
    KS_METHOD_FOLDED_RUNS,
    KS_METHOD_NEIGHBOURHOODS,
    KS_METHOD_BOUNDED,
    KS_METHOD_CAPPED,
    KS_METHOD_REACTIONS,
    KS_METHOD_ORDER,
    KS_METHOD_SINGLE_RUN,
    KS_METHOD_SAMPLING,
    KS_METHOD_COUNT
} ks_method;

const ks_engine *ksync__engine_for(ks_method method);
int ksync__way_of(ks_method method);

/* How many times the usual turn a method gets in a round, which counts from 0. */
uint32_t ksync__method_weight(ks_method method, const ks_question *question, uint32_t round);

/* With thousands of processes a single expansion is vast, so a method saves up for its first. */
uint64_t ksync__entry_cost(ks_method method, const ks_question *question);

bool ksync__method_suits(ks_method method, const ks_query *query, const ks_question *question);

#endif
