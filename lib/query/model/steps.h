/* The steps of a trace, with the events of their chart and what they announce. */
#ifndef KS_QUERY_MODEL_STEPS_H
#define KS_QUERY_MODEL_STEPS_H

#include "query/model/narrator.h"

void ksync__tell_steps(ks_trace_teller *n);

/* Adds "m from p". */
void ksync__name_letter(ks_trace_teller *n, uint32_t letter);

#endif
