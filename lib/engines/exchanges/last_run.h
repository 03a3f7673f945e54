/* The unmatched sends with which a process gets to where the goal wants it. */
#ifndef KS_EXCHANGES_LAST_RUN_H
#define KS_EXCHANGES_LAST_RUN_H

#include "engines/exchanges/context.h"

typedef struct {
    uint32_t process, start;
    const uint8_t *finish;
    ks_mask writable; /* the mailboxes that it may write to */
    bool must_send;
} ks_last_run;

/* Whether there is such a run. A shortest one is appended to `steps`, unless that is NULL. */
bool ksync__find_last_run(ks_context *context, ks_last_run run, ks_indices *steps);

#endif
