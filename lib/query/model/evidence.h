/* From the findings of a search to the faults and the examples of a result. */
#ifndef KS_QUERY_MODEL_EVIDENCE_H
#define KS_QUERY_MODEL_EVIDENCE_H

#include "actors/findings.h"
#include "query/result.h"

/* The result must have its survey. `origin` may be NULL. False for lack of memory. */
bool ksync__add_evidence(ks_behaviour *behaviour, const ksync_system *origin,
                         const ks_model_findings *findings, ksync_result *result);

#endif
