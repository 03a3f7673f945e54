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

void ksync__worker_release(ks_worker *worker) {
    ks_budget *budget = worker->context.budget;
    ksync__peer_cache_release(budget, &worker->peer_cache);
    ksync__runs_release(budget, &worker->runs);
    ksync__prefixes_release(budget, &worker->prefixes);
    ksync__heads_release(budget, &worker->heads);
    KS_RELEASE(budget, &worker->successors.unfinished);
    ksync__table_release(budget, &worker->successors.fresh);
    ksync__table_release(budget, &worker->successors.fresh_sets);
    KS_RELEASE(budget, &worker->successors.origins);
    KS_RELEASE_INDICES(budget, &worker->successors.steps, &worker->goal.steps,
                       &worker->prime.steps);
    KS_RELEASE(budget, &worker->successors.partials);
    KS_RELEASE(budget, &worker->successors.arcs);
}
