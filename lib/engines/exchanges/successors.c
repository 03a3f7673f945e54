#include "engines/exchanges/successors.h"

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

static void link_to(ks_worker *worker, uint32_t successor) {
    if (worker->ignored)
        (void)ks_add_arc(worker->context.budget, &worker->successors.arcs, worker->index,
                         successor);
}

static bool is_known(ks_worker *worker, const uint64_t *packed, const uint64_t *sets) {
    const ks_nodes *nodes = &worker->search->nodes;
    uint32_t node = ksync__nodes_find(nodes, packed, sets);
    if (node == KSYNC_NONE)
        return false;
    const uint64_t *found = ks_node_sets(nodes, node);
    if (found != sets && memcmp(found, sets, nodes->sets.width * sizeof *sets) != 0)
        worker->context.fired |= KS_REDUCE_ANTICHAIN;
    link_to(worker, node);
    return true;
}

/* Fills `packed` with the key and the number of the sets, and looks for it. True on failure. */
static bool pack_and_find(ks_worker *worker, const ks_config *next, uint64_t *packed) {
    const ks_shared_search *search = worker->search;
    const ks_table *stored = &search->nodes.sets;
    uint64_t *number = &packed[search->layout.key_words];
    ksync__pack_key(worker->context.group, search->layout, next, packed);
    if (worker->sets != KSYNC_NONE && ksync__same_sets(next, &worker->node)) {
        *number = worker->sets;
        return is_known(worker, packed, ks_table_key(stored, worker->sets));
    }
    uint64_t sets[KS_MAX_SET_WORDS];
    ksync__pack_sets(worker->context.group, next, sets);
    if (is_known(worker, packed, sets))
        return true;
    *number = ksync__table_find(stored, sets);
    if (*number == KSYNC_NONE)
        *number = ksync__table_add(worker->context.budget, &worker->successors.fresh_sets, sets) |
                  KS_FRESH;
    return *number == KSYNC_NONE;
}

bool ksync__offer(ks_worker *worker, ks_config *next, ks_mask senders, ks_mask receivers) {
    const ks_goal *goal = worker->context.goal;
    ks_successors *successors = &worker->successors;
    ks_live_channels live;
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
    uint32_t fresh = ksync__table_add(worker->context.budget, &successors->fresh, packed);
    link_to(worker, fresh | KS_FRESH);
    return fresh == successors->origins.count &&
           KS_PUSH(worker->context.budget, &successors->origins,
                   (ks_origin){worker->index, (uint32_t)successors->steps.count});
}
