#ifndef KS_AUTOMATON_H
#define KS_AUTOMATON_H

#include "chart/exchange.h"
#include "support/graph.h"
#include "support/table.h"
#include "support/text.h"

enum {
    KS_INITIAL = 1,
    KS_ACCEPTING = 2
};

/* A zeroed automaton is empty. States are added in order, each after its transitions. */
struct ksync_automaton {
    ksync_exchange alphabet;
    ks_table letter_numbers;
    ks_bytes flags;     /* by state */
    ks_graph graph;     /* the transitions, sorted by letter and target */
    ks_indices letters; /* by transition */
    ks_intern labels;
    ks_indices label_of; /* by state, or empty */
};

static inline uint32_t ks_states(const ksync_automaton *automaton) {
    return automaton->graph.size;
}
static inline bool ks_has_flag(const ksync_automaton *automaton, uint32_t state, uint8_t flag) {
    return (automaton->flags.at[state] & flag) != 0;
}

static inline const char *ks_state_label(const ksync_automaton *automaton, uint32_t state) {
    return automaton->label_of.count ? ks_name(&automaton->labels, automaton->label_of.at[state])
                                     : "";
}

/* Both give the letter's number, or KSYNC_NONE. */
uint32_t ksync__add_letter(ksync_automaton *automaton, ks_spelling spelling, bool matched);
uint32_t ksync__find_letter(const ksync_automaton *automaton, const ksync_exchange *word,
                            size_t position);

/* Adds the letters of a word. `numbers`, unless it is NULL, gets the number of each. */
bool ksync__add_letters(ksync_automaton *automaton, const ksync_exchange *word,
                        ks_indices *numbers);

/* Adds the next state. `moves` holds ks_pair(letter, target) in any order, and is left empty. */
bool ksync__add_state(ks_budget *budget, ksync_automaton *automaton, uint8_t flags,
                      ks_words *moves);
bool ksync__label_last_state(ks_budget *budget, ksync_automaton *automaton, ks_slice label);

bool ksync__states_with(ks_budget *budget, const ksync_automaton *automaton, uint8_t flag,
                        ks_indices *states);

/* The first transition out of `state` whose letter is not less than `letter`. */
uint32_t ksync__first_transition(const ksync_automaton *automaton, uint32_t state, uint32_t letter);

/* Replaces `targets` by the set of states that one letter leads to from `states`. */
bool ksync__follow_letter(ks_budget *budget, const ksync_automaton *automaton,
                          const ks_indices *states, uint32_t letter, ks_indices *targets);

/* Makes a graph from each state to the transitions into it, and gives each transition's source. */
bool ksync__incoming(ks_budget *budget, const ksync_automaton *automaton, ks_graph *incoming,
                     ks_indices *sources);

/* Makes the word with these letter numbers. */
bool ksync__spell_word(const ksync_automaton *automaton, const ks_indices *letters,
                       ksync_exchange **word);

void ksync__automaton_release(ksync_automaton *automaton);

/*
 * All of a public call: runs `maker` on an empty automaton, under the options' limits, and hands
 * the result over. A NULL `argument` or `result` is invalid.
 */
typedef bool (*ks_maker)(ks_budget *budget, const void *argument, ksync_automaton *result);
ksync_status ksync__make_automaton(const ksync_options *options, ks_maker maker,
                                   const void *argument, ksync_automaton **result);

#endif
