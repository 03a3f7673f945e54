/* Whether the roles follow the protocols that they were projected from. */
#ifndef KS_QUERY_PROTOCOL_FOLLOWING_H
#define KS_QUERY_PROTOCOL_FOLLOWING_H

#include "query/query.h"

/* Settles the kind off-protocol and adds its faults; or, unless `as_fault`, only warns of them. */
bool ksync__check_protocols(ks_query *query, bool as_fault);

#endif
