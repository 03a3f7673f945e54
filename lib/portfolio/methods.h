/* What each method is for, and its weight when the effort is shared out. */
#ifndef KS_PORTFOLIO_METHODS_H
#define KS_PORTFOLIO_METHODS_H

#include "engines/engine.h"

/* The columns of the weights. */
typedef enum {
    KS_USUAL,
    KS_LOOKS_SET_TO_END,
    KS_BEFORE_EXCHANGES, /* at first, where they lead but are very many */
    KS_BESIDE_EXCHANGES, /* where they lead */
    KS_SITUATIONS
} ks_situation;

const ks_engine *ksync__engine_for(ks_method method);
bool ksync__method_suits(ks_method method, const ks_question *question,
                         const ksync_options *options);
uint32_t ksync__weight_of(ks_method method, ks_situation situation);

/* What a method counts as having spent before it starts. */
uint64_t ksync__entry_cost(ks_method method, const ks_question *question);

/* Runs one method for a while, and adds what that took to `effort`. It may hit a limit alone. */
bool ksync__run_alone(ks_budget *budget, const ks_question *question, ks_method method,
                      uint64_t allowance, ks_answer *answer, uint64_t *effort);

#endif
