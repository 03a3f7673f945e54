/* Puts the end of an execution into words. */
#ifndef KS_WITNESS_EXPLANATION_H
#define KS_WITNESS_EXPLANATION_H

#include "query/query.h"
#include "witness/subject.h"

/* The configuration that an execution ends in. */
typedef struct {
    const ks_wiring *wiring;
    const ksync_msc *chart;
    const uint32_t *states;
    ks_graph left;    /* from each queue to the sends that are still in it */
    ks_indices heads; /* by queue: the label of the first of those, or KSYNC_NONE */
    ks_indices picks; /* by process: the send that it has decided on, or KSYNC_NONE */
} ks_ending_place;

/* The moves that a process has left. */
static inline ks_span ks_options_of(const ks_ending_place *end, uint32_t process) {
    uint32_t pick = end->picks.at[process];
    return pick == KSYNC_NONE ? ks_wired_moves(end->wiring, process, end->states[process])
                              : (ks_span){pick, pick + 1};
}

/* Whether a move has all that it needs, and for a send the room that was promised. */
bool ksync__is_sure(const ks_ending_place *end, uint32_t move);

/* The first send of a process that has sends and no sure move, or else KSYNC_NONE. */
uint32_t ksync__blocked_send(const ks_ending_place *end, uint32_t process);

/* "waits for a from p or b from q", "waits to send c to q, but ...", "has ended", or nothing if it
 * can move. */
void ksync__describe_state(const ks_ending_place *end, uint32_t process, ks_text *text);

void ksync__name_queue(const ks_ending_place *end, uint32_t queue, ks_text *text);
void ksync__list_contents(const ks_ending_place *end, uint32_t queue, ks_text *text);

/* Whether a process, or a queue that is not empty, is part of what is wrong. */
bool ksync__is_at_fault(const ks_ending_place *end, ks_subject subject, uint32_t process);
bool ksync__is_queue_at_fault(const ks_ending_place *end, ks_subject subject, uint32_t queue);

void ksync__describe_subject(const ks_ending_place *end, ks_subject subject, ks_text *text);

#endif
