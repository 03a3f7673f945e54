#include "engines/exchanges/nodes.h"

#include "engines/exchanges/step.h"

static bool is_subset(const uint64_t *smaller, const uint64_t *larger, uint32_t words) {
    for (uint32_t i = 0; i < words; i++)
        if (smaller[i] & ~larger[i])
            return false;
    return true;
}

/* Smaller sets allow more, so a node is dropped if one with its key has a subset of its sets. */
static bool subsumes(const ks_nodes *nodes, const uint64_t *smaller, const uint64_t *larger) {
    return smaller == larger ||
           (is_subset(smaller, larger, nodes->sets.width) &&
            (nodes->antichain || is_subset(larger, smaller, nodes->sets.width)));
}

static uint32_t find_in_list(const ks_nodes *nodes, uint32_t node, const uint64_t *sets) {
    while (node != KSYNC_NONE && !subsumes(nodes, ks_node_sets(nodes, node), sets))
        node = nodes->all.at[node].next;
    return node;
}

uint32_t ksync__nodes_find(const ks_nodes *nodes, const uint64_t *key, const uint64_t *sets) {
    uint32_t found = ksync__table_find(&nodes->keys, key);
    return found == KSYNC_NONE ? found : find_in_list(nodes, nodes->first.at[found], sets);
}

static void unlink_subsumed(ks_nodes *nodes, uint32_t added) {
    for (uint32_t *link = &nodes->all.at[added].next; *link != KSYNC_NONE;) {
        ks_node *other = &nodes->all.at[*link];
        if (subsumes(nodes, ks_node_sets(nodes, added), ks_node_sets(nodes, *link))) {
            other->better = added;
            *link = other->next;
        } else {
            link = &other->next;
        }
    }
}

uint32_t ksync__nodes_add(ks_budget *budget, ks_nodes *nodes, const uint64_t *key, uint32_t sets,
                          uint32_t parent, const uint32_t *steps, size_t step_count) {
    ks_node node = {.key = ksync__table_add(budget, &nodes->keys, key),
                    .sets = sets,
                    .parent = parent,
                    .better = KSYNC_NONE,
                    .first_step = (uint32_t)nodes->steps.count};
    if (node.key == KSYNC_NONE ||
        (node.key == nodes->first.count && !KS_PUSH(budget, &nodes->first, KSYNC_NONE)))
        return KSYNC_NONE;
    node.next = nodes->first.at[node.key];
    uint32_t known = find_in_list(nodes, node.next, ks_table_key(&nodes->sets, sets));
    if (known != KSYNC_NONE)
        return known;
    if (nodes->all.count >= INT32_MAX || nodes->steps.count + step_count >= UINT32_MAX) {
        ksync__budget_stop(budget, KSYNC_ERROR_MEMORY_LIMIT);
        return KSYNC_NONE;
    }
    if (!KS_RESERVE(budget, &nodes->all, nodes->all.count + 1) ||
        !KS_APPEND(budget, &nodes->steps, steps, step_count))
        return KSYNC_NONE;
    uint32_t added = (uint32_t)nodes->all.count++;
    nodes->all.at[added] = node;
    nodes->first.at[node.key] = added;
    unlink_subsumed(nodes, added);
    return added;
}

bool ksync__nodes_path(const ks_nodes *nodes, uint32_t node, ks_indices *steps) {
    size_t start = steps->count;
    for (; node; node = nodes->all.at[node].parent) {
        size_t end =
            node + 1 < nodes->all.count ? nodes->all.at[node + 1].first_step : nodes->steps.count;
        if (!ks_add_step(NULL, steps, KS_STEP_END, 0))
            return false;
        while (end > nodes->all.at[node].first_step)
            if (!KS_PUSH(NULL, steps, nodes->steps.at[--end]))
                return false;
    }
    ksync__reverse(steps, start);
    return true;
}
