/* How a trace leaves its actors and their mail. */
#ifndef KS_QUERY_MODEL_ENDINGS_H
#define KS_QUERY_MODEL_ENDINGS_H

#include "query/model/narrator.h"

/* Makes the graph from each actor to the letters that some execution was seen to send to it. */
bool ksync__find_mail(const ks_behaviour *behaviour, ks_graph *mail);

/* The steps must have been told. It may call handlers, and says less if the budget has run out. */
void ksync__tell_endings(ks_trace_teller *n);

#endif
