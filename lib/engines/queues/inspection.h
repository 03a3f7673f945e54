/* The goals that a single node shows. */
#ifndef KS_QUEUES_INSPECTION_H
#define KS_QUEUES_INSPECTION_H

#include "engines/queues/stepper.h"

typedef struct {
    ks_indices goals; /* the result */
    bool is_last;     /* nothing that follows the node matters */
    ks_matcher matcher;
} ks_inspector;

/*
 * Lists the goals of the node that the stepper stands at. Where queues are cut, a target with a
 * condition is listed for its states alone.
 */
bool ksync__inspect(const ks_stepper *stepper, ks_inspector *inspector);

/* Whether the fault of an escape is among those of a configuration. */
bool ksync__has_fault_to_escape(const ks_escape *escape, const ks_configuration *c,
                                const ks_indices *faults);

/* Whether a goal that is listed is really met. */
bool ksync__is_exact(const ks_rules *rules, uint32_t goal);

#endif
