/* The messages that a process can still get, as far as the other machines show. */
#ifndef KS_WITNESS_COMING_H
#define KS_WITNESS_COMING_H

#include "semantics/replay.h"

/* For an unfolded process that only receives. It makes a set of pairs of a message and its sender.
 */
bool ksync__list_coming(const ks_replay *end, uint32_t process, ks_words *coming);

/* Whether a receive takes one of those. */
bool ksync__can_come(const ks_words *coming, const ks_transition *receive);

#endif
