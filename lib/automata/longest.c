/* Finiteness and the longest word. A trim automaton without a cycle has finitely many words. */
#include "automata/operations.h"

typedef struct {
    ksync_automaton trim;
    ks_indices longest; /* by state: the most letters that can still be read */
    bool finite;
} lengths;

static bool measure(const ksync_automaton *automaton, lengths *l) {
    const ks_graph *graph = &l->trim.graph;
    ks_components components = {0};
    bool ok = ksync__trim(NULL, automaton, &l->trim) &&
              ksync__graph_components(NULL, graph, &components) &&
              KS_FILL(NULL, &l->longest, graph->size, 0);
    l->finite = true;
    for (size_t i = 0; ok && i < graph->size; i++) {
        uint32_t state = components.order.at[i];
        KS_EACH (t, ks_arcs_of(graph, state)) {
            uint32_t target = graph->to.at[t];
            l->finite &= components.of.at[target] != components.of.at[state];
            if (l->longest.at[target] >= l->longest.at[state])
                l->longest.at[state] = l->longest.at[target] + 1;
        }
    }
    ksync__components_release(&components);
    return ok;
}

static void release(lengths *l) {
    ksync__automaton_release(&l->trim);
    KS_FREE(&l->longest);
}

/* A longest path of a trim automaton cannot be extended, so it starts and ends as a word does. */
static bool spell_longest(const lengths *l, ksync_exchange **word) {
    const ks_graph *graph = &l->trim.graph;
    const uint32_t *longest = l->longest.at;
    uint32_t state = 0;
    for (uint32_t other = 1; other < graph->size; other++)
        if (longest[other] > longest[state])
            state = other;
    ks_indices letters = {0};
    bool ok = true;
    while (ok && longest[state]) {
        uint32_t t = graph->first.at[state];
        while (longest[graph->to.at[t]] + 1 != longest[state])
            t++;
        state = graph->to.at[t];
        ok = KS_PUSH(NULL, &letters, l->trim.letters.at[t]);
    }
    ok = ok && ksync__spell_word(&l->trim, &letters, word);
    KS_FREE(&letters);
    return ok;
}

ksync_status ksync_automaton_is_finite(const ksync_automaton *automaton, ksync_bool *finite) {
    KS_REQUIRE(automaton && finite);
    lengths l = {0};
    bool ok = measure(automaton, &l);
    if (ok)
        *finite = l.finite;
    release(&l);
    return ks_outcome(NULL, ok);
}

ksync_status ksync_automaton_longest_word(const ksync_automaton *automaton, ksync_exchange **word) {
    KS_GIVE(word, NULL);
    KS_REQUIRE(automaton && word);
    lengths l = {0};
    bool ok =
        measure(automaton, &l) && (!l.finite || !ks_states(&l.trim) || spell_longest(&l, word));
    release(&l);
    return ks_outcome(NULL, ok);
}
