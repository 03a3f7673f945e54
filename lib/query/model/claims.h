/* Puts a fault of a model into words, and marks the steps that it is about. */
#ifndef KS_QUERY_MODEL_CLAIMS_H
#define KS_QUERY_MODEL_CLAIMS_H

#include "query/model/narrator.h"

/* The steps and the endings must have been told. The words are left in the narrator's text. */
void ksync__word_fault(ks_trace_teller *n);

#endif
