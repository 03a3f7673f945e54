#include "search/worker.h"

#include "search/goal.h"
#include "search/halt.h"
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
    uint32_t node = ksync__nodes_find(nodes, packed, sets);
    if (node == KSYNC_NONE)
        return false;
    const uint64_t *found = ks_node_sets(nodes, node);
    if (found != sets && memcmp(found, sets, nodes->sets.width * sizeof *sets) != 0)
        worker->fired |= KS_REDUCE_ANTICHAIN;
    link_to(worker, node);
    return true;
}

/* Fills `packed` with the key and the number of the sets, and looks for it. Also true on
 * failure. */
static bool pack_and_find(ks_worker *worker, const ks_config *next, uint64_t *packed) {
    const ks_search *search = worker->search;
    const ks_table *stored = &search->nodes.sets;
    uint64_t *number = &packed[search->layout.key_words];
    ksync__pack_key(worker->group, search->layout, next, packed);
    if (worker->sets != KSYNC_NONE && ksync__same_sets(next, &worker->node)) {
        *number = worker->sets;
        return is_known(worker, packed, ks_table_key(stored, worker->sets));
    }
    uint64_t sets[KS_MAX_SET_WORDS];
    ksync__pack_sets(worker->group, next, sets);
    if (is_known(worker, packed, sets))
        return true;
    *number = ksync__table_find(stored, sets);
    if (*number == KSYNC_NONE)
        *number = ksync__table_add(worker->budget, &worker->harvest.fresh_sets, sets) | KS_FRESH;
    return *number == KSYNC_NONE;
}

bool ksync__offer(ks_worker *worker, ks_config *next, ks_mask senders, ks_mask receivers) {
    const ks_goal *goal = worker->search->goal;
    ks_harvest *harvest = &worker->harvest;
    ks_liveness live;
    uint64_t packed[KS_MAX_KEY_WORDS + 1];
    ksync__end_exchange(next, senders, receivers);
    if (!ks_may_still_halt(goal, next))
        return false;
    if (goal->kind != KS_GOAL_CYCLE)
        next->received = next->crossed = 0;
    /* With empty rows and no head there is little to merge, so that waits until the expansion. */
    if ((next->open || ks_has_head(next)) && !ksync__simplify(worker, next, &live)) {
        /* Whatever the ignored senders could find would still be there after this step. */
        worker->ignored = 0;
        return false;
    }
    if (pack_and_find(worker, next, packed))
        return false;
    uint32_t fresh = ksync__table_add(worker->budget, &harvest->fresh, packed);
    link_to(worker, fresh | KS_FRESH);
    return fresh == harvest->origins.count &&
           KS_PUSH(worker->budget, &harvest->origins,
                   (ks_origin){worker->index, (uint32_t)harvest->steps.count});
}

/* False if nothing can be found from the node. */
static bool load_node(ks_worker *worker, uint32_t index) {
    const ks_nodes *nodes = &worker->search->nodes;
    ks_config *node = &worker->node;
    worker->index = index;
    worker->sets = nodes->all.at[index].sets;
    worker->ignored = 0;
    ksync__unpack_config(worker->group, worker->search->layout, ks_node_key(nodes, index),
                         ks_node_sets(nodes, index), node);
    ksync__runs_start_node(worker);
    if (node->open || ks_has_head(node)) {
        ksync__find_liveness(worker, node, &worker->live);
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
    if (!ksync__choose_stubborn_set(worker, required, &set)) {
        ksync__expand_singles(worker);
        ksync__expand_primes(worker);
        return;
    }
    ks_harvest *harvest = &worker->harvest;
    size_t arc_count = harvest->arcs.count;
    worker->ignored = set.ignored;
    ksync__expand_singles_of(worker, set.senders, set.harmless);
    if (worker->ignored)
        (void)KS_PUSH(worker->budget, &harvest->partials, (ks_partial){node, worker->ignored});
    else
        harvest->arcs.count = arc_count;
}

void ksync__worker_release(ks_worker *worker) {
    ks_budget *budget = worker->budget;
    ksync__prospects_release(budget, &worker->prospects);
    ksync__runs_release(budget, &worker->runs);
    ksync__rounds_release(budget, &worker->rounds);
    for (size_t i = 0; i < worker->head_tables.count; i++)
        KS_RELEASE(budget, &worker->head_tables.at[i]);
    KS_RELEASE(budget, &worker->head_tables);
    ksync__table_release(budget, &worker->harvest.fresh);
    ksync__table_release(budget, &worker->harvest.fresh_sets);
    KS_RELEASE(budget, &worker->harvest.origins);
    KS_RELEASE(budget, &worker->harvest.steps);
    KS_RELEASE(budget, &worker->harvest.partials);
    KS_RELEASE(budget, &worker->harvest.arcs);
    KS_RELEASE(budget, &worker->goal.steps);
    KS_RELEASE(budget, &worker->prime.steps);
}
