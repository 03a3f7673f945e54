/* The ways to use an engine, and which of them suit a question. */
#ifndef KS_QUERY_METHODS_H
#define KS_QUERY_METHODS_H

#include "model/engine.h"
#include "query/query.h"

/* In the order of their turns. The tests switch them off by these bits. */
typedef enum {
    KS_METHOD_EXCHANGES,
    KS_METHOD_COUNT
} ks_method;

const ks_engine *ksync__engine_for(ks_method method);
bool ksync__method_suits(ks_method method, const ks_query *query, const ks_question *question);

#endif
