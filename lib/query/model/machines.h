/*
 * A model on FIFO queues as a system, so that windows can prove it safe however long the queues
 * grow. Each state gets every letter that its actor can be sent. Whatever the system cannot judge
 * as the model would is an error state, so only its "safe" means anything.
 */
#ifndef KS_QUERY_MODEL_MACHINES_H
#define KS_QUERY_MODEL_MACHINES_H

#include "actors/check.h"

bool ksync__prove_on_machines(ks_behaviour *behaviour, uint64_t effort, ks_proof *proof);

#endif
