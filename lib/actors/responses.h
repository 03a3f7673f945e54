/* Handlers are asked once for each stimulus, but for spot checks that they answer alike. */
#ifndef KS_ACTORS_RESPONSES_H
#define KS_ACTORS_RESPONSES_H

#include "actors/behaviour.h"

/* The first call for a stimulus can move the behaviour's tables. */
bool ksync__respond(ks_behaviour *behaviour, ks_stimulus stimulus, ks_response *response);

#endif
