/*
 * The step of a witness after which its fault is certain: whatever happens from there, it can still
 * come, and so with fair choices it does. Only a step with an alternative can be that one, and the
 * fault is certain after the last of those. The search on real queues halves the rest, for as long
 * as a small effort lasts.
 */
#ifndef KS_WITNESS_TURNING_POINT_H
#define KS_WITNESS_TURNING_POINT_H

#include "engines/question.h"
#include "network/path.h"

/*
 * Gives KSYNC_NONE if it is certain from the start. `escape` needs no moves. The work is added to
 * `effort`, which all witnesses of a query share.
 */
bool ksync__find_turning_point(ks_budget *budget, const ks_question *group, ks_escape escape,
                               const ks_path *moves, uint64_t *effort, uint32_t *step);

#endif
