/* From an execution of a network back to one of the system, with the messages that it named. */
#ifndef KS_ENGINES_UNMERGING_H
#define KS_ENGINES_UNMERGING_H

#include "engines/engine.h"
#include "network/network.h"

/* Replaces each step's move of the network by one of the wiring. */
bool ksync__unfold(const ks_task *task, ks_path *path);

/* Unfolds a path that belongs to no budget and gives it to the answer. KSYNC_NONE on failure. */
uint32_t ksync__keep_unfolded(const ks_task *task, ks_path *path);

#endif
