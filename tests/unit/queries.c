/*
 * The public queries on seeded small systems, on all three kinds of queues. Every witness is
 * replayed by the oracle, which also checks that no continuation that it can see helps.
 */
#include "engines/reductions.h"
#include "portfolio/methods.h"
#include "support/options.h"
#include "support/replay.h"

enum {
    ORACLE_GROWTH = 4,
    ORACLE_CONFIGURATIONS = 600,
    CONTINUATIONS = 100,
    FEW_CONFIGURATIONS = 40,
    ORACLE_EVENTS = 16,
    ORACLE_VISITS = 1200,
    LONGEST_JUDGED = 150, /* events of a witness */
    EFFORT = 400000,
    QUEUE_REDUCTIONS = REDUCTION_COUNT - EXCHANGE_REDUCTION_COUNT,
    ALL_METHODS = (1 << KS_METHOD_COUNT) - 1
};

static struct {
    uint32_t safe, unsafe, unknown, faults[FAULT_KINDS], reached, unreached, conditions[2];
    uint32_t finite, above_one, unbounded, not_synchronous, against_exchanges, by_cap;
    uint32_t turning_points, vacuous, crowds;
    uint32_t fired[CHANNELS + 1][REDUCTION_COUNT]; /* for the degree, in the reduced search */
} tally;

/* Some systems get threads, and the effort to reach the rounds where methods run side by side. */
static ksync_options options_for(const small_subject *s, uint32_t methods) {
    uint32_t threads = current_seed % THREADED_ONE_IN ? 1 : 3;
    return (ksync_options){.threads = threads,
                           .queues = s->plain.kind,
                           .disabled_methods = ~methods,
                           .is_impatient = current_seed & WITH_CROWDS,
                           .effort = (uint64_t)threads * EFFORT};
}

typedef struct {
    int owner, kind, state; /* the state is ANYONE for mail */
} escape;

static bool can_come_to(const small_system *s, const configuration *from, escape d) {
    exploration ahead = explore(s, from, ORACLE_GROWTH, FEW_CONFIGURATIONS);
    bool can = false;
    for (const configuration *c = ahead.configurations;
         !can && c < ahead.configurations + ahead.count; c++) {
        exploration there = explore(s, c, ORACLE_GROWTH, FEW_CONFIGURATIONS);
        can = (there.at_start.of[d.owner] & d.kind) &&
              (d.state == ANYONE || c->states[d.owner] == d.state);
        free(there.configurations);
    }
    free(ahead.configurations);
    return can;
}

static bool is_certain_after(const small_system *s, const ksync_msc *witness, uint32_t steps,
                             escape d) {
    configuration c = {0};
    REQUIRE(replay_story(s, witness, steps, &c));
    exploration ahead = explore(s, &c, ORACLE_GROWTH, FEW_CONFIGURATIONS);
    bool certain = true;
    for (int i = 0; certain && i < ahead.count; i++)
        certain = can_come_to(s, &ahead.configurations[i], d);
    free(ahead.configurations);
    return certain;
}

static void check_turning_point(const small_system *s, const ksync_result *result) {
    ksync_fault kind = 0;
    const ksync_msc *witness = NULL;
    uint32_t process = 0;
    uint32_t state = 0;
    uint32_t step = 0;
    OK(ksync_result_fault(result, 0, &kind, NULL, &witness));
    OK(ksync_result_fault_process(result, 0, &process, NULL));
    OK(ksync_msc_turning_point(witness, &step));
    escape d = {process == KSYNC_NONE ? NOBODY : (int)process, UNREAD_MESSAGE, ANYONE};
    if (!(1 << kind & (ORPHAN_MESSAGE | UNREAD_MESSAGE))) {
        OK(ksync_result_fault_state(result, 0, process, &state));
        d = (escape){d.owner, 1 << kind == UNSPECIFIED_RECEPTION ? 1 << kind : STUCK_PROCESS,
                     (int)state};
    }
    assert_true(is_certain_after(s, witness, step + 1, d));
    assert_true(step == KSYNC_NONE || !is_certain_after(s, witness, step, d));
    tally.turning_points += step != KSYNC_NONE;
}

/* In a system that is safe, a process that never moves is the only one to get a warning. */
static void check_vacuity(const small_system *s, const exploration *seen,
                          const ksync_result *result) {
    static small_move moves[MOST_MOVES];
    int idle = (1 << s->process_count) - 1;
    int warned = 0;
    const char *message = NULL;
    for (int i = 0; i < seen->count; i++)
        for (int left = enabled_moves(s, &seen->configurations[i], moves); left--;)
            idle &= ~(1 << s->transitions[moves[left].transition].process |
                      (moves[left].taker ? 1 << s->transitions[moves[left].taker - 1].process : 0));
    for (uint32_t i = 0; ksync_result_warning(result, i, NULL, NULL, &message) == KSYNC_OK; i++)
        warned |= strstr(message, "can never leave") ? 1 << number_in(message + 1) : 0;
    assert_int_equal(warned, seen->complete ? idle : warned & idle);
    tally.vacuous += warned != 0;
}

static ksync_verdict check_faults(const small_subject *s, const exploration *seen, bool all,
                                  uint32_t methods) {
    ksync_options options = options_for(s, methods);
    _Atomic uint32_t fired = 0;
    options.fired_reductions = &fired;
    ksync_result *result = NULL;
    uint32_t count = 0;
    OK((all ? ksync_verify : ksync_check_safety)(s->system, &options, &result, NULL));
    OK(ksync_result_fault_count(result, &count));
    tally.crowds += methods == ALL_METHODS && fired & KS_REDUCE_CROWDS;
    fault_set found = check_witnesses(&s->plain, result);
    for (ksync_fault kind = 0; kind < (all ? FAULT_KINDS : KSYNC_FAULT_STUCK_PROCESS); kind++) {
        ksync_verdict occurs = 0;
        bool was_seen = false;
        bool is_listed = false;
        OK(ksync_result_kind(result, kind, &occurs, NULL, NULL));
        for (int p = 0; p <= NOBODY; p++) {
            was_seen |= seen->faults.of[p] >> kind & 1;
            is_listed |= found.of[p] >> kind & 1;
        }
        assert_int_equal(occurs == KSYNC_VERDICT_YES, is_listed);
        assert_true(!was_seen || occurs != KSYNC_VERDICT_NO);
        tally.faults[kind] += all && methods == ALL_METHODS && is_listed;
    }
    if (all && methods == ALL_METHODS && seen->complete && seen->count < CONTINUATIONS)
        assert_memory_equal(&found, &seen->faults, sizeof found);
    ksync_verdict verdict = verdict_of(result);
    if (all && methods == ALL_METHODS && count && seen->complete &&
        !(current_seed & (WITH_CAPACITIES | WITH_TRAITS)) && seen->count < FEW_CONFIGURATIONS)
        check_turning_point(&s->plain, result);
    if (all && methods == ALL_METHODS && verdict == KSYNC_VERDICT_SAFE)
        check_vacuity(&s->plain, seen, result);
    assert_int_equal(verdict, count               ? KSYNC_VERDICT_UNSAFE
                              : reason_of(result) ? KSYNC_VERDICT_UNKNOWN
                                                  : KSYNC_VERDICT_SAFE);
    ksync_result_free(result);
    return verdict;
}

static ksync_verdict check_target(const small_subject *s, const exploration *seen,
                                  uint32_t methods) {
    ksync_options options = options_for(s, methods);
    ksync_result *result = NULL;
    configuration c = {0};
    OK(ksync_reach_target(s->system, s->target, &options, &result, NULL));
    ksync_verdict verdict = verdict_of(result);
    for (int i = 0; verdict == KSYNC_VERDICT_NO && i < seen->count; i++)
        assert_false(is_target(s, &seen->configurations[i]));
    if (verdict == KSYNC_VERDICT_YES && replay_story(&s->plain, witness_of(result), UINT32_MAX, &c))
        assert_true(is_target(s, &c));
    ksync_result_free(result);
    return verdict;
}

/* Checks the queues, and that each machine can do its part, with silent and lossy moves between. */
static int replayed_degree(const small_system *s, const ksync_msc *witness, int *marked) {
    plain_event events[LONGEST_JUDGED];
    uint64_t states[SMALL_PROCESSES] = {1, 1, 1, 1, 1, 1};
    int queues[LONGEST_JUDGED];
    int count = (int)event_count(witness);
    for (int i = 0; i < count; i++) {
        told step = event_at(witness, i);
        uint32_t marks = 0;
        OK(ksync_msc_marks(witness, i, &marks));
        *marked += step.action == SEND && (marks & KSYNC_MARK_OFFENDING);
        queues[i] = queue_between(
            s, step.sender, step.action == SEND || s->kind == CHANNELS ? step.peer : step.process);
        events[i] = (plain_event){step.action, step.sender, step.process, step.message, NO_EVENT};
        for (int send = 0; step.action == RECEIVE && events[i].partner == NO_EVENT; send++) {
            REQUIRE(send < i);
            if (queues[send] != queues[i] || events[send].partner != NO_EVENT)
                continue;
            assert_true(events[send].message == step.message && events[send].sender == step.sender);
            events[send].partner = i;
            events[i].partner = send;
        }
        uint64_t *own = &states[step.process];
        uint64_t next = 0;
        for (int round = 0; round < s->state_count[step.process]; round++) {
            for (int index = 0; index < s->transition_count; index++) {
                const plain_transition *t = &s->transitions[index];
                uint64_t target =
                    t->process == step.process ? (*own >> t->source & 1) << t->target : 0;
                *own |=
                    t->action == SILENT || (t->action == SEND && s->lossy[t->peer]) ? target : 0;
                next |= performs(s, (small_move){index, step.sender}, step, false) ? target : 0;
            }
        }
        REQUIRE((*own = next));
    }
    int degree = chart_degree(&(plain_chart){count, events}, NULL);
    return degree == NOT_SYNCHRONOUS ? NO_DEGREE : degree;
}

static int check_degree(const small_subject *s, uint32_t methods, uint32_t disabled) {
    ksync_options options = options_for(s, methods);
    ksync_result *result = NULL;
    ksync_msc *longer = NULL;
    uint64_t bound = 0;
    int marked = 0;
    _Atomic uint32_t fired = 0;
    options.disabled_reductions = disabled;
    options.fired_reductions = &fired;
    OK(ksync_synchronizability_degree(s->system, &options, &result, NULL));
    for (int i = 0; methods == 1U << KS_METHOD_REDUCED && !disabled && i < REDUCTION_COUNT; i++)
        tally.fired[s->plain.kind][i] += fired >> i & 1;
    OK(ksync_result_lower_bound(result, &bound));
    int degree = degree_of(result);
    (void)ksync_result_repeat_witness(result, bound + 5, &longer);
    assert_true(degree == UNKNOWN_DEGREE || (degree == UNBOUNDED) == (longer != NULL));
    const ksync_msc *witness = longer ? longer : witness_of(result);
    if (witness && event_count(witness) && event_count(witness) <= LONGEST_JUDGED) {
        int shown = replayed_degree(&s->plain, witness, &marked);
        if (degree == UNBOUNDED)
            assert_in_range(shown, bound + 5, UNBOUNDED);
        else if (degree != UNKNOWN_DEGREE)
            assert_int_equal(shown, degree);
        else
            assert_true(shown >= (int)bound);
        assert_true(shown == NO_DEGREE || degree == UNKNOWN_DEGREE || marked == shown ||
                    degree == UNBOUNDED);
    }
    ksync_msc_free(longer);
    ksync_result_free(result);
    return degree;
}

static void assert_agree(int *known, int other) {
    assert_true(!*known || !other || *known == other);
    *known = other ? other : *known;
}

static void compare_degrees(const small_subject *s) {
    bool complete = false;
    int seen = worst_degree(&s->plain, ORACLE_EVENTS, ORACLE_VISITS, &complete);
    seen = seen == NOT_SYNCHRONOUS ? NO_DEGREE : seen;
    int degree = complete ? seen : UNKNOWN_DEGREE;
    uint32_t one = 1U << (EXCHANGE_REDUCTION_COUNT + current_seed % QUEUE_REDUCTIONS);
    int by[] = {check_degree(s, 1U << KS_METHOD_REDUCED, 0),
                check_degree(s, 1U << KS_METHOD_EXCHANGES, 0),
                check_degree(s, 1U << KS_METHOD_CAPPED, 0),
                check_degree(s, 1U << KS_METHOD_REDUCED, one),
                check_degree(s, 1U << KS_METHOD_PLAIN, current_seed % 2 ? 0 : KS_ALL_REDUCTIONS),
                check_degree(s, ALL_METHODS & ~(1U << KS_METHOD_EXCHANGES), KS_REDUCE_MERGING),
                current_seed % 4 ? UNKNOWN_DEGREE : check_degree(s, 1U << KS_METHOD_SAMPLING, 0)};
    for (size_t i = 0; i < COUNT_OF(by); i++)
        assert_agree(&degree, by[i]);
    assert_true(degree == UNKNOWN_DEGREE || degree >= seen);
    tally.against_exchanges += by[0] && by[1];
    tally.by_cap += by[2] != UNKNOWN_DEGREE;
    tally.finite += degree && degree < UNBOUNDED;
    tally.above_one += degree > 1 && degree < UNBOUNDED;
    tally.unbounded += by[0] == UNBOUNDED;
    tally.not_synchronous += degree == NO_DEGREE;
}

static void run_trial(void) {
    static small_subject s;
    make_small_subject(current_seed, &s);
    exploration seen = explore(&s.plain, &(configuration){0}, ORACLE_GROWTH, ORACLE_CONFIGURATIONS);
    uint32_t one = 1U << current_seed % KS_METHOD_COUNT;
    int verdict = check_faults(&s, &seen, true, ALL_METHODS);
    tally.safe += verdict == KSYNC_VERDICT_SAFE;
    tally.unsafe += verdict == KSYNC_VERDICT_UNSAFE;
    tally.unknown += verdict == KSYNC_VERDICT_UNKNOWN;
    assert_agree(&verdict, check_faults(&s, &seen, true, one));
    if (!s.plain.has_capacities) {
        verdict = check_faults(&s, &seen, false, 1U << KS_METHOD_EXCHANGES);
        assert_agree(&verdict, check_faults(&s, &seen, false, ALL_METHODS - 1));
        compare_degrees(&s);
    }
    verdict = check_target(&s, &seen, ALL_METHODS - 1);
    assert_agree(&verdict, check_target(&s, &seen, 1U << KS_METHOD_EXCHANGES));
    assert_agree(&verdict, check_target(&s, &seen, one));
    tally.reached += verdict == KSYNC_VERDICT_YES;
    tally.unreached += verdict == KSYNC_VERDICT_NO;
    tally.conditions[verdict == KSYNC_VERDICT_YES] += verdict && s.has_condition;
    free(seen.configurations);
    small_subject_free(&s);
}

TEST(queries_agree_with_the_oracle_under_capacities) {
    memset(&tally, 0, sizeof tally);
    uint32_t systems = run_trials(run_trial, WITH_CAPACITIES, 2000);
    assert_often("safe", tally.safe, systems, 10);
    assert_often("safe or unsafe", systems - tally.unknown, systems, 90);
    for (ksync_fault kind = 0; kind < FAULT_KINDS; kind++)
        assert_often(ksync_fault_name(kind), tally.faults[kind], systems, 4);
    assert_often("targets reached", tally.reached, systems, 15);
    assert_often("targets not reached", tally.unreached, systems, 15);
}

TEST(queries_agree_with_the_oracle_on_all_queues) {
    memset(&tally, 0, sizeof tally);
    uint32_t systems = run_trials(run_trial, 0, 2000);
    assert_often("safe", tally.safe, systems, 15);
    assert_often("unsafe", tally.unsafe, systems, 30);
    assert_often("safe or unsafe", systems - tally.unknown, systems, 90);
    for (ksync_fault kind = 0; kind < KSYNC_FAULT_BAD_STATE; kind++)
        assert_often(ksync_fault_name(kind), tally.faults[kind], systems, 4);
    assert_often("turning points", tally.turning_points, systems, 2);
    assert_often("safe, with a process that never moves", tally.vacuous, systems, 2);
    assert_often("targets reached", tally.reached, systems, 15);
    assert_often("targets not reached", tally.unreached, systems, 15);
    assert_often("conditions never met", tally.conditions[0], systems, 3);
    assert_often("conditions met", tally.conditions[1], systems, 3);
    assert_often("finite", tally.finite, systems, 40);
    assert_often("finite and above 1", tally.above_one, systems, 4);
    assert_often("unbounded by the monitor", tally.unbounded, systems, 1);
    assert_often("not synchronous", tally.not_synchronous, systems, 5);
    assert_often("degrees by both the monitor and exchanges", tally.against_exchanges, systems, 25);
    assert_often("degrees by the capped search", tally.by_cap, systems, 25);
    for (int kind = MAILBOXES; kind <= CHANNELS; kind++)
        for (int i = EXCHANGE_REDUCTION_COUNT; i < REDUCTION_COUNT; i++)
            assert_fires(kind, 1U << i, tally.fired[kind][i],
                         KS_ALL_REDUCTIONS &
                             ~(KS_REDUCE_POOLING | KS_CAPACITY_REDUCTIONS | KS_REACTION_REDUCTIONS),
                         systems);
}

/* A witness of the reactions has come back through swaps and runs, and must still replay. */
static void run_trial_of_actors(void) {
    static small_subject s;
    make_small_subject(current_seed, &s);
    exploration seen = explore(&s.plain, &(configuration){0}, ORACLE_GROWTH, ORACLE_CONFIGURATIONS);
    int verdict = check_faults(&s, &seen, true, 1U << KS_METHOD_REACTIONS);
    tally.safe += verdict == KSYNC_VERDICT_SAFE;
    tally.unsafe += verdict == KSYNC_VERDICT_UNSAFE;
    assert_agree(&verdict, check_faults(&s, &seen, true, 1U << KS_METHOD_ORDER));
    assert_agree(&verdict, check_faults(&s, &seen, true, 1U << KS_METHOD_REDUCED));
    free(seen.configurations);
    small_subject_free(&s);
}

TEST(reactions_alone_agree_with_the_oracle_on_actors) {
    memset(&tally, 0, sizeof tally);
    uint32_t systems = run_trials(run_trial_of_actors, OF_ACTORS, 1000);
    assert_often("safe", tally.safe, systems, 15);
    assert_often("unsafe", tally.unsafe, systems, 15);
}

static void run_trial_with_crowds(void) {
    static small_subject s;
    make_small_subject(current_seed, &s);
    exploration seen = explore(&s.plain, &(configuration){0}, ORACLE_GROWTH, ORACLE_CONFIGURATIONS);
    uint32_t known = tally.crowds;
    int verdict = check_faults(&s, &seen, true, ALL_METHODS);
    tally.safe += verdict == KSYNC_VERDICT_SAFE && tally.crowds > known;
    for (ks_method method = 0; tally.crowds > known && method < KS_METHOD_COUNT; method++)
        assert_agree(&verdict, check_faults(&s, &seen, true, 1U << method));
    free(seen.configurations);
    small_subject_free(&s);
}

TEST(crowds_agree_with_the_oracle) {
    memset(&tally, 0, sizeof tally);
    uint32_t systems = run_trials(run_trial_with_crowds, WITH_CROWDS, 600);
    assert_often("crowds", tally.crowds, systems, 8);
    assert_often("safe with crowds", tally.safe, systems, 2);
    run_trials(run_trial_with_crowds, WITH_CROWDS | WITH_TRAITS, 200);
    run_trials(run_trial_with_crowds, WITH_CROWDS | WITH_CAPACITIES, 200);
}

static void check_with_unread_mail(const small_subject *s, const exploration *seen,
                                   uint32_t methods) {
    ksync_options options = options_for(s, methods);
    ksync_result *result = NULL;
    int faults = 0;
    options.allows_unread = true;
    OK(ksync_verify(s->system, &options, &result, NULL));
    (void)check_witnesses(&s->plain, result);
    for (int p = 0; p <= NOBODY; p++)
        faults |= seen->faults.of[p] & ~(ORPHAN_MESSAGE | UNREAD_MESSAGE);
    if (faults || seen->complete)
        assert_int_not_equal(verdict_of(result),
                             faults ? KSYNC_VERDICT_SAFE : KSYNC_VERDICT_UNSAFE);
    tally.safe += verdict_of(result) == KSYNC_VERDICT_SAFE && methods == ALL_METHODS;
    tally.unsafe += verdict_of(result) == KSYNC_VERDICT_UNSAFE && methods == ALL_METHODS;
    ksync_result_free(result);
}

static void run_trial_of_lookalikes(void) {
    static small_subject s;
    make_small_subject(current_seed, &s);
    exploration seen = explore(&s.plain, &(configuration){0}, ORACLE_GROWTH, ORACLE_CONFIGURATIONS);
    check_with_unread_mail(&s, &seen, ALL_METHODS);
    check_with_unread_mail(&s, &seen, 1U << current_seed % KS_METHOD_COUNT);
    free(seen.configurations);
    small_subject_free(&s);
}

TEST(allowing_unread_mail_hides_no_other_fault) {
    for (uint32_t bits = 0; bits <= WITH_CAPACITIES; bits += WITH_CAPACITIES) {
        memset(&tally, 0, sizeof tally);
        uint32_t systems = run_trials(run_trial_of_lookalikes, OF_LOOKALIKES | bits, 1000);
        assert_often("safe", tally.safe, systems, 15);
        assert_often("unsafe", tally.unsafe, systems, 15);
    }
}

/* The mail to some processes is excused, and every other system has a limit on queues. */
static void check_with_excuses(const small_subject *s, const exploration *seen, uint32_t methods) {
    ksync_options *excuses = NULL;
    uint32_t excused = current_seed / 3 % (1U << s->plain.process_count);
    OK(ksync_options_new(&excuses));
    for (int p = 0; p < s->plain.process_count; p++)
        OK(excused >> p & 1 ? ksync_options_allow_unread_by(excuses, named('p', p).text)
                            : KSYNC_OK);
    ksync_options options = options_for(s, methods);
    options.excused = excuses->excused;
    options.queue_limit = current_seed / 5 % 2;
    /* Safety ignores capacities. */
    for (int all = s->plain.has_capacities; all < 2; all++) {
        ksync_result *result = NULL;
        OK((all ? ksync_verify : ksync_check_safety)(s->system, &options, &result, NULL));
        fault_set found = check_witnesses(&s->plain, result);
        int faults = 0;
        int listed = 0;
        for (int p = 0; p <= NOBODY; p++) {
            int allowed = excused >> p & 1 ? ORPHAN_MESSAGE | UNREAD_MESSAGE : 0;
            faults |= seen->faults.of[p] & ~allowed;
            listed |= found.of[p];
            assert_false(found.of[p] & allowed);
        }
        for (ksync_fault kind = 0; kind < FAULT_KINDS; kind++) {
            ksync_verdict occurs = 0;
            OK(ksync_result_kind(result, kind, &occurs, NULL, NULL));
            assert_int_equal(occurs == KSYNC_VERDICT_YES, listed >> kind & 1);
            assert_true(!(faults >> kind & 1) || occurs != KSYNC_VERDICT_NO);
        }
        tally.safe += all && methods == ALL_METHODS && verdict_of(result) == KSYNC_VERDICT_SAFE;
        tally.unknown += all && methods == ALL_METHODS && !verdict_of(result);
        ksync_result_free(result);
    }
    ksync_options_free(excuses);
}

static void run_trial_with_excuses(void) {
    static small_subject s;
    make_small_subject(current_seed, &s);
    exploration seen = explore(&s.plain, &(configuration){0}, ORACLE_GROWTH, ORACLE_CONFIGURATIONS);
    check_with_excuses(&s, &seen, ALL_METHODS);
    check_with_excuses(&s, &seen, 1U << current_seed % KS_METHOD_COUNT);
    free(seen.configurations);
    small_subject_free(&s);
}

TEST(excuses_and_a_limit_on_queues_hide_no_other_fault) {
    const uint32_t families[] = {0, OF_ACTORS, WITH_CAPACITIES, WITH_CROWDS};
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        memset(&tally, 0, sizeof tally);
        uint32_t systems = run_trials(run_trial_with_excuses, families[i], 200);
        assert_often("safe", tally.safe, systems, 10);
        assert_often("known", systems - tally.unknown, systems, 80);
    }
}

RUN_TESTS(SEEDED_CASE(crowds_agree_with_the_oracle),
          SEEDED_CASE(excuses_and_a_limit_on_queues_hide_no_other_fault),
          SEEDED_CASE(allowing_unread_mail_hides_no_other_fault),
          SEEDED_CASE(reactions_alone_agree_with_the_oracle_on_actors),
          SEEDED_CASE(queries_agree_with_the_oracle_on_all_queues),
          SEEDED_CASE(queries_agree_with_the_oracle_under_capacities))
