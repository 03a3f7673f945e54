/*
 * Lazy buffering. A send beyond the promised room is put off while its sender could do nothing
 * after it. Once the sender could, it is made; and once the reader gets that far, it is a sure
 * move.
 *
 *     client:  !request -> ?reply        the request need not be buffered before a reply can come
 *
 * Where it stays put off, a fault remains, but perhaps of another kind. So the search starts again
 * without this at the first fault.
 */
#ifndef KS_QUEUES_REDUCTIONS_LAZY_BUFFERING_H
#define KS_QUEUES_REDUCTIONS_LAZY_BUFFERING_H

#include "queues/configuration.h"

/* For a send on a full queue. */
bool ksync__is_needless_yet(const ks_configuration *c, const ks_net_move *send);

#endif
