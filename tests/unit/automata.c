/* The automata of systems against the search and the oracle, and operations against naive ones. */
#include "support/random.h"

enum {
    SYSTEMS = 1000,
    WORDS = 6,
    MEMORY = 1 << 21,
    MOST_NAIVE_STATES = 40
};

static ksync_options *small_limits(void) {
    ksync_options *options = NULL;
    OK(ksync_options_new(&options));
    OK(ksync_options_set_memory_limit(options, MEMORY));
    return options;
}

static bool fits(ksync_status status) {
    REQUIRE(status == KSYNC_OK || status == KSYNC_ERROR_MEMORY_LIMIT);
    return status == KSYNC_OK;
}

typedef struct {
    const plain_chart *word;
    bool seen;
} sighting;

static void look_for_word(void *data, const plain_chart *execution, const int *states) {
    sighting *s = data;
    (void)states;
    s->seen = s->seen || (chart_ends_with(execution, s->word) &&
                          chart_degree(execution, NULL) != NOT_SYNCHRONOUS);
}

static int compare_on_words(dice *d, const subject *s, const ksync_automaton *reachable,
                            const ksync_automaton *primes) {
    int reached = 0;
    for (int i = 0; i < WORDS; i++) {
        plain_event events[MAX_WORD_EVENTS];
        plain_chart chart = likely_word(d, s, events);
        ksync_exchange *word = exchange_of(s, &chart);
        sighting oracle = {&chart, false};
        bool complete = visit_executions(&s->plain, 14, 500, look_for_word, &oracle);
        bool accepted = accepts(reachable, word);
        assert_true(oracle.seen ? accepted : !complete || !accepted);
        assert_int_equal(checked_word(s, &chart, NULL),
                         accepted ? KSYNC_VERDICT_YES : KSYNC_VERDICT_NO);
        assert_int_equal(accepts(primes, word), accepted && is_prime(word));
        reached += accepted;
        ksync_exchange_free(word);
    }
    return reached;
}

/* The paper's route to the degree of a system without RS cycles. */
static int degree_from(const ksync_automaton *primes) {
    ksync_bool finite = false;
    ksync_exchange *longest = NULL;
    OK(ksync_automaton_is_finite(primes, &finite));
    OK(ksync_automaton_longest_word(primes, &longest));
    assert_true(!longest || (finite && accepts(primes, longest)));
    int degree = !finite ? UNBOUNDED : longest ? (int)word_length(longest) : 1;
    ksync_exchange_free(longest);
    return degree;
}

TEST(the_reachable_automata_agree_with_the_oracle_and_the_search) {
    ksync_options *options = small_limits();
    int compared = 0;
    int reached = 0;
    int unbounded = 0;
    int above_two = 0;
    for (int seed = 0; seed < SYSTEMS; seed++) {
        dice d = {seed};
        subject s = random_subject(&d, 3, 11);
        ksync_automaton *reachable = NULL;
        ksync_automaton *primes = NULL;
        if (fits(ksync_automaton_reachable(s.system, options, &reachable)) &&
            fits(ksync_automaton_reachable_prime(s.system, options, &primes))) {
            int degree = checked_degree(&s, NULL);
            if (degree != NO_DEGREE)
                assert_int_equal(degree_from(primes), degree);
            compared++;
            reached += compare_on_words(&d, &s, reachable, primes);
            unbounded += degree == UNBOUNDED;
            above_two += degree > 2 && degree < UNBOUNDED;
        }
        ksync_automaton_free(reachable);
        ksync_automaton_free(primes);
        subject_free(&s);
    }
    assert_in_range(compared, SYSTEMS * 9 / 10, SYSTEMS);
    assert_in_range(reached, compared * WORDS / 10, compared * WORDS * 9 / 10);
    assert_true(unbounded > SYSTEMS / 100 && above_two > SYSTEMS / 20);
    ksync_options_free(options);
}

/* Any automaton over p0 and p1: a control automaton of a random system, between random states. */
static ksync_automaton *random_automaton(dice *d) {
    for (;;) {
        subject s = random_subject(d, 2, 6);
        uint32_t triple[3][2] = {0};
        for (int i = 2; i < 6; i++)
            triple[i / 2][i % 2] = roll(d, s.plain.state_count[i % 2]);
        ksync_automaton *automaton = NULL;
        ksync_bool empty = true;
        OK(chance(d, 50) ? ksync_automaton_reachable(s.system, NULL, &automaton)
                         : ksync_automaton_control(s.system, triple[0], triple[1], triple[2], 2,
                                                   NULL, &automaton));
        OK(ksync_automaton_is_empty(automaton, &empty));
        subject_free(&s);
        if (state_count(automaton) < 300 && (!empty || chance(d, 10)))
            return automaton;
        ksync_automaton_free(automaton);
    }
}

static uint32_t successor(const ksync_automaton *automaton, uint32_t state, uint32_t wanted) {
    uint32_t found = state_count(automaton);
    for (uint32_t i = 0, letter = 0, target = 0;
         ksync_automaton_transition(automaton, state, i, &letter, &target) == KSYNC_OK; i++) {
        assert_true(letter != wanted || found == state_count(automaton));
        if (letter == wanted)
            found = target;
    }
    return found;
}

/* The naive table-filling algorithm, with a sink. It counts the classes other than the sink's. */
static uint32_t count_classes(const ksync_automaton *automaton) {
    const ksync_exchange *alphabet = NULL;
    uint32_t size = state_count(automaton) + 1;
    REQUIRE(size > 0 && size <= MOST_NAIVE_STATES + 1);
    ksync_bool accepting[MOST_NAIVE_STATES + 1] = {0};
    bool differ[MOST_NAIVE_STATES + 1][MOST_NAIVE_STATES + 1] = {0};
    OK(ksync_automaton_alphabet(automaton, &alphabet));
    for (uint32_t s = 0; s + 1 < size; s++)
        OK(ksync_automaton_state(automaton, s, NULL, &accepting[s], NULL, NULL));
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t pair = 0; pair < size * size; pair++) {
            uint32_t a = pair / size;
            uint32_t b = pair % size;
            bool apart = differ[a][b] || accepting[a] != accepting[b];
            for (uint32_t letter = 0; !apart && letter < word_length(alphabet); letter++)
                apart = differ[successor(automaton, a, letter)][successor(automaton, b, letter)];
            changed |= apart != differ[a][b];
            differ[a][b] = apart;
        }
    }
    uint32_t classes = 0;
    for (uint32_t a = 0; a < size; a++)
        classes += memchr(differ[a], false, a) == NULL;
    return classes - 1;
}

static bool equivalent(const ksync_automaton *a, const ksync_automaton *b) {
    ksync_bool same = false;
    ksync_exchange *difference = NULL;
    OK(ksync_automaton_equivalent(a, b, NULL, &same, &difference));
    assert_true(difference ? !same && accepts(a, difference) != accepts(b, difference) : same);
    ksync_exchange_free(difference);
    return same;
}

enum {
    FIRST,
    SECOND,
    UNION,
    INTERSECTION,
    TRIM,
    DETERMINISTIC,
    MINIMAL,
    DERIVED
};

static void check_words(ksync_automaton *const *a) {
    ksync_enumerator *enumerator = NULL;
    ksync_exchange *shortest = NULL;
    OK(ksync_automaton_enumerate(a[UNION], &enumerator));
    OK(ksync_automaton_shortest_word(a[UNION], &shortest));
    for (uint32_t i = 0, length = 0; i < 40; i++) {
        ksync_exchange *word = NULL;
        OK(ksync_enumerator_next(enumerator, &word));
        assert_true(i || (word ? word_length(word) == word_length(shortest) : !shortest));
        if (!word)
            break;
        assert_true(word_length(word) >= length &&
                    (accepts(a[FIRST], word) || accepts(a[SECOND], word)));
        assert_int_equal(accepts(a[INTERSECTION], word),
                         accepts(a[FIRST], word) && accepts(a[SECOND], word));
        length = word_length(word);
        ksync_exchange_free(word);
    }
    ksync_exchange_free(shortest);
    ksync_enumerator_free(enumerator);
}

static void check_random_words(dice *d, ksync_automaton *const *a) {
    for (int i = 0; i < 30; i++) {
        plain_event events[MAX_WORD_EVENTS];
        plain_chart chart = random_word(d, 2, 2, events);
        char *text = word_text(&chart);
        ksync_exchange *word = word_from(text);
        assert_int_equal(accepts(a[UNION], word),
                         accepts(a[FIRST], word) || accepts(a[SECOND], word));
        for (int same = TRIM; same < DERIVED; same++)
            assert_int_equal(accepts(a[same], word), accepts(a[FIRST], word));
        ksync_exchange_free(word);
        free(text);
    }
}

TEST(operations_keep_or_combine_languages) {
    int shrunk = 0;
    int different = 0;
    dice d = {5};
    for (int trial = 0; trial < 400; trial++) {
        ksync_automaton *a[DERIVED] = {random_automaton(&d)};
        a[SECOND] = random_automaton(&d);
        OK(ksync_automaton_union(a[FIRST], a[SECOND], NULL, &a[UNION]));
        OK(ksync_automaton_intersection(a[FIRST], a[SECOND], NULL, &a[INTERSECTION]));
        OK(ksync_automaton_trim(a[FIRST], NULL, &a[TRIM]));
        OK(ksync_automaton_determinize(a[FIRST], NULL, &a[DETERMINISTIC]));
        OK(ksync_automaton_minimize(a[FIRST], NULL, &a[MINIMAL]));
        check_words(a);
        check_random_words(&d, a);
        char *words = words_of(a[FIRST], 30);
        for (int same = TRIM; same < DERIVED; same++) {
            assert_true(equivalent(a[same], a[FIRST]));
            assert_text(words_of(a[same], 30), words);
        }
        free(words);
        if (state_count(a[DETERMINISTIC]) <= MOST_NAIVE_STATES)
            assert_int_equal(state_count(a[MINIMAL]), count_classes(a[DETERMINISTIC]));
        assert_int_equal(equivalent(a[FIRST], a[SECOND]), equivalent(a[UNION], a[INTERSECTION]));
        different += !equivalent(a[FIRST], a[SECOND]);
        shrunk += state_count(a[MINIMAL]) < state_count(a[DETERMINISTIC]);
        for (int i = 0; i < DERIVED; i++)
            ksync_automaton_free(a[i]);
    }
    assert_true(shrunk > 100 && different > 100);
}

TEST(a_word_that_the_system_cannot_spell_is_not_reachable) {
    static const char *const words[] = {"p->q!b", "x->q!a", "q->p!a", "p->r!a", "p->q!?a p->q!?a"};
    ksync_system *system = system_from("p: q!a; end  q: p?a; end  r: end");
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        ksync_exchange *word = word_from(words[i]);
        ksync_result *result = NULL;
        OK(ksync_is_reachable(system, word, NULL, &result, NULL));
        assert_int_equal(verdict_of(result), KSYNC_VERDICT_NO);
        ksync_result_free(result);
        ksync_exchange_free(word);
    }
    ksync_system_free(system);
}

RUN_TESTS(CASE(the_reachable_automata_agree_with_the_oracle_and_the_search),
          CASE(operations_keep_or_combine_languages),
          CASE(a_word_that_the_system_cannot_spell_is_not_reachable))
