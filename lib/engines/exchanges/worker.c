#include "engines/exchanges/worker.h"

void ksync__worker_start(ks_worker *worker, ks_shared_search *search, const ks_context *context) {
    worker->search = search;
    worker->context = *context;
    worker->peer_cache.context = worker->heads.context = &worker->context;
    worker->runs = (ks_runs){&worker->context, &worker->heads, &worker->node, &worker->live,
                             .starts.width = 1};
    worker->prefixes =
        (ks_prefixes){&worker->context, &worker->runs, search->layout, .mid_starts.width = 1};
    worker->successors.fresh.width = search->layout.key_words + 1;
    worker->successors.fresh_sets.width = search->layout.set_words;
}
