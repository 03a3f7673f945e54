/* The primes of one message, apart from those that a process sends to itself and receives. */
#ifndef KS_EXCHANGES_SINGLES_H
#define KS_EXCHANGES_SINGLES_H

#include "engines/exchanges/worker.h"

void ksync__expand_singles(ks_worker *worker);

/* Only the matched messages of `senders`, after runs that write only to `harmless` mailboxes. */
void ksync__expand_singles_of(ks_worker *worker, ks_mask senders, ks_mask harmless);

#endif
