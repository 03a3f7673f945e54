/* A row only forbids matched messages, so a mailbox that can get none loses its row. */
#ifndef KS_EXCHANGES_REDUCTIONS_SHUT_MAILBOXES_H
#define KS_EXCHANGES_REDUCTIONS_SHUT_MAILBOXES_H

#include "engines/exchanges/reductions/live_channels.h"

void ksync__shut_mailboxes(ks_context *context, ks_config *config, const ks_traffic *traffic);

#endif
