/*
 * Finds a stretch of an execution that can be repeated for ever while queues grow (Jéron and Jard,
 * 1993). It ends in the states that it starts in. With u held at its start, s sent and t taken
 * along it, each queue needs |s| >= |t|, and either t empty or u s s s ... equal to t t t ...
 */
#ifndef KS_SEMANTICS_PUMPING_H
#define KS_SEMANTICS_PUMPING_H

#include "network/path.h"
#include "network/wiring.h"

typedef struct {
    ks_span steps;
    ks_indices growing; /* queues, sorted */
} ks_pump;

/* Says whether a pump is the one that is looked for. */
typedef bool (*ks_pump_test)(void *data, const ks_pump *pump);

/* Tries short stretches first, until `effort` is spent. `pump->steps` is empty if none passes. */
bool ksync__find_pump(ks_budget *budget, const ks_wiring *wiring, const ks_path *path,
                      ks_pump_test test, void *data, uint64_t *effort, ks_pump *pump);

/* Marks the steps of a pump as repeatable. */
void ksync__mark_pump(ks_path *path, ks_span steps);

#endif
