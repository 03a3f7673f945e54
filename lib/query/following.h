/* Whether the roles follow the protocols that they were projected from. */
#ifndef KS_QUERY_FOLLOWING_H
#define KS_QUERY_FOLLOWING_H

#include "query/query.h"

/* Settles the kind off-protocol and adds its faults. */
bool ksync__check_protocols(ks_query *query);

#endif
