#include "engines/exchanges/expand.h"

#include "engines/exchanges/goal_test.h"
#include "engines/exchanges/primes.h"
#include "engines/exchanges/reductions/stubborn_sets.h"
#include "engines/exchanges/simplify.h"
#include "engines/exchanges/singles.h"

/* False if nothing can be found from the node. */
static bool load_node(ks_worker *worker, uint32_t index) {
    const ks_nodes *nodes = &worker->search->nodes;
    ks_config *node = &worker->node;
    worker->index = index;
    worker->sets = nodes->all.at[index].sets;
    worker->ignored = 0;
    ksync__unpack_config(worker->context.group, worker->search->layout, ks_node_key(nodes, index),
                         ks_node_sets(nodes, index), node);
    ksync__runs_start_node(&worker->runs);
    if (node->open || ks_has_head(node)) {
        ksync__find_live_channels(&worker->peer_cache, node, &worker->live);
        return true;
    }
    ks_mask shut = node->shut;
    bool has_future = ksync__simplify(worker, node, &worker->live);
    if (node->shut != shut)
        worker->sets = KSYNC_NONE;
    return has_future;
}

void ksync__expand(ks_worker *worker, uint32_t node, ks_mask required) {
    if (!load_node(worker, node) || ksync__test_goal(worker))
        return;
    ks_stubborn_set set;
    if (!ksync__choose_stubborn_set(&worker->runs, &worker->peer_cache, required, &set)) {
        ksync__expand_singles(worker);
        ksync__expand_primes(worker);
        return;
    }
    ks_successors *successors = &worker->successors;
    size_t arc_count = successors->arcs.count;
    worker->ignored = set.ignored;
    ksync__expand_singles_of(worker, set.senders, set.harmless);
    if (worker->ignored)
        (void)KS_PUSH(worker->context.budget, &successors->partials,
                      (ks_partial){node, worker->ignored});
    else
        successors->arcs.count = arc_count;
}
