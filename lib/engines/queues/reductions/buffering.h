/*
 * Two ways to do without sends beyond the promised room.
 *
 * Eager handover. If the only reader waits for nothing but this queue, and can take the message,
 * then a buffered message would be its next receive anyway. So it is only handed over. The same
 * holds for a collector that takes all.
 *
 * Lazy buffering. A send is put off while its sender could do nothing after it. Once the sender
 * could, it is made; and once the reader gets that far, it is a sure move.
 *
 *     client:  !request -> ?reply        the request need not be buffered before a reply can come
 *
 * A sender that may rest is never put off. So where a send stays put off, its sender is stuck,
 * which may hide other faults, and the search starts again without this at the first fault.
 */
#ifndef KS_QUEUES_REDUCTIONS_BUFFERING_H
#define KS_QUEUES_REDUCTIONS_BUFFERING_H

#include "engines/queues/configuration.h"

/* Both are for a send on a full queue. */
bool ksync__is_next_receive(const ks_configuration *c, const ks_net_move *send);
bool ksync__is_needless_yet(const ks_configuration *c, const ks_net_move *send);

#endif
