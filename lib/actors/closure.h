/*
 * Waits that nothing can end, however long the queues grow. From one configuration, it gives each
 * actor every letter that could still come, in any order and any number of times. That covers all
 * sure continuations, so what does not happen here never does.
 */
#ifndef KS_ACTORS_CLOSURE_H
#define KS_ACTORS_CLOSURE_H

#include "actors/judging.h"

/* Adds a lead for each party that waits for ever, and each letter that is never read. */
bool ksync__judge_by_closure(const ks_locals *locals, const uint32_t *node, ks_leads *leads);

#endif
