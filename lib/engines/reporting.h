/* How an engine that runs on a network tells the answer what it has seen. */
#ifndef KS_ENGINES_REPORTING_H
#define KS_ENGINES_REPORTING_H

#include "engines/engine.h"

/* Replaces each step's move of the network by one of the wiring, with the message that it named. */
bool ksync__restore_path(const ks_task *task, ks_path *path);

/* Restores a path, and gives it to the answer. KSYNC_NONE on failure. */
uint32_t ksync__report_path(const ks_task *task, ks_path *path);

/* Tells which processes never move, given by process whether any execution may move it. */
bool ksync__report_idle(const ks_task *task, const uint8_t *may_move);

#endif
