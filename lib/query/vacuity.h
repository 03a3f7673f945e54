/* Warns where "safe" says little: a process never leaves its initial state, or nothing is sent. */
#ifndef KS_QUERY_VACUITY_H
#define KS_QUERY_VACUITY_H

#include "query/query.h"

bool ksync__warn_if_vacuous(ks_query *query, const ks_schedule *schedule);

#endif
