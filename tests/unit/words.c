/* Words: their text, and the prime and causal automata against the definitions. */
#include "support/random.h"

enum {
    TRIALS = 5000
};

static ksync_exchange *word_of(const plain_chart *chart) {
    char *text = word_text(chart);
    ksync_exchange *word = word_from(text);
    ASSERT_WRITES(ksync_exchange_to_text, word, text);
    free(text);
    return word;
}

static ksync_exchange *full_alphabet(int processes) {
    char *text = NULL;
    for (int i = 0; i < processes * processes * 4; i++)
        append(&text, "p%d->p%d!%sm%d ", i / 4 / processes, i / 4 % processes, i % 2 ? "?" : "",
               i / 2 % 2);
    ksync_exchange *alphabet = word_from(text);
    free(text);
    return alphabet;
}

static bool is_prime_by_definition(const plain_chart *chart) {
    int factor_of[MAX_WORD_EVENTS];
    (void)chart_degree(chart, factor_of);
    for (int i = 0; i < chart->count; i++)
        if (factor_of[i])
            return false;
    return chart->count > 0;
}

/* The full automaton of two processes, and for more the one over each word's own letters. */
TEST(the_prime_automaton_agrees_with_the_definition) {
    ksync_exchange *alphabet = full_alphabet(2);
    ksync_automaton *of_two = NULL;
    OK(ksync_automaton_prime(alphabet, NULL, &of_two));
    int primes = 0;
    dice d = {2};
    for (int trial = 0; trial < TRIALS; trial++) {
        plain_event events[MAX_WORD_EVENTS];
        int processes = 2 + trial % 3;
        plain_chart chart = random_word(&d, processes, trial % 20 < 2 ? 5 : 12, events);
        ksync_exchange *word = word_of(&chart);
        ksync_automaton *own = NULL;
        ksync_pgraph *pgraph = NULL;
        uint32_t vertices = 0;
        bool prime = is_prime_by_definition(&chart);
        assert_int_equal(is_prime(word), prime);
        OK(ksync_pgraph_of_exchange(word, &pgraph));
        OK(ksync_pgraph_vertex_count(pgraph, &vertices));
        assert_int_equal(vertices == 1, prime);
        assert_in_range(vertices, 0, 4 * processes);
        if (processes > 2 && trial % 20 < 2)
            OK(ksync_automaton_prime(word, NULL, &own));
        if (processes == 2 || own)
            assert_int_equal(accepts(own ? own : of_two, word), prime);
        primes += prime && word_length(word) > 1;
        ksync_pgraph_free(pgraph);
        ksync_automaton_free(own);
        ksync_exchange_free(word);
    }
    assert_in_range(primes, TRIALS / 10, TRIALS * 9 / 10);
    ksync_automaton_free(of_two);
    ksync_exchange_free(alphabet);
}

TEST(a_chart_has_one_abstraction_whatever_its_word) {
    dice d = {3};
    for (int trial = 0; trial < TRIALS; trial++) {
        plain_event events[MAX_WORD_EVENTS];
        plain_chart chart = random_word(&d, 4, 8, events);
        int place = roll(&d, chart.count);
        const plain_event *pair = events + place;
        if (place + 1 >= chart.count || pair[1].action != SEND ||
            pair[0].sender == pair[1].sender || pair[0].receiver == pair[1].receiver)
            continue;
        char *texts[2];
        for (int i = 0; i < 2; i++) {
            ksync_exchange *word = word_of(&chart);
            ksync_pgraph *pgraph = NULL;
            OK(ksync_pgraph_of_exchange(word, &pgraph));
            OK(ksync_pgraph_to_text(pgraph, &texts[i]));
            ksync_pgraph_free(pgraph);
            ksync_exchange_free(word);
            plain_event first = events[place];
            events[place] = events[place + 1];
            events[place + 1] = first;
        }
        assert_text(texts[0], texts[1]);
        ksync_string_free(texts[1]);
    }
}

static bool is_good(const ksync_buffer_state *state) {
    ksync_bool good = false;
    OK(ksync_buffer_state_is_good(state, &good));
    return good;
}

/* Adds one exchange to a chart, and checks the automaton from both kinds of buffer state. */
static bool extend(dice *d, int processes, plain_chart *whole, ksync_msc **msc,
                   ksync_buffer_state **computed) {
    plain_chart chart = random_word(d, processes, 3, whole->events + whole->count);
    ksync_exchange *word = word_of(&chart);
    for (int i = 0; i < chart.count; i++)
        chart.events[i].partner += chart.events[i].partner == NO_EVENT ? 0 : whole->count;
    whole->count += chart.count;
    bool causal = chart_is_causal(whole);

    ksync_buffer_state *starts[2] = {*computed, NULL};
    OK(ksync_buffer_state_of_msc(*msc, &starts[1]));
    OK(ksync_buffer_state_after(starts[0], word, computed));
    assert_int_equal(is_good(*computed), causal);
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        ksync_automaton *automaton = NULL;
        OK(ksync_automaton_causal(word, starts[i], NULL, NULL, &automaton));
        assert_int_equal(accepts(automaton, word), causal);
        ksync_automaton_free(automaton);
        ksync_buffer_state_free(starts[i]);
    }
    ksync_msc *parts[2] = {*msc, NULL};
    OK(ksync_msc_from_exchange(word, &parts[1]));
    OK(ksync_msc_concatenate(parts[0], parts[1], msc));
    assert_int_equal(is_causal(*msc), causal);
    ksync_msc_free(parts[0]);
    ksync_msc_free(parts[1]);
    ksync_exchange_free(word);
    return causal;
}

TEST(the_causal_automaton_agrees_with_a_search_for_a_linearisation) {
    int causal = 0;
    dice d = {4};
    for (int trial = 0; trial < TRIALS; trial++) {
        plain_event events[MAX_WORD_EVENTS];
        plain_chart whole = {0, events};
        ksync_msc *msc = trace_from("");
        ksync_buffer_state *state = NULL;
        OK(ksync_buffer_state_new(&state));
        int exchanges = 0;
        while (exchanges < 3 && extend(&d, 2 + trial % 3, &whole, &msc, &state))
            exchanges++;
        causal += exchanges == 3;
        ksync_buffer_state_free(state);
        ksync_msc_free(msc);
    }
    assert_in_range(causal, TRIALS / 10, TRIALS * 9 / 10);
}

TEST(buffer_states_are_made_and_read_by_name) {
    ksync_buffer_state *state = NULL;
    ksync_bool contains = false;
    OK(ksync_buffer_state_new(&state));
    ASSERT_WRITES(ksync_buffer_state_to_text, state, "{}");
    OK(ksync_buffer_state_add(state, KSYNC_ACTION_SEND, "q", "p"));
    OK(ksync_buffer_state_contains(state, KSYNC_ACTION_SEND, "q", "p", &contains));
    assert_true(contains && is_good(state));
    OK(ksync_buffer_state_contains(state, KSYNC_ACTION_RECEIVE, "q", "p", &contains));
    assert_false(contains);
    OK(ksync_buffer_state_add(state, KSYNC_ACTION_RECEIVE, "q", "q"));
    assert_false(is_good(state));
    ASSERT_WRITES(ksync_buffer_state_to_text, state, "S[q]={p} R[q]={q}");
    ksync_buffer_state_free(state);
}

TEST(any_name_survives_printing_and_parsing) {
    static const char *const names[] = {"two words",    "a->b",         "what?", "\"quoted\"",
                                        "back\\ slash", "m<a,b>",       "-",     ">",
                                        "caf\xc3\xa9",  "no\xc2\xa0gap"};
    for (size_t i = 0; i < COUNT_OF(names) * COUNT_OF(names); i++) {
        const char *given[] = {names[i / COUNT_OF(names)], names[i % COUNT_OF(names)],
                               names[i % 7]};
        const char *found[3];
        char *text = NULL;
        ksync_exchange *word = word_from("");
        OK(ksync_exchange_append(word, given[0], given[1], given[2], i % 2));
        OK(ksync_exchange_to_text(word, &text));
        ksync_exchange *again = word_from(text);
        OK(ksync_exchange_letter(again, 0, &found[0], &found[1], &found[2], NULL));
        for (size_t j = 0; j < COUNT_OF(given); j++)
            assert_string_equal(found[j], given[j]);
        ksync_string_free(text);
        ksync_exchange_free(word);
        ksync_exchange_free(again);
    }
}

TEST(bad_items_are_named_with_their_cause) {
    static const struct {
        bool is_trace;
        const char *text, *expected;
    } cases[] = {
        {false, "p->q!a pq!b", "1:8: item 2, 'pq!b': expected '->' after the sender"},
        {false, "->q!a", "1:1: item 1, '->q!a': the sender is missing"},
        {false, "p->!a", "1:1: item 1, 'p->!a': the receiver is missing"},
        {false, "p->q", "1:1: item 1, 'p->q': expected '!', '?' or '!?' after the receiver"},
        {false, "p->q!?", "1:1: item 1, 'p->q!?': the message is missing"},
        {false, "p->q!a,q->p!b",
         "1:1: item 1, 'p->q!a,q->p!b': expected white space after the message"},
        {false, "p->q!\"a", "1:1: item 1, 'p->q!\"a': a quoted name is never closed"},
        {false, "p->q?a",
         "1:1: item 1, 'p->q?a': a word has no lone receives: write '!?' for a matched message"},
        {true, "p->q!?a",
         "1:1: item 1, 'p->q!?a': '!?' belongs in words: a trace has '!' for a send and '?' for "
         "its receive"},
        {true, "p->q!a\r\np->q?a\r\n p->q?a", "3:2: item 3, 'p->q?a': the mailbox of q is empty"},
        {true, "p->q!a r->q!b r->q?b",
         "1:15: item 3, 'r->q?b': the mailbox of q starts with a from p, sent by item 1"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ksync_exchange *word = NULL;
        ksync_msc *msc = NULL;
        ksync_error *error = NULL;
        size_t size = strlen(cases[i].text);
        assert_int_equal(cases[i].is_trace
                             ? ksync_msc_parse_trace(cases[i].text, size, &msc, &error)
                             : ksync_exchange_parse(cases[i].text, size, &word, &error),
                         KSYNC_ERROR_INPUT);
        assert_text(describe(error), cases[i].expected);
        assert_true(!word && !msc);
    }
}

RUN_TESTS(CASE(the_prime_automaton_agrees_with_the_definition),
          CASE(a_chart_has_one_abstraction_whatever_its_word),
          CASE(the_causal_automaton_agrees_with_a_search_for_a_linearisation),
          CASE(buffer_states_are_made_and_read_by_name),
          CASE(any_name_survives_printing_and_parsing), CASE(bad_items_are_named_with_their_cause))
