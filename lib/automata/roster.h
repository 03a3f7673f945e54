/* Up to 64 process names, sorted, so that sets of them are masks and print in one canonical way. */
#ifndef KS_ROSTER_H
#define KS_ROSTER_H

#include "chart/exchange.h"
#include "support/bits.h"
#include "support/text.h"

typedef struct {
    uint32_t count;
    const char *names[KS_MASK_BITS]; /* borrowed */
} ks_roster;

/* False if there would be too many. It renumbers the names that are there already. */
bool ksync__roster_add(ks_roster *roster, const ks_intern *names);

/* KSYNC_NONE if the name is missing. */
uint32_t ksync__roster_find(const ks_roster *roster, const char *name);

/* A letter of a word whose processes are all on the roster, numbered by it. */
ks_letter ksync__roster_letter(const ks_roster *roster, const ksync_exchange *word,
                               size_t position);

/* Writes {a,b}. */
void ksync__roster_write(const ks_roster *roster, ks_mask set, ks_text *text);

static inline bool ks_is_side(ksync_action side) {
    return side == KSYNC_ACTION_SEND || side == KSYNC_ACTION_RECEIVE;
}

#endif
