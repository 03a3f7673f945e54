/* Which faults at the end of an execution are only the consequence of an error state. */
#ifndef KS_WITNESS_AFTERMATH_H
#define KS_WITNESS_AFTERMATH_H

#include "portfolio/trial.h"
#include "semantics/replay.h"
#include "witness/subject.h"

/* By process, whether an error has touched it; and last, whether one has touched any. */
typedef ks_bytes ks_aftermath;

/* Errors that are still to come are those that `trial` found; it may be NULL. False for lack of
 * memory. */
bool ksync__find_aftermath(const ks_replay *end, const ks_path *moves, const ks_trial *trial,
                           ks_aftermath *touched);

static inline bool ks_is_aftermath(const ks_aftermath *touched, ks_subject subject) {
    return touched->count && subject.kind != KSYNC_FAULT_BAD_STATE &&
           touched->at[subject.process == KSYNC_NONE ? touched->count - 1 : subject.process];
}

#endif
