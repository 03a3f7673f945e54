/* Executions of the roles on the queues of the query, which may be mailboxes or have capacities. */
#ifndef KS_PROTOCOL_EXECUTIONS_H
#define KS_PROTOCOL_EXECUTIONS_H

#include "protocol/inquest.h"

/* The labels in all queues, by queue and oldest first; and who is in the middle of a rendezvous. */
typedef struct {
    ks_indices labels;
    uint32_t handing;
} ks_mail;

/* `mail->labels` must have room for one more. False if the queues do not allow the move. */
bool ksync__post(const ks_wiring *wiring, ks_mail *mail, uint32_t move);

/* Makes these events the witness, if they are possible in this order and off the protocol. */
bool ksync__try_acts(ks_inquest *inquest, const ks_acts *acts);

/* Drops from the witness what it does not need. */
void ksync__shorten_witness(ks_inquest *inquest);

#endif
