/* Executions of the roles on the queues of the query, which may be mailboxes or have capacities. */
#ifndef KS_PROTOCOL_EXECUTIONS_H
#define KS_PROTOCOL_EXECUTIONS_H

#include "protocol/check.h"

/* Makes these events the witness, if they are possible in this order and off the protocol. */
bool ksync__try_acts(ks_protocol_check *check, const ks_acts *acts);

/* Drops from the witness what it does not need. */
void ksync__shorten_witness(ks_protocol_check *check);

#endif
