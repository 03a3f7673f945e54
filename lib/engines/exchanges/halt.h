/*
 * In a halt every process has ended, or waits at an empty mailbox. So only those that end may be
 * left with a message, also by the last runs of the others.
 */
#ifndef KS_EXCHANGES_HALT_H
#define KS_EXCHANGES_HALT_H

#include "engines/exchanges/context.h"

/*
 * Whether last runs lead from the node to a halt that the goal wants. They go to `steps`, and the
 * one that hangs, if the goal asks for one, to `hanging`.
 */
bool ksync__test_halt(ks_context *context, const ks_config *node, ks_indices *steps,
                      uint32_t *hanging);

#endif
