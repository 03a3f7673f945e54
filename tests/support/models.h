/* Systems of any size, for the tests of limits and threads. */
#ifndef MODELS_H
#define MODELS_H

#include "support/testing.h"

/* `rings` rings apart. In each, `size` peers send right and then receive: the degree is `size`. */
ksync_system *ring_model(int size, int rings);

/* Two peers each send `size` messages and then receive as many, for ever: degree 2 * `size`. */
ksync_system *burst_model(int size);

/* Each peer sends to all and then hears from all, for ever. Its inner searches are vast. */
ksync_system *all_to_all_model(int size);

/* A boss asks all voters and takes their answers in any order: 2^`size` nodes, and degree 1. */
ksync_system *poll_model(int size);

/* The boss of a poll idles between votes, then calls each voter in turn. Nothing reduces that. */
ksync_system *roll_call_model(int size);

/*
 * Up to 26 actors mix what they hear into their states, and pass it on for ever. It is safe, and
 * every order matters. `handler` is gossip(), or calls it. `size` must outlast the model.
 */
ksync_model *gossip_model(const uint32_t *size, ksync_handler handler);
ksync_status gossip(void *size, uint32_t self, const void *state, uint64_t state_size,
                    ksync_cause cause, uint32_t source, const void *message, uint64_t message_size,
                    ksync_turn *turn);

#endif
