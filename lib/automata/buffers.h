/* The paper's buffer states, and the rule by which a letter changes them. */
#ifndef KS_BUFFERS_H
#define KS_BUFFERS_H

#include "automata/roster.h"

/* C_S and C_R of one mailbox, indexed by KSYNC_ACTION_SEND and KSYNC_ACTION_RECEIVE. */
typedef struct {
    ks_mask side[2];
} ks_buffer;

struct ksync_buffer_state {
    ks_intern processes;
    ks_buffer buffers[KS_MASK_BITS];
};

/* Copies a state, or the empty one for NULL, in the numbering of a roster with all its names. */
void ksync__buffers_load(const ks_roster *roster, const ksync_buffer_state *state,
                         ks_buffer *buffers);

/* `start` is the state at the start of the exchange: only its receives come before a send. */
void ksync__buffers_step(uint32_t count, const ks_buffer *start, ks_buffer *buffers,
                         ks_letter letter);

bool ksync__buffers_good(uint32_t count, const ks_buffer *buffers);

/* Whether this is `goal`, or a good state if that is NULL. */
bool ksync__buffers_meet(uint32_t count, const ks_buffer *buffers, const ks_buffer *goal);

/* Sets only grow, so this tells whether `goal`, or a good state if that is NULL, can still come. */
bool ksync__buffers_within(uint32_t count, const ks_buffer *buffers, const ks_buffer *goal);

void ksync__buffers_write(const ks_roster *roster, const ks_buffer *buffers, ks_text *text);

#endif
