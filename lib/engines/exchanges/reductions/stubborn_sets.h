/*
 * A set of processes such that every continuation can be made to start with one of their
 * matched messages, or leaves them all alone. The node then needs no other successor.
 */
#ifndef KS_EXCHANGES_REDUCTIONS_STUBBORN_SETS_H
#define KS_EXCHANGES_REDUCTIONS_STUBBORN_SETS_H

#include "engines/exchanges/reductions/lazy_sends.h"

typedef struct {
    ks_mask senders;  /* those in the set */
    ks_mask ignored;  /* those outside it */
    ks_mask harmless; /* mailboxes to which an unmatched send is as good as a silent move */
} ks_stubborn_set;

/* Finds a smallest set, or one that covers `required` if that is not 0. False if there is none. */
bool ksync__choose_stubborn_set(ks_runs *runs, ks_peer_cache *cache, ks_mask required,
                                ks_stubborn_set *set);

#endif
