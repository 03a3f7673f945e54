/* The names that a model gives to its values. These add printable text. */
#ifndef KS_ACTORS_NAMING_H
#define KS_ACTORS_NAMING_H

#include "actors/behaviour.h"

void ksync__name_state(const ks_behaviour *behaviour, uint32_t state, ks_text *text);

/* `message` is KSYNC_NONE for the notice that its sender is down. */
void ksync__name_message(const ks_behaviour *behaviour, uint32_t receiver, uint32_t message,
                         ks_text *text);

void ksync__name_event(const ks_behaviour *behaviour, uint32_t actor, uint32_t event,
                       ks_text *text);

#endif
