/* From paths of the search to mailbox executions. */
#ifndef KS_WITNESS_H
#define KS_WITNESS_H

#include "chart/msc.h"
#include "search/group.h"
#include "search/step.h"

typedef struct {
    ks_label label;
    ks_step_kind kind;
    uint8_t marks;
} ks_scripted;

/* The paths of one group or more, by name, so that they outlive the system. */
typedef struct {
    ks_vocabulary names;
    KS_VECTOR(ks_scripted) steps;
} ks_script;

bool ksync__script_add(ks_script *script, const ks_group *group, const ks_indices *path);

/* Counts the messages that have all of `marks`. */
uint64_t ksync__script_count(const ks_script *script, uint8_t marks);

/*
 * Fills an empty chart, in an order that mailboxes allow, with the repeatable steps taken `repeats`
 * times. A head that is never received is marked as offending.
 */
bool ksync__script_chart(const ks_script *script, uint64_t repeats, ksync_msc *msc);

void ksync__script_release(ks_script *script);

/* Marks the last event of each process of the system for which `chosen` is not 0. */
bool ksync__mark_last_events(ksync_msc *msc, const ks_bytes *chosen);

/* Drops the events that the marked ones do not depend on. */
bool ksync__shorten(ksync_msc *msc);

#endif
