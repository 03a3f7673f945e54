#include "search/worker.h"

#include "search/goal.h"
#include "search/primes.h"
#include "search/simplify.h"
#include "search/singles.h"
#include "search/stubborn.h"

static void link_to(ks_worker *worker, uint32_t successor) {
    if (worker->ignored)
        (void)ks_add_arc(worker->budget, &worker->harvest.arcs, worker->index, successor);
}

static bool is_known(ks_worker *worker, const uint64_t *packed, const uint64_t *sets) {
    const ks_nodes *nodes = &worker->search->nodes;
    uint32_t node = ks_nodes_find(nodes, packed, sets);
    if (node == KSYNC_NONE)
        return false;
    const uint64_t *found = ks_node_sets(nodes, node);
    if (found != sets && memcmp(found, sets, nodes->sets.width * sizeof *sets) != 0)
        worker->fired |= KS_REDUCE_ANTICHAIN;
    link_to(worker, node);
    return true;
}

/* Packs a configuration that has the sets of the worker's node, and looks for it. */
static bool is_known_neighbour(ks_worker *worker, const ks_config *next, uint64_t *packed) {
    const ks_search *search = worker->search;
    ks_pack_key(worker->group, search->layout, next, packed);
    packed[search->layout.key_words] = search->nodes.all.at[worker->index].sets;
    uint32_t fresh = ks_table_find(&worker->harvest.fresh, packed);
    if (fresh != KSYNC_NONE)
        link_to(worker, fresh | KS_FRESH);
    return fresh != KSYNC_NONE ||
           is_known(worker, packed, ks_node_sets(&search->nodes, worker->index));
}

/* The same for any other configuration. Also true on failure. */
static bool is_known_stranger(ks_worker *worker, const ks_config *next, uint64_t *packed) {
    const ks_search *search = worker->search;
    uint64_t sets[KS_MAX_SET_WORDS];
    ks_pack_key(worker->group, search->layout, next, packed);
    ks_pack_sets(worker->group, next, sets);
    if (is_known(worker, packed, sets))
        return true;
    uint32_t number = ks_table_find(&search->nodes.sets, sets);
    if (number == KSYNC_NONE)
        number = ks_table_add(worker->budget, &worker->harvest.fresh_sets, sets) | KS_FRESH;
    packed[search->layout.key_words] = number;
    return number == KSYNC_NONE;
}

bool ks_offer(ks_worker *worker, ks_config *next, ks_mask senders, ks_mask receivers) {
    const ks_goal *goal = worker->search->goal;
    ks_harvest *harvest = &worker->harvest;
    uint64_t packed[KS_MAX_KEY_WORDS + 1];
    ks_end_exchange(next, senders, receivers);
    next->leftover &= goal->needs_leftover;
    if (goal->kind != KS_GOAL_CYCLE)
        next->received = next->crossed = 0;
    /* Most steps change only states and lead to a known node. Those are spared the simplification.
     */
    if (ks_same_sets(next, &worker->node) && is_known_neighbour(worker, next, packed))
        return false;
    if (!ks_simplify(worker, next)) {
        /* Whatever the ignored senders could find would still be there after this step. */
        worker->ignored = 0;
        return false;
    }
    if (ks_same_sets(next, &worker->node) ? is_known_neighbour(worker, next, packed)
                                          : is_known_stranger(worker, next, packed))
        return false;
    uint32_t fresh = ks_table_add(worker->budget, &harvest->fresh, packed);
    link_to(worker, fresh | KS_FRESH);
    return fresh == harvest->origins.count &&
           KS_PUSH(worker->budget, &harvest->origins,
                   (ks_origin){worker->index, (uint32_t)harvest->steps.count});
}

void ks_expand(ks_worker *worker, uint32_t node, ks_mask required) {
    const ks_search *search = worker->search;
    worker->index = node;
    worker->ignored = 0;
    ks_unpack_config(worker->group, search->layout, ks_node_key(&search->nodes, node),
                     ks_node_sets(&search->nodes, node), &worker->node);
    ks_find_liveness(worker, &worker->node, &worker->live);
    ks_runs_start_node(worker);
    if (ks_test_goal(worker))
        return;

    ks_stubborn_set set;
    if (!ks_choose_stubborn_set(worker, required, &set)) {
        ks_expand_singles(worker);
        ks_expand_primes(worker);
        return;
    }
    ks_harvest *harvest = &worker->harvest;
    size_t arc_count = harvest->arcs.count;
    worker->ignored = set.ignored;
    ks_expand_singles_of(worker, set.senders, set.harmless);
    if (worker->ignored)
        (void)KS_PUSH(worker->budget, &harvest->partials, (ks_partial){node, worker->ignored});
    else
        harvest->arcs.count = arc_count;
}

void ks_worker_release(ks_worker *worker) {
    ks_budget *budget = worker->budget;
    ks_prospects_release(budget, &worker->prospects);
    ks_runs_release(budget, &worker->runs);
    ks_rounds_release(budget, &worker->rounds);
    for (size_t i = 0; i < worker->head_tables.count; i++)
        KS_RELEASE(budget, &worker->head_tables.at[i]);
    KS_RELEASE(budget, &worker->head_tables);
    ks_table_release(budget, &worker->harvest.fresh);
    ks_table_release(budget, &worker->harvest.fresh_sets);
    KS_RELEASE(budget, &worker->harvest.origins);
    KS_RELEASE(budget, &worker->harvest.steps);
    KS_RELEASE(budget, &worker->harvest.partials);
    KS_RELEASE(budget, &worker->harvest.arcs);
    KS_RELEASE(budget, &worker->goal.steps);
    KS_RELEASE(budget, &worker->prime.steps);
}
