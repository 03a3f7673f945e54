/* From the moves that end in a fault or a target to a witness with its story. */
#ifndef KS_WITNESS_WITNESS_H
#define KS_WITNESS_WITNESS_H

#include "chart/msc.h"
#include "engines/question.h"
#include "witness/explanation.h"

typedef struct {
    ksync_msc chart;
    ks_indices states; /* by process, at its end */
} ks_witness;

/* Makes the witnesses of one query. Any number of faults can be described from the last one. */
typedef struct {
    ks_budget *budget;
    const ks_wiring *wiring;
    uint64_t effort; /* spent on turning points */
    ks_path moves;   /* of the last witness */
    ks_replay end;   /* of those */
} ks_narrator;

/*
 * Fills a zeroed witness, which must be released even after a failure. Where the subject allows it,
 * needless moves are dropped. `group` is the one that has the fault, or NULL for a target.
 */
bool ksync__make_witness(ks_narrator *narrator, const ks_question *group, const ks_path *path,
                         ks_subject subject, ks_witness *witness);

void ksync__witness_release(ks_witness *witness);
void ksync__narrator_release(ks_narrator *narrator);

#endif
