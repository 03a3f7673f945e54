/* The greatest length of each queue if none ever fills, as far as a fixed effort finds it. */
#ifndef KS_QUERY_CAPACITY_PEAKS_H
#define KS_QUERY_CAPACITY_PEAKS_H

#include "query/query.h"

/* `places` has each queue's place in the result, or KSYNC_NONE. It adds witnesses of growth. */
bool ksync__find_peaks(ks_query *query, const uint32_t *places);

#endif
