#include "engines/exchanges/simplify.h"

#include "engines/exchanges/reductions/hopeless_nodes.h"
#include "engines/exchanges/reductions/shut_mailboxes.h"

bool ksync__simplify(ks_worker *worker, ks_config *config, ks_live_channels *live) {
    ks_context *context = &worker->context;
    ksync__find_live_channels(&worker->peer_cache, config, live);
    ks_traffic traffic = ksync__find_traffic(context, config, live);
    if (ks_reduces(context, KS_REDUCE_HOPELESS_NODES) &&
        !ksync__has_future(&worker->heads, config, &traffic)) {
        context->fired |= KS_REDUCE_HOPELESS_NODES;
        return false;
    }
    if (ksync__starves(&worker->search->supply, context->group, config, config->state,
                       config->state, context->goal->pinned)) {
        context->fired |= KS_REDUCE_SUPPLY;
        return false;
    }
    if (ks_reduces(context, KS_REDUCE_SHUT_MAILBOXES))
        ksync__shut_mailboxes(context, config, &traffic);
    return true;
}
