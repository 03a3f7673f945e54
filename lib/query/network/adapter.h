/*
 * The machines of a system as the actors of a model. Sends and silent moves are actions, a message
 * is a label of the wiring, and one that a state cannot take is deferred.
 */
#ifndef KS_QUERY_NETWORK_ADAPTER_H
#define KS_QUERY_NETWORK_ADAPTER_H

#include "model/resolve.h"
#include "network/wiring.h"

typedef struct {
    ks_indices remarks;  /* of its silent moves, each of which is an action */
    ks_components waits; /* of the states that wait */
} ks_adapted_process;

typedef struct {
    ks_budget *budget;
    const ks_wiring *wiring;
    ksync_model *model;
    KS_VECTOR(ks_adapted_process) processes;
    KS_VECTOR(ks_resolved_target) bad_states;
} ks_adapter;

/* The first two fields must be set. Each queue needs one reader, and each bad state must be plain.
 */
bool ksync__adapt(ks_adapter *adapter);
void ksync__adapter_release(ks_adapter *adapter);

#endif
