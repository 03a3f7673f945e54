/* Adds moves on numbered channels to a draft, with what they mean under mailboxes. */
#ifndef KS_MODEL_CHANNELS_H
#define KS_MODEL_CHANNELS_H

#include "model/draft.h"

/* A transition that has its channel and its message on that, but no peer yet. */
typedef struct {
    uint32_t process, column;
    ks_transition transition;
} ks_channel_use;
typedef KS_VECTOR(ks_channel_use) ks_channel_uses;

/*
 * Adds the transitions, a process for each channel that nobody reads, the notes, and the obstacle
 * of a channel with two readers. A failure is placed at the use that caused it.
 */
ksync_status ksync__connect_channels(ksync_system *draft, const ks_channel_uses *uses,
                                     ksync_error **error);

bool ksync__draft_lossy(ksync_system *draft, uint32_t channel, uint32_t line, uint32_t column);

#endif
