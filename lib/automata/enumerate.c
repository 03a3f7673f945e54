/*
 * Lists words by length, each length by a depth-first walk over sets of states. Knowing which
 * states accept a word of exactly n letters keeps the walk out of dead ends, so each word comes in
 * polynomial time, and following sets gives each word once.
 */
#include <stdlib.h>

#include "automata/operations.h"

struct ksync_enumerator {
    ksync_automaton trim;
    ks_graph incoming;
    ks_indices sources;
    KS_VECTOR(ks_indices) ends_in; /* by n: the sorted states that accept a word of n letters */
    KS_VECTOR(ks_indices) after;   /* by depth: the states after that many letters of `word` */
    ks_indices word;
    bool at_word, failed;
};

static size_t word_length(const ksync_enumerator *e) {
    return e->ends_in.count - 1;
}

static bool start_next_length(ksync_enumerator *e) {
    if (!KS_PUSH(NULL, &e->after, (ks_indices){0}) || !KS_PUSH(NULL, &e->ends_in, (ks_indices){0}))
        return false;
    ks_indices *states = &e->ends_in.at[word_length(e)];
    if (!word_length(e))
        return ksync__states_with(NULL, &e->trim, KS_ACCEPTING, states) &&
               ksync__states_with(NULL, &e->trim, KS_INITIAL, &e->after.at[0]);
    const ks_indices *targets = states - 1;
    for (size_t i = 0; i < targets->count; i++)
        KS_EACH (j, ks_arcs_of(&e->incoming, targets->at[i]))
            if (!KS_PUSH(NULL, states, e->sources.at[e->incoming.to.at[j]]))
                return false;
    ksync__indices_make_set(states);
    return true;
}

/* The least letter from `least` on that the word can go on with, or KSYNC_NONE. */
static uint32_t next_letter(const ksync_enumerator *e, uint32_t least) {
    const ks_indices *states = &e->after.at[e->word.count];
    const ks_indices *wanted = &e->ends_in.at[word_length(e) - e->word.count - 1];
    uint32_t best = KSYNC_NONE;
    for (size_t i = 0; i < states->count; i++) {
        uint32_t end = e->trim.graph.first.at[states->at[i] + 1];
        for (uint32_t t = ksync__first_transition(&e->trim, states->at[i], least);
             t < end && e->trim.letters.at[t] < best; t++)
            if (ks_set_has(wanted, e->trim.graph.to.at[t]))
                best = e->trim.letters.at[t];
    }
    return best;
}

static bool accepts_empty_word(const ksync_enumerator *e) {
    return ks_states(&e->trim) &&
           memchr(e->trim.flags.at, KS_INITIAL | KS_ACCEPTING, e->trim.flags.count);
}

/* Moves to the next word of the current length, or clears `at_word`. */
static bool advance(ksync_enumerator *e) {
    bool backing = e->at_word;
    for (e->at_word = false;;) {
        if (backing && !e->word.count)
            return true;
        uint32_t least = backing ? e->word.at[--e->word.count] + 1 : 0;
        if (e->word.count == word_length(e)) {
            e->at_word = e->word.count || accepts_empty_word(e);
            return true;
        }
        uint32_t letter = next_letter(e, least);
        ks_indices *states = &e->after.at[e->word.count];
        backing = letter == KSYNC_NONE;
        if (!backing && (!ksync__follow_letter(NULL, &e->trim, states, letter, states + 1) ||
                         !KS_PUSH(NULL, &e->word, letter)))
            return false;
    }
}

ksync_status ksync_enumerator_next(ksync_enumerator *enumerator, ksync_exchange **word) {
    KS_GIVE(word, NULL);
    KS_REQUIRE(enumerator && word);
    ksync_enumerator *e = enumerator;
    bool ok = !e->failed && (!e->at_word || advance(e));
    while (ok && !e->at_word && (!e->ends_in.count || e->ends_in.at[word_length(e)].count))
        ok = start_next_length(e) && advance(e);
    e->failed = !ok || (e->at_word && !ksync__spell_word(&e->trim, &e->word, word));
    return ks_outcome(NULL, !e->failed);
}

ksync_status ksync_automaton_enumerate(const ksync_automaton *automaton,
                                       ksync_enumerator **enumerator) {
    KS_GIVE(enumerator, NULL);
    KS_REQUIRE(automaton && enumerator);
    ksync_enumerator *e = calloc(1, sizeof *e);
    if (!e || !ksync__trim(NULL, automaton, &e->trim) ||
        !ksync__incoming(NULL, &e->trim, &e->incoming, &e->sources)) {
        ksync_enumerator_free(e);
        return KSYNC_ERROR_NO_MEMORY;
    }
    *enumerator = e;
    return KSYNC_OK;
}

void ksync_enumerator_free(ksync_enumerator *enumerator) {
    ksync_enumerator *e = enumerator;
    if (!e)
        return;
    for (size_t i = 0; i < e->ends_in.count; i++)
        KS_FREE(&e->ends_in.at[i]);
    for (size_t i = 0; i < e->after.count; i++)
        KS_FREE(&e->after.at[i]);
    KS_FREE(&e->ends_in);
    KS_FREE(&e->after);
    KS_FREE_INDICES(&e->word, &e->sources);
    ksync__graph_release(&e->incoming);
    ksync__automaton_release(&e->trim);
    free(e);
}
