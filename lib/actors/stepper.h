/* The steps of a whole configuration. Each thread has its own stepper. */
#ifndef KS_ACTORS_STEPPER_H
#define KS_ACTORS_STEPPER_H

#include "actors/properties.h"

typedef struct {
    ks_locals *locals;
    ksync_world world;
    uint32_t actors;
    KS_VECTOR(ks_span) enabled;
    bool is_eager; /* those are only one actor's */
} ks_actor_stepper;

/* How a step went. */
typedef struct {
    uint32_t failure; /* an effect, or KSYNC_NONE; then there is no next node */
    ks_span notices;
    bool is_cut;   /* a queue has passed its limit */
    bool unblocks; /* it has made a letter spent that may have held up another actor's queue */
} ks_stride;

bool ksync__actor_stepper_start(ks_actor_stepper *stepper, ks_locals *locals,
                                ks_properties *properties);

/* Fills `enabled`. */
bool ksync__enable_steps(ks_actor_stepper *stepper, const uint32_t *node);

bool ksync__take_step(ks_actor_stepper *stepper, const uint32_t *node, uint32_t step,
                      uint32_t *next, ks_stride *stride);

static inline size_t ks_node_size(const ks_actor_stepper *stepper) {
    return (stepper->actors + 1) * sizeof(uint32_t);
}

static inline const ks_actor_step *ks_step_at(const ks_actor_stepper *stepper, uint32_t step) {
    return &stepper->locals->steps.at[step];
}

#define KS_EACH_ENABLED(step, stepper)                                                             \
    for (const ks_span *step##_span = (stepper)->enabled.at;                                       \
         step##_span < KS_END(&(stepper)->enabled); step##_span++)                                 \
        KS_EACH (step, *step##_span)

#endif
