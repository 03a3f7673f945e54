/* Puts the end of an execution into words. */
#ifndef KS_WITNESS_EXPLANATION_H
#define KS_WITNESS_EXPLANATION_H

#include "semantics/replay.h"
#include "witness/subject.h"

/* Of a move that is not silent. */
static inline const char *ks_message_name(const ks_wiring *wiring, uint32_t move) {
    return ks_name(&wiring->system->messages,
                   wiring->labels.at[wiring->moves.at[move].label].message);
}

/* "waits for a from p or b from q", "waits to send c to q, but ...", "has ended", or nothing if it
 * can move. */
void ksync__describe_state(const ks_replay *end, uint32_t process, ks_text *text);

void ksync__name_queue(const ks_replay *end, uint32_t queue, ks_text *text);
void ksync__list_contents(const ks_replay *end, uint32_t queue, ks_text *text);

/* Whether a process, or a queue that is not empty, is part of what is wrong. */
bool ksync__is_at_fault(const ks_replay *end, ks_subject subject, uint32_t process);
bool ksync__is_queue_at_fault(const ks_replay *end, ks_subject subject, uint32_t queue);

void ksync__describe_subject(const ks_replay *end, ks_subject subject, ks_text *text);

#endif
