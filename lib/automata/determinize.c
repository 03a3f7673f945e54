/* The subset construction. A state is a sorted array of the source's states. */
#include "automata/construction.h"
#include "automata/operations.h"

typedef struct {
    const ksync_automaton *source;
    uint32_t split;
    ks_words moves;
    ks_indices subset;
} subsets;

static bool expand(ks_construction *c, void *data, ks_slice state) {
    subsets *s = data;
    const ks_graph *graph = &s->source->graph;
    const uint32_t *members = (const void *)state.at;
    bool accepts[2] = {false, false};
    s->moves.count = 0;
    for (size_t i = 0; i < state.size / sizeof *members; i++) {
        accepts[members[i] >= s->split] |= ks_has_flag(s->source, members[i], KS_ACCEPTING);
        KS_EACH (t, ks_arcs_of(graph, members[i]))
            if (!ks_tick(c->budget, s->moves.count) ||
                !KS_PUSH(c->budget, &s->moves, ks_pair(s->source->letters.at[t], graph->to.at[t])))
                return false;
    }
    c->accepting = accepts[0] != accepts[1];
    ksync__words_make_set(&s->moves);
    for (size_t i = 0; i < s->moves.count;) {
        uint32_t letter = ks_high(s->moves.at[i]);
        for (s->subset.count = 0; i < s->moves.count && ks_high(s->moves.at[i]) == letter; i++)
            if (!KS_PUSH(c->budget, &s->subset, ks_low(s->moves.at[i])))
                return false;
        if (!ksync__add_move(c, letter, s->subset.at, s->subset.count * sizeof *members))
            return false;
    }
    return true;
}

bool ksync__subsets(ks_budget *budget, const ksync_automaton *automaton, uint32_t split,
                    ksync_automaton *result) {
    subsets s = {.source = automaton, .split = split};
    ks_construction c = {.budget = budget, .result = result};
    bool ok = ksync__add_letters(result, &automaton->alphabet, NULL) &&
              ksync__states_with(budget, automaton, KS_INITIAL, &s.subset) &&
              ksync__add_initial(&c, s.subset.at, s.subset.count * sizeof *s.subset.at);
    ok = ksync__construct(&c, ok, expand, &s);
    KS_FREE(&s.moves);
    KS_FREE(&s.subset);
    return ok;
}

/* States that accept nothing would only make more subsets. */
bool ksync__determinize(ks_budget *budget, const void *automaton, ksync_automaton *result) {
    ksync_automaton useful = {0};
    bool ok = ksync__trim(budget, automaton, &useful) && ksync__subsets(budget, &useful, 0, result);
    ksync__automaton_release(&useful);
    return ok;
}

ksync_status ksync_automaton_determinize(const ksync_automaton *automaton,
                                         const ksync_options *options, ksync_automaton **result) {
    return ksync__make_automaton(options, ksync__determinize, automaton, result);
}
