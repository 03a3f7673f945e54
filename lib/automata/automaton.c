/* Storing automata and reading them back. */
#include "automata/automaton.h"

#include <stdlib.h>

enum {
    LETTER_WORDS = 2
};

static void letter_key(ks_label label, bool matched, uint64_t *key) {
    key[0] = ks_pair(label.sender, label.receiver);
    key[1] = ks_pair(label.message, matched);
}

uint32_t ksync__add_letter(ksync_automaton *automaton, ks_spelling spelling, bool matched) {
    ks_letter letter = {.matched = matched};
    uint64_t key[LETTER_WORDS];
    if (!ksync__vocabulary_add(&automaton->alphabet.names, spelling, &letter.label))
        return KSYNC_NONE;
    letter_key(letter.label, matched, key);
    automaton->letter_numbers.width = LETTER_WORDS;
    uint32_t number = ksync__table_add(NULL, &automaton->letter_numbers, key);
    return number != automaton->alphabet.letters.count ||
                   KS_PUSH(NULL, &automaton->alphabet.letters, letter)
               ? number
               : KSYNC_NONE;
}

uint32_t ksync__find_letter(const ksync_automaton *automaton, const ksync_exchange *word,
                            size_t position) {
    const ks_vocabulary *names = &automaton->alphabet.names;
    ks_letter letter = word->letters.at[position];
    uint64_t key[LETTER_WORDS];
    if (!ksync__label_find(&names->processes, &names->messages,
                           ks_spell(&word->names, letter.label), &letter.label))
        return KSYNC_NONE;
    letter_key(letter.label, letter.matched, key);
    return ksync__table_find(&automaton->letter_numbers, key);
}

bool ksync__add_letters(ksync_automaton *automaton, const ksync_exchange *word,
                        ks_indices *numbers) {
    for (size_t i = 0; i < word->letters.count; i++) {
        uint32_t number =
            ksync__add_letter(automaton, ks_spell(&word->names, word->letters.at[i].label),
                              word->letters.at[i].matched);
        if (number == KSYNC_NONE || (numbers && !KS_PUSH(NULL, numbers, number)))
            return false;
    }
    return true;
}

bool ksync__add_state(ks_budget *budget, ksync_automaton *automaton, uint8_t flags,
                      ks_words *moves) {
    ks_graph *graph = &automaton->graph;
    ksync__words_make_set(moves);
    if (graph->to.count + moves->count >= INT32_MAX)
        return ks_give_up(budget, KSYNC_ERROR_TOO_LARGE);
    bool ok =
        ks_tick(budget, graph->size) && (graph->first.count || KS_PUSH(budget, &graph->first, 0));
    for (size_t i = 0; ok && i < moves->count; i++)
        ok = ks_tick(budget, graph->to.count) &&
             KS_PUSH(budget, &automaton->letters, ks_high(moves->at[i])) &&
             KS_PUSH(budget, &graph->to, ks_low(moves->at[i]));
    moves->count = 0;
    graph->size++;
    return ok && KS_PUSH(budget, &graph->first, (uint32_t)graph->to.count) &&
           KS_PUSH(budget, &automaton->flags, flags);
}

bool ksync__label_last_state(ks_budget *budget, ksync_automaton *automaton, ks_slice label) {
    uint32_t number = ksync__intern_add(budget, &automaton->labels, label);
    return number != KSYNC_NONE && KS_PUSH(budget, &automaton->label_of, number);
}

bool ksync__states_with(ks_budget *budget, const ksync_automaton *automaton, uint8_t flag,
                        ks_indices *states) {
    states->count = 0;
    for (uint32_t state = 0; state < ks_states(automaton); state++)
        if (ks_has_flag(automaton, state, flag) && !KS_PUSH(budget, states, state))
            return false;
    return true;
}

uint32_t ksync__first_transition(const ksync_automaton *automaton, uint32_t state,
                                 uint32_t letter) {
    return ksync__lower_bound(automaton->letters.at, automaton->graph.first.at[state],
                              automaton->graph.first.at[state + 1], letter);
}

bool ksync__follow_letter(ks_budget *budget, const ksync_automaton *automaton,
                          const ks_indices *states, uint32_t letter, ks_indices *targets) {
    targets->count = 0;
    for (size_t i = 0; i < states->count; i++) {
        uint32_t end = automaton->graph.first.at[states->at[i] + 1];
        for (uint32_t t = ksync__first_transition(automaton, states->at[i], letter);
             t < end && automaton->letters.at[t] == letter; t++)
            if (!KS_PUSH(budget, targets, automaton->graph.to.at[t]))
                return false;
    }
    ksync__indices_make_set(targets);
    return true;
}

bool ksync__incoming(ks_budget *budget, const ksync_automaton *automaton, ks_graph *incoming,
                     ks_indices *sources) {
    const ks_graph *graph = &automaton->graph;
    for (uint32_t state = 0; state < graph->size; state++)
        while (sources->count < graph->first.at[state + 1])
            if (!KS_PUSH(budget, sources, state))
                return false;
    return ksync__graph_group(budget, incoming, graph->size, &graph->to);
}

bool ksync__spell_word(const ksync_automaton *automaton, const ks_indices *letters,
                       ksync_exchange **word) {
    bool ok = ksync_exchange_new(word) == KSYNC_OK;
    for (size_t i = 0; ok && i < letters->count; i++) {
        ks_letter letter = automaton->alphabet.letters.at[letters->at[i]];
        ok = ksync__exchange_add(*word, ks_spell(&automaton->alphabet.names, letter.label),
                                 letter.matched);
    }
    return ksync__exchange_deliver(word, ks_outcome(NULL, ok)) == KSYNC_OK;
}

void ksync__automaton_release(ksync_automaton *automaton) {
    ksync__exchange_release(&automaton->alphabet);
    ksync__table_release(&automaton->letter_numbers);
    KS_FREE(&automaton->flags);
    ksync__graph_release(&automaton->graph);
    KS_FREE_INDICES(&automaton->letters, &automaton->label_of);
    ksync__intern_release(&automaton->labels);
}

ksync_status ksync__make_automaton(const ksync_options *options, ks_maker maker,
                                   const void *argument, ksync_automaton **result) {
    KS_GIVE(result, NULL);
    KS_REQUIRE(argument && result);
    ks_budget budget;
    ksync__budget_start(&budget, options);
    ksync_automaton *made = calloc(1, sizeof *made);
    bool ok = made && ksync__budget_poll(&budget) && maker(&budget, argument, made);
    ksync__budget_hand_over(&budget);
    if (ok)
        *result = made;
    else
        ksync_automaton_free(made);
    return ks_outcome(&budget, ok);
}

void ksync_automaton_free(ksync_automaton *automaton) {
    if (automaton)
        ksync__automaton_release(automaton);
    free(automaton);
}

ksync_status ksync_automaton_size(const ksync_automaton *automaton, uint32_t *states,
                                  uint32_t *transitions) {
    KS_REQUIRE(automaton);
    KS_GIVE(states, ks_states(automaton));
    KS_GIVE(transitions, (uint32_t)automaton->letters.count);
    return KSYNC_OK;
}

ksync_status ksync_automaton_alphabet(const ksync_automaton *automaton,
                                      const ksync_exchange **alphabet) {
    KS_REQUIRE(automaton && alphabet);
    *alphabet = &automaton->alphabet;
    return KSYNC_OK;
}

ksync_status ksync_automaton_state(const ksync_automaton *automaton, uint32_t state,
                                   ksync_bool *initial, ksync_bool *accepting,
                                   uint32_t *transition_count, const char **label) {
    KS_REQUIRE(automaton && state < ks_states(automaton));
    KS_GIVE(initial, ks_has_flag(automaton, state, KS_INITIAL));
    KS_GIVE(accepting, ks_has_flag(automaton, state, KS_ACCEPTING));
    KS_GIVE(transition_count, ks_out_degree(&automaton->graph, state));
    KS_GIVE(label, ks_state_label(automaton, state));
    return KSYNC_OK;
}

ksync_status ksync_automaton_transition(const ksync_automaton *automaton, uint32_t state,
                                        uint32_t transition, uint32_t *letter, uint32_t *target) {
    KS_REQUIRE(automaton && state < ks_states(automaton) &&
               transition < ks_out_degree(&automaton->graph, state));
    transition += automaton->graph.first.at[state];
    KS_GIVE(letter, automaton->letters.at[transition]);
    KS_GIVE(target, automaton->graph.to.at[transition]);
    return KSYNC_OK;
}
