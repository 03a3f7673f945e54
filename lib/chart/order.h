/*
 * What must precede what in a chart. Each function adds arcs between events, from the later to the
 * earlier, and only enough of them for their paths to give the whole relation. With that direction
 * ksync__graph_components() lists earlier things first and keeps the chart's order where it can.
 */
#ifndef KS_ORDER_H
#define KS_ORDER_H

#include "chart/msc.h"
#include "support/graph.h"

/* Each event follows the one before it on its process. */
bool ksync__order_processes(ks_budget *budget, const ksync_msc *msc, ks_arcs *arcs);

/*
 * Adds to that: each receive follows its send, and each mailbox gets its matched messages in the
 * order of their receives, then its unmatched ones. `head`, unless it is KSYNC_NONE, is an
 * unmatched send that must come before the others to its mailbox.
 */
bool ksync__order_mailboxes(ks_budget *budget, const ksync_msc *msc, uint32_t head,
                            ks_graph *graph);

/* Lists the events as an execution on mailboxes or pairs if `*causal`, else a cycle of them. */
bool ksync__linearize(const ksync_msc *msc, ksync_queues queues, uint32_t head, bool *causal,
                      ks_indices *events);

/* Fills `needed`, by event: whether it is marked, or one that is depends on it. */
bool ksync__mark_causal_past(const ksync_msc *msc, ks_bytes *needed);

#endif
