#include "automata/automaton.h"

ksync_status ksync_automaton_accepts(const ksync_automaton *automaton, const ksync_exchange *word,
                                     ksync_bool *accepts) {
    KS_REQUIRE(automaton && word && accepts);
    ks_indices states = {0};
    ks_indices next = {0};
    bool ok = ksync__states_with(NULL, automaton, KS_INITIAL, &states);
    for (size_t i = 0; ok && i < word->letters.count; i++) {
        ok = ksync__follow_letter(NULL, automaton, &states, ksync__find_letter(automaton, word, i),
                                  &next);
        ks_swap_indices(&states, &next);
    }
    if (ok)
        *accepts = false;
    for (size_t i = 0; ok && i < states.count; i++)
        *accepts |= ks_has_flag(automaton, states.at[i], KS_ACCEPTING);
    KS_FREE_INDICES(&states, &next);
    return ks_outcome(NULL, ok);
}
