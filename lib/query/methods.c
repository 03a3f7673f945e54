#include "query/methods.h"

#include "exchanges/engine.h"
#include "support/options.h"

const ks_engine *ksync__engine_for(ks_method method) {
    (void)method;
    return ksync__exchanges_engine();
}

bool ksync__method_suits(ks_method method, const ks_query *query, const ks_question *question) {
    if (query->budget.options->disabled_methods >> method & 1)
        return false;
    return query->acts_as_mailboxes && ks_member_count(question) <= KS_LARGEST_EXCHANGE_GROUP;
}
