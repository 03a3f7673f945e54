/*
 * Stubborn sets may go round in a final component for ever and ignore a process that could move;
 * that one's set is then expanded too. Once none is ignored, the component tells who never moves
 * again, and which queues are never read.
 */
#ifndef KS_QUEUES_FINAL_COMPONENTS_H
#define KS_QUEUES_FINAL_COMPONENTS_H

#include "engines/queues/findings.h"

/* Sets `extended` if a process was ignored. */
bool ksync__examine_final_components(ks_queue_search *search, bool *extended);

#endif
