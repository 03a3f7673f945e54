/* Whether the roles follow the protocols that they were projected from. */
#ifndef KS_PROTOCOL_FOLLOWING_H
#define KS_PROTOCOL_FOLLOWING_H

#include "query/query.h"

/* Settles the kind off-protocol and adds its faults. */
bool ksync__check_protocols(ks_query *query);

#endif
