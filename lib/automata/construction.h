/* Builds the reachable part of an automaton whose states are byte strings. */
#ifndef KS_CONSTRUCTION_H
#define KS_CONSTRUCTION_H

#include "automata/automaton.h"

typedef struct {
    ks_budget *budget;
    ksync_automaton *result;
    ks_intern states;
    ks_indices initial;

    /* About the state being expanded. Either every state gets a label, or none does. */
    ks_words moves;
    bool accepting;
    ks_text label;
} ks_construction;

/* Gives a state its moves. It may also add initial states. `state` is aligned for 64-bit words. */
typedef bool (*ks_expander)(ks_construction *construction, void *data, ks_slice state);

bool ksync__add_initial(ks_construction *construction, const void *state, size_t size);
bool ksync__add_move(ks_construction *construction, uint32_t letter, const void *state,
                     size_t size);

/* Expands every state, if the work before it was `ready`, and releases the construction. */
bool ksync__construct(ks_construction *construction, bool ready, ks_expander expand, void *data);

#endif
