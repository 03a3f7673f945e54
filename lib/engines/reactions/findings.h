/* The goals that a node shows, and the executions that lead there. */
#ifndef KS_REACTIONS_FINDINGS_H
#define KS_REACTIONS_FINDINGS_H

#include "engines/engine.h"
#include "engines/reactions/search.h"

typedef struct {
    const ks_task *task;
    const ks_reaction_search *search;
    ks_walker walker; /* with a log */
    ks_bytes sighted; /* by goal */
    bool has_seen_error;
    ks_indices goals, states, heads;
} ks_findings;

bool ksync__findings_start(const ks_task *task, const ks_reaction_search *search,
                           ks_findings *findings);
void ksync__findings_release(ks_budget *budget, ks_findings *findings);

/* Reports what the node shows by itself. */
bool ksync__inspect_node(ks_findings *findings, uint32_t node);

/* Reports what waits there for ever. `is_active` tells by cell which will move or be read. */
bool ksync__inspect_ending(ks_findings *findings, uint32_t node, const uint8_t *is_active);

#endif
