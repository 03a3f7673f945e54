#include "automata/operations.h"

static bool add_copy(ks_budget *budget, const ksync_automaton *source, ksync_automaton *result) {
    uint32_t offset = ks_states(result);
    ks_indices letters = {0};
    ks_words moves = {0};
    bool ok = ksync__add_letters(result, &source->alphabet, &letters);
    for (uint32_t state = 0; ok && state < ks_states(source); state++) {
        KS_EACH (t, ks_arcs_of(&source->graph, state)) {
            uint32_t letter = letters.at[source->letters.at[t]];
            ok = ok && KS_PUSH(budget, &moves, ks_pair(letter, offset + source->graph.to.at[t]));
        }
        ok = ok && ksync__add_state(budget, result, source->flags.at[state], &moves);
    }
    KS_FREE(&letters);
    KS_FREE(&moves);
    return ok;
}

bool ksync__unite(ks_budget *budget, const void *operands, ksync_automaton *result) {
    const ks_operands *both = operands;
    return add_copy(budget, both->first, result) && add_copy(budget, both->second, result);
}

ksync_status ksync_automaton_union(const ksync_automaton *first, const ksync_automaton *second,
                                   const ksync_options *options, ksync_automaton **result) {
    ks_operands both = {first, second};
    return ksync__make_automaton(options, ksync__unite, first && second ? &both : NULL, result);
}
