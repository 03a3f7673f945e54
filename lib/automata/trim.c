#include "automata/operations.h"

static bool mark_reached(ks_budget *budget, const ksync_automaton *automaton, const ks_graph *graph,
                         uint8_t flag, ks_bytes *marks) {
    ks_indices starts = {0};
    ks_reached reached = {0};
    bool ok = ksync__states_with(budget, automaton, flag, &starts) &&
              ksync__graph_reach(budget, graph, starts.at, starts.count, &reached);
    for (size_t i = 0; ok && i < reached.order.count; i++)
        marks->at[reached.order.at[i]] |= flag;
    KS_FREE(&starts);
    ksync__reached_release(&reached);
    return ok;
}

/* Gives the useful states their new numbers, and the others KSYNC_NONE. */
static bool number_useful(ks_budget *budget, const ksync_automaton *automaton,
                          ks_indices *numbers) {
    ks_graph backwards = {0};
    ks_indices sources = {0};
    ks_bytes marks = {0};
    bool ok = ksync__incoming(budget, automaton, &backwards, &sources) &&
              KS_APPEND(budget, &marks, automaton->flags.at, automaton->flags.count);
    for (size_t i = 0; ok && i < backwards.to.count; i++)
        backwards.to.at[i] = sources.at[backwards.to.at[i]];
    ok = ok && mark_reached(budget, automaton, &automaton->graph, KS_INITIAL, &marks) &&
         mark_reached(budget, automaton, &backwards, KS_ACCEPTING, &marks);
    for (uint32_t state = 0, kept = 0; ok && state < ks_states(automaton); state++) {
        uint32_t number = marks.at[state] == (KS_INITIAL | KS_ACCEPTING) ? kept++ : KSYNC_NONE;
        ok = KS_PUSH(budget, numbers, number);
    }
    ksync__graph_release(&backwards);
    KS_FREE(&sources);
    KS_FREE(&marks);
    return ok;
}

bool ksync__trim(ks_budget *budget, const void *automaton, ksync_automaton *result) {
    const ksync_automaton *source = automaton;
    ks_indices numbers = {0};
    ks_words moves = {0};
    bool ok = ksync__add_letters(result, &source->alphabet, NULL) &&
              number_useful(budget, source, &numbers);
    for (uint32_t state = 0; ok && state < ks_states(source); state++) {
        if (numbers.at[state] == KSYNC_NONE)
            continue;
        KS_EACH (t, ks_arcs_of(&source->graph, state)) {
            uint32_t target = numbers.at[source->graph.to.at[t]];
            if (ok && target != KSYNC_NONE)
                ok = KS_PUSH(budget, &moves, ks_pair(source->letters.at[t], target));
        }
        ok = ok && ksync__add_state(budget, result, source->flags.at[state], &moves) &&
             (!source->label_of.count ||
              ksync__label_last_state(budget, result, ks_slice_of(ks_state_label(source, state))));
    }
    KS_FREE(&numbers);
    KS_FREE(&moves);
    return ok;
}

ksync_status ksync_automaton_trim(const ksync_automaton *automaton, const ksync_options *options,
                                  ksync_automaton **result) {
    return ksync__make_automaton(options, ksync__trim, automaton, result);
}
