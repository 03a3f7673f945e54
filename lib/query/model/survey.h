/* A result outlives its model, so it keeps what its report says of the model and of the search. */
#ifndef KS_QUERY_MODEL_SURVEY_H
#define KS_QUERY_MODEL_SURVEY_H

#include "actors/findings.h"
#include "query/result.h"

/* Fills all but the examples. A limit may have cut the start of `behaviour` short. */
bool ksync__survey(const ks_behaviour *behaviour, const ks_model_findings *findings,
                   ksync_result *result);

/* The survey's own copy of the name of an actor, a monitor or a property. */
static inline const char *ks_surveyed(const ks_survey *survey, const char *name) {
    return ks_name(&survey->names, ksync__intern_find(&survey->names, ks_slice_of(name)));
}

#endif
