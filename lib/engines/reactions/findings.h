/* One search over reactions: the goals that its nodes show, and the executions that lead there. */
#ifndef KS_REACTIONS_FINDINGS_H
#define KS_REACTIONS_FINDINGS_H

#include "engines/engine.h"
#include "engines/reactions/walker.h"
#include "explore/search.h"

typedef struct {
    const ks_task *task;
    const ks_reaction_rules *rules;
    ks_search search;
    ks_bytes sighted; /* by goal */
    bool has_seen_error;
    ks_indices goals, states, heads;
} ks_findings;

/* That of the calling thread. */
static inline ks_walker *ks_own_walker(const ks_findings *findings) {
    return findings->search.workers.at[0];
}

/* Reports what a node shows. In a final component, `is_active` tells by cell which will move or be
 * read; else it is NULL. */
bool ksync__inspect_node(ks_findings *findings, uint32_t node, const uint8_t *is_active);

#endif
