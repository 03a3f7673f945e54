/*
 * Trials for the faults, one for each group, which come first in their schedule. Most faults are a
 * group's own. For a deadlock every other group must halt too, and for an orphan message, cleanly.
 */
#ifndef KS_QUERY_FAULTS_H
#define KS_QUERY_FAULTS_H

#include "portfolio/schedule.h"
#include "query/result.h"

typedef struct {
    uint32_t kinds;   /* a bit for each that is asked for */
    bool per_process; /* else one of each kind is enough */
    bool seeks_frontier;
    ks_standing halts[KS_FIRST_FAULT_GOAL]; /* of all groups together */
} ks_faults;

static inline bool ks_asks_for(const ks_faults *faults, ksync_fault kind) {
    return faults->kinds >> kind & 1;
}

/* NULL on failure. */
ks_trial *ksync__add_fault_trial(ks_schedule *schedule, const ks_faults *faults, uint32_t group);
bool ksync__add_fault_trials(ks_schedule *schedule, const ks_faults *faults);
void ksync__review_faults(ks_schedule *schedule, void *data); /* a ks_review, for ks_faults */

/* Whether a kind is a fault of the whole system once a group has it. */
bool ksync__counts(const ks_faults *faults, ksync_fault kind);

/* What a kind needs of the other groups; KSYNC_NONE for nothing. */
static inline uint32_t ks_halt_for(ksync_fault kind) {
    return kind == KSYNC_FAULT_DEADLOCK         ? KS_HALT
           : kind == KSYNC_FAULT_ORPHAN_MESSAGE ? KS_CLEAN_HALT
                                                : KSYNC_NONE;
}

ks_kind_outcome ksync__outcome_of(const ks_schedule *schedule, const ks_faults *faults,
                                  ksync_fault kind);

#endif
