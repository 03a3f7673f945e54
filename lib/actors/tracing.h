/* From the deeds of a walk to a trace, in which each send is a step, and receives know theirs. */
#ifndef KS_ACTORS_TRACING_H
#define KS_ACTORS_TRACING_H

#include "actors/walk.h"

/* Walks the deeds again. The loop starts with the deed `first_repeated`, if there is one. */
bool ksync__trace_walk(ks_walk *walk, size_t first_repeated, ks_trace *trace);

#endif
