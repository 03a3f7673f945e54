/*
 * Each way to run the search on real queues and the windows, alone, on seeded small systems. No
 * goal that the oracle or one of them finds may be ruled out by another, for any process. Where the
 * oracle saw everything, nothing else may be found.
 */
#include "engines/reductions.h"
#include "engines/windows/abstraction.h"
#include "network/capacities.h"
#include "portfolio/methods.h"
#include "support/options.h"
#include "support/small.h"

enum {
    ORACLE_GROWTH = 5,
    ORACLE_CONFIGURATIONS = 1500,
    EFFORT = 150000,
    THOROUGH_ONE_IN = 16,
    ANY_KIND = -1,
    MOST_GOALS = KS_FIRST_FAULT_GOAL + (MAX_PROCESSES + 1) * KS_FAULT_KINDS,
    MOST_NODES = 1500,
    MOST_COVERED = 200,
    NEW_REDUCTIONS = REDUCTION_COUNT - EXCHANGE_REDUCTION_COUNT
};

typedef struct {
    small_subject s;
    exploration seen;
    ks_budget budget;
    ksync_options options;
    ks_wiring wiring;
    ks_partition whole;
    ks_resolved_target target;
    int only_kind;                 /* of fault that is asked for, or ANY_KIND */
    uint8_t standings[MOST_GOALS]; /* all that is known so far */
} trial;

static struct {
    uint32_t complete, settled_beyond_oracle, covered, covered_when_long;
    uint32_t ruled_out[KS_METHOD_COUNT], only_by_windows, fired[CHANNELS + 1][REDUCTION_COUNT];
} tally;

static ks_question question_for(trial *t, ks_question_kind kind) {
    ks_question question = {kind, &t->wiring, &t->whole, .targets = &t->target,
                            .count = kind == KS_ASK_TARGETS};
    question.features = ksync__features_of(&question);
    question.network = ksync__network_for(&t->budget, &question);
    REQUIRE(question.network);
    return question;
}

/* Gives the number of goals that are left open. */
static size_t run_alone(trial *t, ks_question_kind kind, ks_method method, uint32_t disabled) {
    t->options.disabled_reductions = disabled;
    ks_question question = question_for(t, kind);
    ks_answer answer;
    REQUIRE(ksync__answer_start(&question, &answer));
    for (uint32_t goal = 0;
         kind == KS_ASK_FAULTS && t->only_kind != ANY_KIND && goal < answer.goals.count; goal++)
        ksync__set_wanted(&answer, goal,
                          goal >= KS_FIRST_FAULT_GOAL && ks_fault_of_goal(goal) == t->only_kind);
    REQUIRE(!ksync__method_suits(method, &question, &t->options) ||
            ksync__run_alone(&t->budget, &question, method,
                             method == KS_METHOD_SAMPLING ? EFFORT / 10 : EFFORT, &answer,
                             &(uint64_t){0}));
    OK(t->budget.status);
    bool has_ruled_out = false;
    for (uint32_t goal = 0; goal < answer.goals.count; goal++) {
        uint8_t standing =
            ks_is_unsettled(&answer, goal) ? KS_OPEN : answer.goals.at[goal].standing;
        if (standing != KS_OPEN && t->standings[goal] != KS_OPEN && standing != t->standings[goal])
            fail_msg("method %d without %#x: goal %u of question %d has standing %d", method,
                     disabled, goal, kind, standing);
        t->standings[goal] = standing == KS_OPEN ? t->standings[goal] : standing;
        has_ruled_out |= standing == KS_RULED_OUT;
    }
    size_t open = answer.open;
    tally.ruled_out[method] +=
        has_ruled_out && !disabled && kind == KS_ASK_FAULTS && t->only_kind == ANY_KIND;
    ksync__answer_release(&answer);
    ksync__network_free((ks_network *)question.network);
    return open;
}

static void expect(trial *t, uint32_t goal, bool seen) {
    t->standings[goal] = seen ? KS_FOUND : t->seen.complete ? KS_RULED_OUT : KS_OPEN;
}

static void expect_faults(trial *t) {
    int count = t->s.plain.process_count;
    memset(t->standings, KS_OPEN, sizeof t->standings);
    expect(t, KS_HALT, t->seen.halts);
    expect(t, KS_CLEAN_HALT, t->seen.halts_cleanly);
    for (uint32_t member = 0; member < ks_process_count(t->s.system) + 1; member++) {
        int owner = member == ks_process_count(t->s.system) ? NOBODY : (int)member;
        for (ksync_fault kind = 0; kind < FAULT_KINDS; kind++)
            expect(t, ks_fault_goal(kind, member),
                   (owner < count || member == ks_process_count(t->s.system)) &&
                       (t->seen.faults.of[owner] >> kind & 1));
    }
}

static void compare_methods(trial *t, ks_question_kind kind, dice *d) {
    size_t open = run_alone(t, kind, KS_METHOD_REDUCED, 0);
    if (t->seen.complete && t->seen.count < ORACLE_CONFIGURATIONS / 4 && !t->s.has_condition)
        assert_int_equal(open, 0);
    tally.settled_beyond_oracle += kind == KS_ASK_FAULTS && !open && !t->seen.complete;
    uint32_t one = 1U << (EXCHANGE_REDUCTION_COUNT + roll(d, NEW_REDUCTIONS));
    (void)run_alone(t, kind, KS_METHOD_REDUCED, one);
    (void)run_alone(t, kind, KS_METHOD_REDUCED, KS_REDUCE_MERGING);
    (void)run_alone(t, kind, KS_METHOD_PLAIN, KS_ALL_REDUCTIONS);
    (void)run_alone(t, kind, KS_METHOD_REACTIONS, roll(d, 1 << REDUCTION_COUNT));
    for (ks_method method = KS_METHOD_PLAIN; method < KS_METHOD_COUNT; method++)
        if (method != KS_METHOD_REDUCED && method != KS_METHOD_CAPPED)
            tally.only_by_windows += !run_alone(t, kind, method, chance(d, 70) ? 0 : one) && open &&
                                     method == KS_METHOD_WIDENING;
}

/* An engine may stop early, or leave moves out, because of a fault that nobody asked for. */
static void ask_for_each_kind_alone(trial *t, dice *d) {
    for (t->only_kind = 0; t->only_kind < FAULT_KINDS; t->only_kind++) {
        ks_method method = KS_METHOD_PLAIN + roll(d, KS_METHOD_COUNT - KS_METHOD_PLAIN);
        (void)run_alone(t, KS_ASK_FAULTS, method == KS_METHOD_CAPPED ? KS_METHOD_REDUCED : method,
                        0);
    }
    t->only_kind = ANY_KIND;
}

static int label_of(const trial *t, const ks_network *network, letter l) {
    for (uint32_t i = 0; i < network->labels.count; i++) {
        ks_wired_label label = t->wiring.labels.at[network->labels.at[i].wired];
        ks_wired_queue queue = t->wiring.queues.at[label.queue];
        bool on_channels = t->s.plain.kind == CHANNELS;
        if (queue_between(&t->s.plain, (int)label.sender,
                          (int)(on_channels ? queue.channel : queue.receiver)) == l.queue &&
            (on_channels || label.sender == l.sender) &&
            number_in(ks_name(&t->s.system->messages, label.message)) == l.message)
            return (int)i;
    }
    fail();
    return 0;
}

/* Whether the symbols from `place` on, and then windows from `word`, can spell `labels`. */
/* NOLINTNEXTLINE(misc-no-recursion): the oracle's queues are short. */
static bool spells(const ks_shapes *shapes, ks_abstract_queue queue, uint32_t place, uint32_t word,
                   const int *labels, int count) {
    ks_shape shape = shapes->shapes.at[queue.shape];
    ks_word first = ks_word_of(shapes, shape.first);
    ks_windows windows = ks_windows_of(shapes, queue.windows);
    if (!count)
        return shape.last == KSYNC_NONE ? place == first.length
                                        : place > first.length && word == shape.last;
    uint32_t before = place > first.length ? ks_last_symbol(shapes, word)
                      : place              ? first.symbols[place - 1]
                                           : 0;
    if (ks_is_repeat(before) && (int)ks_label_of_symbol(before) == *labels &&
        spells(shapes, queue, place, word, labels + 1, count - 1))
        return true;
    if (place < first.length)
        return (int)ks_label_of_symbol(first.symbols[place]) == *labels &&
               spells(shapes, queue, place + 1, word, labels + 1, count - 1);
    for (size_t i = 0; i < windows.count; i++)
        if (ks_high(windows.at[i]) == word &&
            (int)ks_label_of_symbol(ks_last_symbol(shapes, ks_low(windows.at[i]))) == *labels &&
            spells(shapes, queue, place + 1, ks_low(windows.at[i]), labels + 1, count - 1))
            return true;
    return false;
}

static bool is_in_order(const ks_shapes *shapes, ks_abstract_queue queue, const int *labels,
                        int count) {
    ks_windows rows = ks_windows_of(shapes, queue.windows);
    uint32_t later = 0;
    for (int i = count - 1; i > 0; i--) {
        size_t row = ks_first_window(rows, labels[i]);
        if (row == rows.count || (int)ks_high(rows.at[row]) != labels[i] || later & ~rows.at[row])
            return false;
        later |= 1U << labels[i] % 32;
    }
    return (int)shapes->shapes.at[queue.shape].head == (count ? labels[0] : -1);
}

static bool lies_in(const trial *t, const ks_abstraction *a, uint32_t node, const configuration *c,
                    const int *labels) {
    const ks_network *network = a->scope->network;
    for (int p = 0; p < t->s.plain.process_count; p++)
        if (network->states.at[ks_parts_of(a, node)[p]].original != c->states[p])
            return false;
    for (uint32_t queue = 0; queue < network->queues.count; queue++) {
        int own[MOST_MAIL];
        int count = 0;
        for (int i = 0; i < c->count; i++)
            if (network->labels.at[labels[i]].queue == queue)
                own[count++] = labels[i];
        if (a->shapes.recall == KS_KEEPS_ORDER
                ? !is_in_order(&a->shapes, ks_queue_in(a, node, queue), own, count)
                : !spells(&a->shapes, ks_queue_in(a, node, queue), 0,
                          ks_shape_in(a, node, queue)->first, own, count))
            return false;
    }
    return true;
}

static void check_coverage(trial *t, uint32_t width, ks_recall recall) {
    t->options.disabled_reductions = KS_ALL_REDUCTIONS;
    ks_question question = question_for(t, KS_ASK_FAULTS);
    ks_scope scope = {0};
    ks_abstraction a;
    uint32_t expanded = 0;
    for (size_t i = 0; i < question.network->queues.count; i++) {
        const ks_net_queue *queue = &question.network->queues.at[i];
        width = ks_is_limited(queue) && queue->promised > width ? queue->promised : width;
    }
    ks_budget scratch = ks_scope_of(&t->budget);
    REQUIRE(ksync__find_scope(&scratch, question.network, KSYNC_NONE, 0, 0, &scope) &&
            ksync__abstraction_start(&scratch, &scope, width, recall, &a));
    while (expanded != KSYNC_NONE && ks_abstraction_size(&a) < MOST_NODES && a.effort / 2 < EFFORT)
        REQUIRE(ksync__expand_next(&a, &expanded));
    for (int i = t->seen.count - 1; expanded == KSYNC_NONE && i >= 0;
         i -= 1 + t->seen.count / MOST_COVERED) {
        const configuration *c = &t->seen.configurations[i];
        int labels[MOST_MAIL];
        for (int m = 0; m < c->count; m++)
            labels[m] = label_of(t, question.network, c->mail[m]);
        uint32_t node = 0;
        while (node < ks_abstraction_size(&a) && !lies_in(t, &a, node, c, labels))
            node++;
        if (node == ks_abstraction_size(&a))
            fail_msg("no node of width %u covers configuration %d, with %d messages", width, i,
                     c->count);
    }
    tally.covered += expanded == KSYNC_NONE;
    tally.covered_when_long += expanded == KSYNC_NONE && !t->seen.complete;
    ksync__budget_end(&scratch);
    ksync__network_free((ks_network *)question.network);
}

/* These systems are many, so they get only the methods whose reductions tell processes apart. */
static void compare_reduced_methods(trial *t) {
    (void)run_alone(t, KS_ASK_FAULTS, KS_METHOD_REDUCED, 0);
    (void)run_alone(t, KS_ASK_FAULTS, KS_METHOD_REACTIONS, 0);
    (void)run_alone(t, KS_ASK_FAULTS, KS_METHOD_REACTIONS, KS_REDUCE_SYMMETRY);
    (void)run_alone(t, KS_ASK_FAULTS, KS_METHOD_SINGLE_RUN, 0);
}

static void compare_all_methods(trial *t) {
    dice d = {~current_seed};
    compare_methods(t, KS_ASK_FAULTS, &d);
    ask_for_each_kind_alone(t, &d);
    OK(ksync__resolve_target(t->s.system, t->s.target, &t->target, NULL));
    bool seen = false;
    for (int i = 0; i < t->seen.count; i++)
        seen |= is_target(&t->s, &t->seen.configurations[i]);
    expect(t, 0, seen);
    compare_methods(t, KS_ASK_TARGETS, &d);
    check_coverage(t, 1 + roll(&d, 2),
                   t->s.plain.has_capacities ? KS_KEEPS_WINDOWS : roll(&d, KS_KEEPS_ORDER + 1));
}

static void run_trial(void) {
    static trial t;
    _Atomic uint32_t fired = 0;
    memset(&t, 0, sizeof t);
    t.only_kind = ANY_KIND;
    make_small_subject(current_seed, &t.s);
    t.seen = explore(&t.s.plain, &(configuration){0}, ORACLE_GROWTH, ORACLE_CONFIGURATIONS);
    t.options = (ksync_options){.threads = 1, .fired_reductions = &fired};
    ksync__budget_start(&t.budget, &t.options);
    REQUIRE(ksync__wire(&t.budget, t.s.system, t.s.plain.kind, &t.wiring) &&
            ksync__apply_capacities(&t.budget, &t.wiring, ks_capacities_in(NULL), NULL) ==
                KSYNC_OK &&
            ksync__partition(&t.budget, &t.wiring, true, &t.whole));
    expect_faults(&t);
    if ((current_seed & OF_LOOKALIKES) && current_seed % THOROUGH_ONE_IN)
        compare_reduced_methods(&t);
    else
        compare_all_methods(&t);
    tally.complete += t.seen.complete;
    for (int i = 0; i < REDUCTION_COUNT; i++)
        tally.fired[t.s.plain.kind][i] += fired >> i & 1;
    ksync__resolved_release(&t.target);
    ksync__partition_release(&t.whole);
    ksync__wiring_release(&t.wiring);
    assert_int_equal(t.budget.memory, 0);
    free(t.seen.configurations);
    small_subject_free(&t.s);
}

TEST(no_engine_contradicts_the_oracle_or_another) {
    memset(&tally, 0, sizeof tally);
    uint32_t systems = run_trials(run_trial, WITH_TRAITS, 3000);
    assert_often("explored in full by the oracle", tally.complete, systems, 20);
    assert_often("settled by the reduced search beyond the oracle", tally.settled_beyond_oracle,
                 systems, 10);
    assert_often("questions settled by windows and not by that", tally.only_by_windows, systems, 3);
    assert_often("faults ruled out with folded runs", tally.ruled_out[KS_METHOD_FOLDED_RUNS],
                 systems, 20);
    assert_often("faults ruled out in neighbourhoods", tally.ruled_out[KS_METHOD_NEIGHBOURHOODS],
                 systems, 5);
    assert_often("faults ruled out by order", tally.ruled_out[KS_METHOD_ORDER], systems, 20);
    assert_often("faults ruled out by a single run", tally.ruled_out[KS_METHOD_SINGLE_RUN], systems,
                 2);
    assert_often("abstractions that cover the oracle", tally.covered, systems, 50);
    assert_often("of those with long queues", tally.covered_when_long, systems, 20);
    for (int kind = MAILBOXES; kind <= CHANNELS; kind++)
        for (int i = EXCHANGE_REDUCTION_COUNT; i < MOVE_REDUCTION_COUNT; i++)
            assert_fires(kind, 1U << i, tally.fired[kind][i],
                         KS_ALL_REDUCTIONS & ~KS_CAPACITY_REDUCTIONS, systems);
}

TEST(nor_under_capacities) {
    memset(&tally, 0, sizeof tally);
    uint32_t systems = run_trials(run_trial, WITH_CAPACITIES, 3000);
    assert_often("explored in full by the oracle", tally.complete, systems, 40);
    assert_often("settled by the reduced search beyond the oracle", tally.settled_beyond_oracle,
                 systems, 5);
    assert_often("faults ruled out by windows", tally.ruled_out[KS_METHOD_WIDENING], systems, 50);
    assert_often("faults ruled out in neighbourhoods", tally.ruled_out[KS_METHOD_NEIGHBOURHOODS],
                 systems, 5);
    for (int kind = MAILBOXES; kind <= CHANNELS; kind++)
        for (int i = EXCHANGE_REDUCTION_COUNT; i < MOVE_REDUCTION_COUNT; i++)
            assert_fires(kind, 1U << i, tally.fired[kind][i], KS_ALL_REDUCTIONS, systems);
}

TEST(nor_on_actors) {
    memset(&tally, 0, sizeof tally);
    uint32_t systems = run_trials(run_trial, OF_ACTORS, 1200);
    assert_often("explored in full by the oracle", tally.complete, systems, 30);
    assert_often("faults ruled out by reactions", tally.ruled_out[KS_METHOD_REACTIONS], systems,
                 30);
    for (int kind = MAILBOXES; kind <= CHANNELS; kind++)
        for (int i = MOVE_REDUCTION_COUNT; i < REDUCTION_COUNT; i++)
            assert_fires(kind, 1U << i, tally.fired[kind][i], KS_ALL_REDUCTIONS, systems);
}

TEST(nor_on_lookalikes) {
    memset(&tally, 0, sizeof tally);
    uint32_t systems = run_trials(run_trial, OF_LOOKALIKES, 10000);
    assert_often("explored in full by the oracle", tally.complete, systems, 40);
    for (int kind = MAILBOXES; kind <= CHANNELS; kind++)
        assert_fires(kind, KS_REDUCE_SYMMETRY, tally.fired[kind][ks_lowest(KS_REDUCE_SYMMETRY)],
                     KS_ALL_REDUCTIONS, systems);
    (void)run_trials(run_trial, OF_LOOKALIKES | WITH_CAPACITIES, 6000);
    for (int kind = MAILBOXES; kind <= CHANNELS; kind++)
        assert_fires(kind, KS_REDUCE_LAZY_BUFFERING,
                     tally.fired[kind][ks_lowest(KS_REDUCE_LAZY_BUFFERING)], KS_ALL_REDUCTIONS,
                     systems);
}

RUN_TESTS(SEEDED_CASE(nor_on_lookalikes), SEEDED_CASE(no_engine_contradicts_the_oracle_or_another),
          SEEDED_CASE(nor_under_capacities), SEEDED_CASE(nor_on_actors))
