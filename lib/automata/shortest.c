/* Emptiness and the shortest word, by a breadth-first search from the initial states. */
#include "automata/operations.h"

static bool spell_path(const ksync_automaton *automaton, const ks_reached *reached, uint32_t state,
                       ksync_exchange **word) {
    ks_indices letters = {0};
    bool ok = true;
    for (; ok && !ks_has_flag(automaton, state, KS_INITIAL); state = reached->parent.at[state]) {
        uint32_t t = automaton->graph.first.at[reached->parent.at[state]];
        while (automaton->graph.to.at[t] != state)
            t++;
        ok = KS_PUSH(NULL, &letters, automaton->letters.at[t]);
    }
    ksync__reverse(&letters, 0);
    ok = ok && ksync__spell_word(automaton, &letters, word);
    KS_FREE(&letters);
    return ok;
}

bool ksync__shortest_word(ks_budget *budget, const ksync_automaton *automaton,
                          ksync_exchange **word) {
    ks_indices order = {0};
    ks_reached reached = {0};
    bool ok = ksync__states_with(budget, automaton, KS_INITIAL, &order) &&
              ksync__graph_reach(budget, &automaton->graph, order.at, order.count, &reached) &&
              KS_APPEND(budget, &order, reached.order.at, reached.order.count);
    size_t first = 0;
    while (first < order.count && !ks_has_flag(automaton, order.at[first], KS_ACCEPTING))
        first++;
    *word = NULL;
    ok = ok && (first == order.count || spell_path(automaton, &reached, order.at[first], word));
    KS_FREE(&order);
    ksync__reached_release(&reached);
    return ok;
}

ksync_status ksync_automaton_shortest_word(const ksync_automaton *automaton,
                                           ksync_exchange **word) {
    KS_GIVE(word, NULL);
    KS_REQUIRE(automaton && word);
    return ks_outcome(NULL, ksync__shortest_word(NULL, automaton, word));
}

ksync_status ksync_automaton_is_empty(const ksync_automaton *automaton, ksync_bool *empty) {
    KS_REQUIRE(empty);
    ksync_exchange *word = NULL;
    ksync_status status = ksync_automaton_shortest_word(automaton, &word);
    if (status == KSYNC_OK)
        *empty = !word;
    ksync_exchange_free(word);
    return status;
}
