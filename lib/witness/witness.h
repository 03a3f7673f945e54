/* From the moves that end in a fault or a target to a witness with its story. */
#ifndef KS_WITNESS_WITNESS_H
#define KS_WITNESS_WITNESS_H

#include "engines/question.h"
#include "witness/explanation.h"

/* One witness, and its end, from which any number of faults can be described. */
typedef struct {
    uint32_t witness; /* in the result */
    ks_ending_place end;
} ks_shown;

/* Adds the witness to the result. Where the subject allows it, needless moves are dropped first.
 * `group` is the one that has the fault, or NULL for a target. */
bool ksync__show(ks_query *query, const ks_question *group, ks_path *moves, ks_subject subject,
                 ks_shown *shown);

/* Adds a fault that the last witness shows. */
bool ksync__add_fault(ks_query *query, const ks_shown *shown, ks_subject subject, bool implied);

void ksync__shown_release(ks_shown *shown);

#endif
