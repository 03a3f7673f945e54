#ifndef KS_WITNESS_SUBJECT_H
#define KS_WITNESS_SUBJECT_H

#include "model/resolve.h"

/* In place of a kind of fault: the loop of the execution fills a queue. */
#define KS_GROWTH (-1)

/* What an execution is to show: a fault of a process, or a target. */
typedef struct {
    ksync_fault kind;                 /* KSYNC_FAULT_BAD_STATE for any target */
    uint32_t process;                 /* or KSYNC_NONE */
    const ks_resolved_target *target; /* or NULL */
    uint32_t line;                    /* of a bad state, and 0 for another target */
    uint32_t queue;                   /* that grows */
    const char *description;          /* if it is given, and else NULL */
} ks_subject;

#endif
