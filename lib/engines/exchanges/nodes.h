/* The nodes found so far. Those with one key form a list in which none subsumes another. */
#ifndef KS_EXCHANGES_NODES_H
#define KS_EXCHANGES_NODES_H

#include "engines/exchanges/config.h"

typedef struct {
    uint32_t key, sets; /* numbers in their tables */
    uint32_t next;      /* with the same key */
    uint32_t parent;
    uint32_t better;     /* a later node that subsumes this one, or KSYNC_NONE */
    uint32_t first_step; /* of the exchange from the parent; it ends where the next node's starts */
} ks_node;

typedef struct {
    bool antichain; /* else only equal nodes subsume each other */
    ks_table keys, sets;
    ks_indices first; /* by key */
    KS_VECTOR(ks_node) all;
    ks_indices steps;
} ks_nodes;

static inline const uint64_t *ks_node_key(const ks_nodes *nodes, uint32_t node) {
    return ks_table_key(&nodes->keys, nodes->all.at[node].key);
}
static inline const uint64_t *ks_node_sets(const ks_nodes *nodes, uint32_t node) {
    return ks_table_key(&nodes->sets, nodes->all.at[node].sets);
}

/* A node that subsumes this key and these sets, or KSYNC_NONE. Threads may call it together. */
uint32_t ksync__nodes_find(const ks_nodes *nodes, const uint64_t *key, const uint64_t *sets);

/* As above, with sets from their table. Adds it if no node subsumes it. KSYNC_NONE on failure. */
uint32_t ksync__nodes_add(ks_budget *budget, ks_nodes *nodes, const uint64_t *key, uint32_t sets,
                          uint32_t parent, const uint32_t *steps, size_t step_count);

/* Appends the exchanges from the first node to `node`. */
bool ksync__nodes_path(const ks_nodes *nodes, uint32_t node, ks_indices *steps);

#endif
