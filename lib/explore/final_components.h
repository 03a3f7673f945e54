/*
 * A final component is strongly connected, and no sure edge leaves it. Every execution can go on
 * into one, so what never happens in some final component may never happen again.
 */
#ifndef KS_EXPLORE_FINAL_COMPONENTS_H
#define KS_EXPLORE_FINAL_COMPONENTS_H

#include "explore/search.h"

/*
 * Makes a graph from each final component to its vertices, in their order. `is_excluded` flags the
 * vertices that count as leading elsewhere, which must take in all from the graph's size on. It
 * gets more flags.
 */
bool ksync__find_final_components(ks_budget *budget, const ks_graph *graph, ks_bytes *is_excluded,
                                  ks_graph *members, uint64_t *effort);

/* Those of a search, but for nodes that have no edges, or lack some. `unfinished` may be NULL. */
bool ksync__final_components_of(ks_search *search, const ks_indices *unfinished, ks_graph *members);

/* Whether a search that is complete has a cycle. */
bool ksync__has_loop(const ks_search *search, bool *has_loop);

#endif
