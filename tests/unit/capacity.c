/* ksync_find_capacity() on seeded small systems: the oracle tries the sizes that it gives. */
#include "engines/reductions.h"
#include "portfolio/methods.h"
#include "support/options.h"
#include "support/replay.h"

enum {
    ORACLE_GROWTH = 6,
    ORACLE_CONFIGURATIONS = 2000,
    EFFORT = 1000000,
    REPEATS = 7
};

static struct {
    uint32_t verdicts[KSYNC_VERDICT_INFINITE + 1], above_one, uneven, confirmed, peaks, growths;
} tally;

typedef struct {
    small_subject s;
    small_system sized; /* at the capacities under test */
    bool allows_unread;
    ksync_result *result;
} trial;

static void promise_all(trial *t, int size) {
    t->sized.has_capacities = size != ENDLESS;
    for (int queue = 0; queue < SMALL_QUEUES; queue++) {
        t->sized.promised[queue] = size;
        t->sized.greatest[queue] = ENDLESS;
    }
}

static ksync_verdict by_oracle(const trial *t) {
    exploration seen =
        explore(&t->sized, &(configuration){0}, ORACLE_GROWTH, ORACLE_CONFIGURATIONS);
    int faults = 0;
    for (int p = 0; p <= NOBODY; p++)
        faults |= seen.faults.of[p] & ~(t->allows_unread ? ORPHAN_MESSAGE | UNREAD_MESSAGE : 0);
    free(seen.configurations);
    return faults          ? KSYNC_VERDICT_UNSAFE
           : seen.complete ? KSYNC_VERDICT_SAFE
                           : KSYNC_VERDICT_UNKNOWN;
}

static int queue_named(const trial *t, const char *text) {
    int queue = 0;
    while (strcmp(queue_name(&t->sized, queue).text, text) != 0)
        REQUIRE(++queue < SMALL_QUEUES);
    return queue;
}

static void check_peaks(const trial *t) {
    exploration seen =
        explore(&t->s.plain, &(configuration){0}, ORACLE_GROWTH, ORACLE_CONFIGURATIONS);
    const char *text = NULL;
    uint32_t peak = 0;
    const ksync_msc *growth = NULL;
    for (uint32_t i = 0;
         ksync_result_queue(t->result, i, &text, NULL, NULL, &peak, &growth) == KSYNC_OK; i++) {
        int queue = queue_named(t, text);
        configuration c = {0};
        assert_true(peak >= (uint32_t)seen.peaks[queue]);
        if (seen.complete && peak != KSYNC_NONE)
            assert_int_equal(peak, seen.peaks[queue]);
        if (growth && replay_repeated(&t->s.plain, growth, REPEATS, &c))
            assert_true(length_of(&c, queue) >= REPEATS);
        tally.peaks += seen.complete && peak != KSYNC_NONE && peak > 1;
        tally.growths += growth != NULL;
    }
    free(seen.configurations);
}

static void check_each_queue(trial *t, uint32_t needs) {
    const char *text = NULL;
    uint32_t own = 0;
    ksync_bool is_least = false;
    bool is_uneven = false;
    for (uint32_t i = 0;
         ksync_result_queue(t->result, i, &text, &own, NULL, NULL, NULL) == KSYNC_OK; i++) {
        assert_in_range(own, 0, needs);
        t->sized.promised[queue_named(t, text)] = (int)own;
        is_uneven |= own < needs;
    }
    ksync_verdict verdict = by_oracle(t);
    assert_int_not_equal(verdict, KSYNC_VERDICT_UNSAFE);
    for (uint32_t i = 0;
         ksync_result_queue(t->result, i, &text, &own, &is_least, NULL, NULL) == KSYNC_OK; i++) {
        if (!own || !is_least)
            continue;
        t->sized.promised[queue_named(t, text)]--;
        assert_int_not_equal(by_oracle(t), KSYNC_VERDICT_SAFE);
        t->sized.promised[queue_named(t, text)]++;
    }
    tally.uneven += is_uneven;
    tally.confirmed += verdict == KSYNC_VERDICT_SAFE;
}

static void check_jam(trial *t) {
    const ksync_msc *witness = NULL;
    uint32_t process = 0;
    configuration c = {0};
    OK(ksync_result_fault(t->result, 0, NULL, NULL, &witness));
    OK(ksync_result_fault_process(t->result, 0, &process, NULL));
    promise_all(t, REPEATS - 1);
    if (replay_repeated(&t->s.plain, witness, REPEATS, &c))
        assert_true(has_fault(&t->sized, c, (int)process, STUCK_PROCESS));
}

/* Gives what it needs, ENDLESS if nothing is enough, or ANYONE. */
static int check_capacity(trial *t, uint32_t methods, uint32_t disabled) {
    ksync_options options = {.threads = 1,
                             .queues = t->s.plain.kind,
                             .disabled_methods = ~methods,
                             .disabled_reductions = disabled,
                             .effort = EFFORT,
                             .allows_unread = t->allows_unread};
    uint32_t needs = 0;
    uint32_t at_least = 0;
    OK(ksync_find_capacity(t->s.system, &options, &t->result, NULL));
    OK(ksync_result_needs(t->result, &needs, &at_least, NULL));
    ksync_verdict verdict = verdict_of(t->result);
    promise_all(t, at_least ? (int)at_least - 1 : ENDLESS);
    if (at_least || verdict == KSYNC_VERDICT_UNSAFE)
        assert_int_not_equal(by_oracle(t), KSYNC_VERDICT_SAFE);
    if (verdict == KSYNC_VERDICT_INFINITE)
        check_jam(t);
    else
        (void)check_witnesses(&t->sized, t->result);
    if (verdict == KSYNC_VERDICT_FINITE) {
        assert_int_equal(needs, at_least);
        promise_all(t, (int)needs);
        assert_int_not_equal(by_oracle(t), KSYNC_VERDICT_UNSAFE);
        check_each_queue(t, needs);
    }
    check_peaks(t);
    tally.verdicts[verdict] += methods == UINT32_MAX;
    tally.above_one += methods == UINT32_MAX && verdict == KSYNC_VERDICT_FINITE && needs > 1;
    ksync_result_free(t->result);
    return verdict == KSYNC_VERDICT_FINITE ? (int)needs : verdict ? ENDLESS : ANYONE;
}

static void run_trial(void) {
    static const ks_method alone[] = {KS_METHOD_PLAIN, KS_METHOD_REDUCED, KS_METHOD_WIDENING,
                                      KS_METHOD_REDUCED, KS_METHOD_SAMPLING};
    static trial t;
    make_small_subject(current_seed, &t.s);
    t.sized = t.s.plain;
    t.allows_unread = current_seed / 4 % 2;
    int needs = check_capacity(&t, UINT32_MAX, 0);
    int other = check_capacity(&t, 1U << alone[current_seed % COUNT_OF(alone)],
                               current_seed % 3 ? 0 : KS_ALL_REDUCTIONS);
    assert_true(needs == other || needs == ANYONE || other == ANYONE);
    small_subject_free(&t.s);
}

TEST(sizes_agree_with_the_oracle) {
    uint32_t systems = run_trials(run_trial, WITH_TRAITS, 1500);
    assert_often("finite", tally.verdicts[KSYNC_VERDICT_FINITE], systems, 15);
    assert_often("infinite", tally.verdicts[KSYNC_VERDICT_INFINITE], systems, 1);
    assert_often("known", systems - tally.verdicts[KSYNC_VERDICT_UNKNOWN], systems, 90);
    assert_often("needs more than 1", tally.above_one, systems, 2);
    assert_often("some queue needs less than another", tally.uneven, systems, 4);
    assert_often("sizes that the oracle explored in full", tally.confirmed, systems, 15);
    assert_often("peaks above 1", tally.peaks, systems, 20);
    assert_often("loops that fill a queue", tally.growths, systems, 20);
}

RUN_TESTS(SEEDED_CASE(sizes_agree_with_the_oracle))
