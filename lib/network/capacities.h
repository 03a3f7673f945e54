/* Gives the queues of a wiring their capacities, and names them as the user does. */
#ifndef KS_NETWORK_CAPACITIES_H
#define KS_NETWORK_CAPACITIES_H

#include "network/wiring.h"

/* "a:b" on pairs, "b" on mailboxes, and "3" on channels. */
void ksync__spell_queue(const ks_wiring *wiring, uint32_t queue, ks_text *text);

static inline bool ks_has_capacities(const ksync_system *system, const ks_capacities *asked) {
    return system->capacities.all.count || asked->all.count;
}

/* Applies the system's rules, and then those asked for. An unknown queue is an invalid argument. */
ksync_status ksync__apply_capacities(ks_budget *budget, ks_wiring *wiring,
                                     const ks_capacities *asked, ksync_error **error);

/* Sets `most_sent`, so that a queue that can hold all that is ever sent counts as endless. */
bool ksync__count_sends(ks_budget *budget, ks_wiring *wiring);

/* Brings the wiring's summary up to date, once capacities have changed. */
void ksync__review_capacities(ks_wiring *wiring);

#endif
