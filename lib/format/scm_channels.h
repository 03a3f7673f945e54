/* Turns the numbered channels of an scm file into one mailbox per process. */
#ifndef KS_SCM_CHANNELS_H
#define KS_SCM_CHANNELS_H

#include "format/readers.h"

/* A transition whose peer is not known yet. */
typedef struct {
    uint32_t process, channel;
    ks_transition transition;
    ks_token place, message;
} ks_channel_use;
typedef KS_VECTOR(ks_channel_use) ks_channel_uses;

/* Adds the transitions, a process for each channel that nobody reads, and the notes. */
void ksync__connect_channels(ks_scanner *scanner, ksync_system *draft, const ks_channel_uses *uses);

#endif
