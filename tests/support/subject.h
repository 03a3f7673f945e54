/* A system under test, beside the oracle's copy of it, and queries whose evidence is checked. */
#ifndef SUBJECT_H
#define SUBJECT_H

#include "oracle/oracle.h"
#include "support/testing.h"

typedef struct {
    ksync_system *system;
    plain_system plain;
    const char **messages;
    int message_count;
} subject;

/* Takes over `system`, and reads it back through the public API. */
subject subject_of(ksync_system *system);
void subject_free(subject *s);

const char *name_of_process(const subject *s, int process);
const char *name_of_state(const subject *s, int process, int state);

/* Replays a chart of the subject's names on real mailboxes. The caller frees its events. */
plain_chart replayed(const subject *s, const ksync_msc *witness);

/* Each runs a query, replays and judges its witnesses, and gives the answer. */
int checked_degree(const subject *s, const ksync_options *options);
ksync_verdict checked_bound(const subject *s, uint64_t k, const ksync_options *options);
ksync_verdict checked_word(const subject *s, const plain_chart *word, const ksync_options *options);

/* `states` has ANYONE for a process that may be anywhere. */
ksync_verdict checked_reach(const subject *s, const int *states, const ksync_options *options);

/* Gives the oracle's fault bits. */
int checked_faults(const subject *s, const ksync_options *options, ksync_reason *reason);

/* The word of a chart that lists its sends first. */
ksync_exchange *exchange_of(const subject *s, const plain_chart *word);

#endif
