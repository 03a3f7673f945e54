/*
 * A server that takes `*?a` in N states, from N clients, would have N * N moves. But it cannot tell
 * those clients apart if it names none of them, and they send it nothing else. They are a crowd,
 * which is wired as one sender.
 */
#ifndef KS_NETWORK_CROWDS_H
#define KS_NETWORK_CROWDS_H

#include "network/senders.h"

/*
 * Finds the crowds that save at least so many moves. In `senders`, each gives way to one
 * KSYNC_NONE. `members` gets a pair of the sender and the receiver for each member.
 */
bool ksync__find_crowds(ks_budget *budget, const ksync_system *system, uint64_t least_saved,
                        ks_senders *senders, ks_table *members);

#endif
