/* One call of a handler. The public functions of a turn add its effects to the behaviour. */
#ifndef KS_ACTORS_TURN_H
#define KS_ACTORS_TURN_H

#include "actors/behaviour.h"

struct ksync_turn {
    ks_behaviour *behaviour;
    ks_stimulus stimulus;
    ks_response response;
    ks_place place;
    uint32_t first_post, first_event; /* of the outcome that is open */
    uint32_t mistake;                 /* a remark that makes it a refusal, or KSYNC_NONE */
};

/* The first two fields must be set. */
bool ksync__take_turn(ksync_turn *turn);

#endif
