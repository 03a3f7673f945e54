/*
 * A final component is strongly connected, and no edge leaves it. Stubborn sets may go round in it
 * for ever and ignore a process that could move; that one's set is then expanded too. Once none is
 * ignored, the component tells the truth: a process that waits and never moves in it is stuck, and
 * a queue that holds something and is never read in it has an unread message.
 * Under capacities, components are those of the sure edges.
 */
#ifndef KS_QUEUES_FINAL_COMPONENTS_H
#define KS_QUEUES_FINAL_COMPONENTS_H

#include "engines/queues/findings.h"

/* Sets `extended` if a process was ignored. */
bool ksync__examine_final_components(ks_queue_graph *graph, bool *extended);

#endif
