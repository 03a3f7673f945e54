/* Tries all executions of the roles, shortest first. It ends only if there are finitely many. */
#ifndef KS_PROTOCOL_SEARCH_H
#define KS_PROTOCOL_SEARCH_H

#include "protocol/check.h"

/* True if it has found a witness, or has tried them all. */
bool ksync__search_off_protocol(ks_protocol_check *check);

#endif
