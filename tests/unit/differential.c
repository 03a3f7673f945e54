/*
 * Every query on seeded random systems, against the oracle and against the search with reductions
 * switched off. Where the oracle saw every execution the answers must be equal. Where it was cut
 * short, the search must find all that it found, and a checked witness vouches for the rest.
 *
 * KSYNC_TEST_SYSTEMS and KSYNC_TEST_SEED set the number of systems and the first seed.
 */
#include "engines/reductions.h"
#include "portfolio/methods.h"
#include "support/options.h"
#include "support/small.h"

enum {
    TARGETS = 3,
    WORDS = 2,
    ORACLE_EVENTS = 18,
    ORACLE_VISITS = 2500,
    SEARCH_MEMORY = 1 << 20
};

typedef struct {
    subject s;
    int targets[TARGETS][MAX_PROCESSES];
    plain_event letters[WORDS][MAX_WORD_EVENTS];
    plain_chart words[WORDS];

    /* What the oracle saw. */
    bool complete, target_seen[TARGETS], word_seen[WORDS];
    int degree, faults;
} trial;

/* UNKNOWN_DEGREE, KSYNC_VERDICT_UNKNOWN and any reason but "not synchronous" mean no memory. */
typedef struct {
    int degree, faults;
    ksync_reason reason;
    ksync_verdict targets[TARGETS], words[WORDS];
} answers;

static struct {
    uint32_t complete, unknown, finite, above_two, unbounded, not_synchronous, safe, faults[3],
        reached, unreached, words_reached, words_unreached;
    uint32_t fired[EXCHANGE_REDUCTION_COUNT];
} tally;

static int degree_by_oracle(const plain_chart *execution) {
    int degree = chart_degree(execution, NULL);
    return degree == NOT_SYNCHRONOUS ? NO_DEGREE : degree;
}

static void observe(void *data, const plain_chart *execution, const int *states) {
    trial *t = data;
    /* A last send is a factor of its own, and what comes before it has been observed. */
    bool ends_in_send = execution->count && execution->events[execution->count - 1].action == SEND;
    if (!ends_in_send && t->degree != NO_DEGREE) {
        int degree = degree_by_oracle(execution);
        t->degree = degree > t->degree ? degree : t->degree;
    }
    int faults = faults_of(&t->s.plain, execution, states);
    t->faults |= faults;
    if (is_halted(&t->s.plain, execution, states))
        assert_int_equal(faults == 0, is_clean_end(&t->s.plain, execution, states));
    for (int i = 0; i < TARGETS; i++) {
        int p = 0;
        while (p < t->s.plain.process_count &&
               (t->targets[i][p] == ANYONE || t->targets[i][p] == states[p]))
            p++;
        t->target_seen[i] |= p == t->s.plain.process_count;
    }
    for (int i = 0; i < WORDS; i++)
        t->word_seen[i] = t->word_seen[i] || (chart_ends_with(execution, &t->words[i]) &&
                                              degree_by_oracle(execution) != NO_DEGREE);
}

static answers ask(const trial *t, uint32_t disabled, uint32_t threads, _Atomic uint32_t *fired) {
    ksync_options options = {.memory_limit = SEARCH_MEMORY,
                             .threads = threads,
                             .disabled_reductions = disabled,
                             .disabled_methods = ~(1U << KS_METHOD_EXCHANGES)};
    options.fired_reductions = fired;
    answers a = {.degree = checked_degree(&t->s, &options)};
    a.faults = checked_faults(&t->s, &options, &a.reason);
    for (int i = 0; i < TARGETS; i++)
        a.targets[i] = checked_reach(&t->s, t->targets[i], &options);
    for (int i = 0; i < WORDS; i++)
        a.words[i] = checked_word(&t->s, &t->words[i], &options);
    if (a.degree == UNKNOWN_DEGREE)
        return a;
    int k = a.degree < UNBOUNDED ? a.degree : 1 + (int)(current_seed % 7);
    assert_int_not_equal(checked_bound(&t->s, k, &options),
                         a.degree < UNBOUNDED ? KSYNC_VERDICT_NO : KSYNC_VERDICT_YES);
    if (k > 1)
        assert_int_not_equal(checked_bound(&t->s, k - 1, &options), KSYNC_VERDICT_YES);
    return a;
}

static void compare_with_oracle(const trial *t, const answers *a) {
    if (a->degree != UNKNOWN_DEGREE)
        assert_true(t->complete ? a->degree == t->degree : a->degree >= t->degree);
    if (a->reason == KSYNC_REASON_NONE)
        assert_int_equal(t->complete ? a->faults : a->faults & t->faults, t->faults);
    if (a->reason == KSYNC_REASON_NOT_SYNCHRONOUS)
        assert_true(a->degree == NO_DEGREE || a->degree == UNKNOWN_DEGREE);
    for (int i = 0; i < TARGETS; i++)
        if (t->target_seen[i])
            assert_int_not_equal(a->targets[i], KSYNC_VERDICT_NO);
    for (int i = 0; i < WORDS; i++)
        if (t->word_seen[i])
            assert_int_not_equal(a->words[i], KSYNC_VERDICT_NO);
}

static void assert_agree(int a, int b) {
    assert_true(!a || !b || a == b);
}

static void compare_searches(const answers *a, const answers *b) {
    assert_agree(a->degree, b->degree);
    if (a->reason == KSYNC_REASON_NONE && b->reason == KSYNC_REASON_NONE)
        assert_int_equal(a->faults, b->faults);
    for (int i = 0; i < TARGETS; i++)
        assert_agree(a->targets[i], b->targets[i]);
    for (int i = 0; i < WORDS; i++)
        assert_agree(a->words[i], b->words[i]);
}

static void count(const trial *t, const answers *a, uint32_t fired) {
    tally.complete += t->complete;
    tally.unknown += a->degree == UNKNOWN_DEGREE;
    tally.finite += a->degree != UNKNOWN_DEGREE && a->degree < UNBOUNDED;
    tally.above_two += a->degree > 2 && a->degree < UNBOUNDED;
    tally.unbounded += a->degree == UNBOUNDED;
    tally.not_synchronous += a->degree == NO_DEGREE;
    tally.safe += !a->faults && !a->reason;
    for (size_t i = 0; i < COUNT_OF(tally.faults); i++)
        tally.faults[i] += a->faults >> i & 1;
    tally.reached += a->targets[0] == KSYNC_VERDICT_YES;
    tally.unreached += a->targets[0] == KSYNC_VERDICT_NO;
    tally.words_reached += a->words[0] == KSYNC_VERDICT_YES;
    tally.words_unreached += a->words[0] == KSYNC_VERDICT_NO;
    for (int i = 0; i < EXCHANGE_REDUCTION_COUNT; i++)
        tally.fired[i] += fired >> i & 1;
}

/* A tight system comes with its first target. */
static subject subject_for(dice *d, int *target) {
    if (current_seed % 2)
        return tight_subject(d, target);
    subject s = current_seed % 8 ? random_subject(d, 4, 14) : random_subject(d, 6, 22);
    for (int p = 0; p < s.plain.process_count; p++)
        target[p] = roll(d, s.plain.state_count[p]);
    return s;
}

static void run_trial(void) {
    dice d = {current_seed};
    trial t = {0};
    t.s = subject_for(&d, t.targets[0]);
    for (int i = 1; i < TARGETS; i++)
        for (int p = 0; p < t.s.plain.process_count; p++)
            t.targets[i][p] = chance(&d, 30 * i) ? ANYONE : roll(&d, t.s.plain.state_count[p]);
    for (int i = 0; i < WORDS; i++)
        t.words[i] = likely_word(&d, &t.s, t.letters[i]);
    t.complete = visit_executions(&t.s.plain, ORACLE_EVENTS, ORACLE_VISITS, observe, &t);

    _Atomic uint32_t fired = 0;
    answers reduced = ask(&t, 0, 1, &fired);
    compare_with_oracle(&t, &reduced);
    count(&t, &reduced, fired);
    uint32_t one = 1U << roll(&d, EXCHANGE_REDUCTION_COUNT);
    uint32_t variants[] = {KS_ALL_REDUCTIONS, one, KS_ALL_REDUCTIONS & ~one,
                           (uint32_t)roll(&d, KS_ALL_REDUCTIONS)};
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        answers other = ask(&t, variants[i], i == 1 && current_seed % 9 == 0 ? 2 : 1, NULL);
        compare_with_oracle(&t, &other);
        compare_searches(&reduced, &other);
    }
    subject_free(&t.s);
}

TEST(random_systems_agree_with_the_oracle_and_the_plain_search) {
    uint32_t first = setting("KSYNC_TEST_SEED", 0);
    uint32_t systems = setting("KSYNC_TEST_SYSTEMS", 3000);
    for (current_seed = first; current_seed < first + systems; current_seed++)
        run_trial();
    assert_often("systems", systems, systems, 100);
    assert_often("within the memory limit", systems - tally.unknown, systems, 99);
    assert_often("explored in full by the oracle", tally.complete, systems, 30);
    assert_often("finite", tally.finite, systems, 40);
    assert_often("finite and above 2", tally.above_two, systems, 8);
    assert_often("unbounded", tally.unbounded, systems, 1);
    assert_often("not synchronous", tally.not_synchronous, systems, 5);
    assert_often("safe", tally.safe, systems, 5);
    for (ksync_fault kind = 0; kind < (ksync_fault)COUNT_OF(tally.faults); kind++)
        assert_often(ksync_fault_name(kind), tally.faults[kind], systems, 5);
    assert_often("targets reached", tally.reached, systems, 10);
    assert_often("targets not reached", tally.unreached, systems, 10);
    assert_often("words reached", tally.words_reached, systems, 10);
    assert_often("words not reached", tally.words_unreached, systems, 10);
    static const char *const reductions[EXCHANGE_REDUCTION_COUNT] = {
        "lazy sends",       "shut mailboxes", "hopeless nodes", "stubborn sets",
        "awaited messages", "ceiling",        "supply",         "antichain"};
    for (int i = 0; i < EXCHANGE_REDUCTION_COUNT; i++)
        assert_often(reductions[i], tally.fired[i], systems, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_systems_agree_with_the_oracle_and_the_plain_search)};
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    char *text = NULL;
    if (failures &&
        ksync_system_to_fsa(subject_for(&(dice){current_seed}, (int[MAX_PROCESSES]){0}).system,
                            &text) == KSYNC_OK)
        (void)fprintf(stderr, "The last system had seed %u:\n%s", current_seed, text);
    return failures;
}
