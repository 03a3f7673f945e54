/*
 * The nodes that the initial one leads to without a long queue. Each is one real configuration. If
 * no path from it meets its obligation, then no execution does.
 */
#ifndef KS_WINDOWS_REAL_NODES_H
#define KS_WINDOWS_REAL_NODES_H

#include "engines/engine.h"
#include "engines/windows/game.h"

typedef struct {
    ks_indices order; /* breadth first */
    ks_arcs came_by;  /* by node: from the node before to the edge */
} ks_real_nodes;

bool ksync__find_real_nodes(const ks_abstraction *abstraction, ks_real_nodes *real);

/* Finds the goal if the obligation is hopeless in a real node. The scope must be the whole network.
 */
bool ksync__look_for_real_fault(const ks_task *task, ks_game *game, const ks_real_nodes *real,
                                ks_obligation obligation, uint32_t goal);

#endif
