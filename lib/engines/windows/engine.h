/* The window abstraction and its game, for queues that must grow. It runs on a network. */
#ifndef KS_WINDOWS_ENGINE_H
#define KS_WINDOWS_ENGINE_H

#include "engines/engine.h"

typedef enum {
    KS_WIDENING,       /* width 1, 2, 3 and so on */
    KS_FOLDED_RUNS,    /* with repeats: for senders that retransmit */
    KS_NEIGHBOURHOODS, /* around one process at a time: for many processes that are loosely knit */
    KS_ORDER,          /* with the order of messages for windows: for sequence numbers */
} ks_window_plan;

const ks_engine *ksync__windows_engine(void);

#endif
