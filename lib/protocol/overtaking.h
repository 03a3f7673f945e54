/*
 * Receive validity. A role waits for several senders, and the run has a message from one of them.
 * Can another's message be first in its queue, without the role having moved?
 *
 * The search follows the run with the set of roles that are held up: at first the role itself, and
 * then whoever is to hear from one that is.
 */
#ifndef KS_PROTOCOL_OVERTAKING_H
#define KS_PROTOCOL_OVERTAKING_H

#include "protocol/knowledge.h"

/* For the state at hand, which only receives. Adds an execution in which `sender` overtakes, if
 * any. */
bool ksync__find_overtaking(const ks_knowledge *k, uint32_t sender, ks_acts *acts);

#endif
