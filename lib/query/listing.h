/* Lists the faults that were found, the best explanations first, each with a witness. */
#ifndef KS_QUERY_LISTING_H
#define KS_QUERY_LISTING_H

#include "query/faults.h"
#include "query/query.h"

/* False if it was stopped. The faults listed by then are whole. */
bool ksync__list_faults(ks_query *query, ks_schedule *schedule, const ks_faults *faults);

#endif
