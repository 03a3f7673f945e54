/*
 * Random models of actors against the oracle. For a long run, set KSYNC_TEST_SYSTEMS and
 * KSYNC_TEST_SEED.
 */
#include "actors/check.h"
#include "support/random_models.h"
#include "support/tables.h"

enum {
    MOST_NODES = 3000,
    SHORT_EFFORT = 20000,
    ALL_METHODS = KS_ACTOR_SEARCH | KS_ACTOR_SAMPLING | KS_ACTOR_CLOSURE | KS_ACTOR_PROVER
};

typedef struct {
    const char *name;
    uint32_t methods, reductions, threads;
    bool is_patient, is_plain;
} setup;

static const setup SETUPS[] = {
    {"plain", ALL_METHODS, KS_ACTOR_REDUCTIONS, 1, .is_plain = true},
    {"spent messages", KS_ACTOR_SEARCH, KS_REDUCE_SPENT_MESSAGES, 1},
    {"spent requests", KS_ACTOR_SEARCH, KS_REDUCE_SPENT_MESSAGES | KS_REDUCE_SPENT_REQUESTS, 1},
    {"one-offs", KS_ACTOR_SEARCH, KS_REDUCE_SPENT_MESSAGES | KS_REDUCE_ONE_OFFS, 1},
    {"eager steps", KS_ACTOR_SEARCH, KS_REDUCE_EAGER_STEPS, 1},
    {"eager crashes", KS_ACTOR_SEARCH, KS_REDUCE_EAGER_STEPS | KS_REDUCE_EAGER_CRASHES, 1},
    {"lean edges", KS_ACTOR_SEARCH, KS_REDUCE_LEAN_EDGES, 1},
    {"all reductions", KS_ACTOR_SEARCH, KS_ACTOR_REDUCTIONS, 1},
    {"sampling", KS_ACTOR_SAMPLING, KS_ACTOR_REDUCTIONS, 1},
    {"closure", KS_ACTOR_CLOSURE, KS_ACTOR_REDUCTIONS, 1},
    {"everything", ALL_METHODS, KS_ACTOR_REDUCTIONS, 1},
    {"everything on threads", ALL_METHODS, KS_ACTOR_REDUCTIONS, 3},
    {"the defaults", ALL_METHODS, KS_ACTOR_REDUCTIONS, 1, .is_patient = true},
};

typedef struct {
    uint32_t seed;
    plain_model tables;
    plain_faults faults;
} trial;

/* By setup: the reductions that fired, and a bit for each kind of fault that was found. */
typedef struct {
    _Atomic uint32_t fired[COUNT_OF(SETUPS)];
    uint32_t kinds[COUNT_OF(SETUPS)];
    uint32_t safe, unsafe, unknown;
    uint64_t plain_nodes; /* of the last model */
    uint64_t nodes;       /* of the last search */
} tally;

static void fail_trial(const trial *t, const setup *s, const ksync_result *result,
                       const char *flaw) {
    char *report = NULL;
    if (result)
        OK(ksync_result_report(result, KSYNC_STYLE_TEXT, &report));
    (void)fprintf(stderr, "%s%s", text_of_tables(&t->tables), report ? report : "");
    fail_msg("seed %u, %s: %s. The oracle has %d nodes, complete %d, bad state %d, starving %#x, "
             "unread %#x, unsettled %#x, reached %#x",
             t->seed, s->name, flaw, t->faults.node_count, t->faults.is_complete,
             t->faults.has_bad_state, t->faults.starving, t->faults.neglectful, t->faults.unsettled,
             t->faults.reached);
}

/* A queue limit of 0 is none. */
static ksync_verdict checked(const trial *t, const setup *s, uint32_t queue_limit, tally *seen) {
    ksync_options *options = options_of_tables(&t->tables);
    ksync_model *model = NULL;
    ksync_result *result = NULL;
    ksync_error *error = NULL;
    ksync_fault kind = 0;
    size_t place = s->methods == KS_ACTOR_PROVER ? 0 : (size_t)(s - SETUPS);
    bool must_decide = t->faults.is_complete && s->methods & KS_ACTOR_SEARCH && !queue_limit;
    OK(ksync_options_set_threads(options, s->threads));
    OK(ksync_options_set_plain(options, s->is_plain));
    OK(ksync_options_set_queue_limit(options, queue_limit));
    OK(ksync_options_set_node_limit(options, must_decide ? 100 * MOST_NODES : MOST_NODES / 4));
    options->effort = s->methods & KS_ACTOR_SEARCH ? 0 : SHORT_EFFORT;
    options->disabled_methods = ALL_METHODS & ~s->methods;
    options->disabled_reductions = KS_ACTOR_REDUCTIONS & ~s->reductions;
    options->is_impatient = !s->is_patient;
    options->fired_reductions = &seen->fired[place];
    OK(model_of_tables(&t->tables, &model));
    if (ksync_verify_model(model, options, &result, &error))
        fail_trial(t, s, NULL, ksync_error_message(error));
    ksync_verdict verdict = verdict_of(result);
    const char *flaw = flaw_in_result(&t->tables, &t->faults, result);
    if (!flaw && must_decide && verdict == KSYNC_VERDICT_UNKNOWN)
        flaw = "it is unknown";
    if (!flaw && verdict == KSYNC_VERDICT_SAFE && s->is_plain && queue_limit &&
        t->faults.longest_queue > (int)queue_limit)
        flaw = "it is safe, though the search was cut";
    OK(ksync_result_statistics(result, &seen->nodes, NULL, NULL));
    seen->plain_nodes = s->is_plain ? seen->nodes : seen->plain_nodes;
    if (!flaw && must_decide && verdict == KSYNC_VERDICT_SAFE &&
        s->reductions == KS_REDUCE_LEAN_EDGES && seen->nodes < seen->plain_nodes)
        flaw = "it has lost a node";
    if (flaw)
        fail_trial(t, s, result, flaw);
    for (uint32_t i = 0; !ksync_result_fault(result, i, &kind, NULL, NULL); i++)
        seen->kinds[place] |= 1U << kind;
    seen->safe += verdict == KSYNC_VERDICT_SAFE;
    seen->unsafe += verdict == KSYNC_VERDICT_UNSAFE;
    seen->unknown += verdict == KSYNC_VERDICT_UNKNOWN;
    ksync_result_free(result);
    ksync_model_free(model);
    ksync_options_free(options);
    return verdict;
}

static void make_trial(trial *t, uint32_t number, model_sort first_sort, int sorts) {
    t->seed = setting("KSYNC_TEST_SEED", 0) + number;
    t->faults = random_model(&(dice){t->seed}, first_sort + t->seed % (uint32_t)sorts, MOST_NODES,
                             &t->tables);
}

TEST(each_method_and_reduction_agrees_with_the_oracle) {
    static trial t;
    static const uint32_t all_kinds =
        1 << KSYNC_FAULT_BAD_STATE | 1 << KSYNC_FAULT_STARVATION | 1 << KSYNC_FAULT_UNREAD_MESSAGE |
        1 << KSYNC_FAULT_NOT_EVENTUALLY | 1 << KSYNC_FAULT_NEVER_REACHED;
    uint32_t count = setting("KSYNC_TEST_SYSTEMS", 1500);
    uint32_t finite = 0;
    tally seen = {0};
    for (uint32_t i = 0; i < count; i++) {
        make_trial(&t, i, SORT_EVERYTHING, SORT_GROWING);
        finite += t.faults.is_complete;
        for (size_t s = 0; s < COUNT_OF(SETUPS); s++)
            checked(&t, &SETUPS[s], 0, &seen);
    }
    print_message("%u of %u models finite; %u answers safe, %u unsafe, %u unknown\n", finite, count,
                  seen.safe, seen.unsafe, seen.unknown);
    if (count < 1000)
        return;
    assert_true(finite > count / 3 * 2 && seen.safe > seen.unsafe / 2);
    for (size_t s = 0; s < COUNT_OF(SETUPS); s++) {
        const setup *used = &SETUPS[s];
        assert_true(seen.kinds[s]);
        if (used->methods & KS_ACTOR_SEARCH)
            assert_int_equal(seen.kinds[s], all_kinds);
        if (used->methods & KS_ACTOR_SEARCH && !used->is_patient)
            assert_int_equal(seen.fired[s], used->is_plain ? 0 : used->reductions);
    }
}

TEST(a_search_that_is_cut_claims_only_what_is_so) {
    static trial t;
    uint32_t count = setting("KSYNC_TEST_SYSTEMS", 1500) / 5;
    tally seen = {0};
    for (uint32_t i = 0; i < count; i++) {
        if (i % 2)
            make_trial(&t, i, SORT_GROWING, 1);
        else
            make_trial(&t, i, SORT_EVERYTHING, SORT_GROWING);
        for (size_t s = 0; s < COUNT_OF(SETUPS); s++)
            checked(&t, &SETUPS[s], (t.seed / 2 + (uint32_t)s) % 4, &seen);
    }
    if (count >= 200)
        assert_true(seen.unknown > count && seen.unsafe > count);
}

static void keep_to_fifo(plain_handler *handlers, size_t count, uint8_t networks) {
    for (size_t i = 0; i < count; i++)
        for (plain_outcome *o = handlers[i].outcomes; o < handlers[i].outcomes + MOST_OUTCOMES;
             o++) {
            o->watches = 0;
            for (int post = 0; post < MOST_POSTS; post++)
                o->posts[post].network &= networks;
        }
}

static void strip_for_machines(plain_model *m, uint8_t networks) {
    m->monitor_count = m->property_count = m->most_crashes = 0;
    m->is_weakly_fair = false;
    m->network &= networks;
    for (plain_actor *a = m->actors; a < m->actors + m->actor_count; a++) {
        keep_to_fifo(a->on_start, MOST_STATES, networks);
        for (int state = 0; state < MOST_STATES; state++) {
            keep_to_fifo(a->on_action[state], MOST_ACTIONS, networks);
            for (int sender = 0; sender < MOST_ACTORS; sender++)
                keep_to_fifo(a->on_message[state][sender], NOTICE + 1, networks);
        }
    }
}

TEST(a_proof_on_machines_agrees_with_the_oracle) {
    static trial t;
    static const setup alone = {"machines", KS_ACTOR_PROVER, KS_ACTOR_REDUCTIONS, 1};
    uint32_t count = setting("KSYNC_TEST_SYSTEMS", 1500);
    uint32_t beyond_the_oracle = 0;
    tally seen = {0};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t proved = seen.safe;
        make_trial(&t, i, SORT_EVERYTHING, SORT_COUNT);
        strip_for_machines(&t.tables, t.seed / SORT_COUNT % 2 ? LOSSY : 0);
        t.faults = faults_of_model(&t.tables, MOST_NODES);
        checked(&t, &alone, 0, &seen);
        beyond_the_oracle += seen.safe > proved && !t.faults.is_complete;
    }
    print_message("%u of %u models proved, %u of them infinite\n", seen.safe, count,
                  beyond_the_oracle);
    if (count >= 1000)
        assert_true(seen.safe > count / 10 && beyond_the_oracle > count / 200);
}

/* Directed models, for the conditions of reductions that random ones seldom need. */
#define GOES(...) ((plain_handler){1, {{.state = __VA_ARGS__}}})
#define SENDS(...) .post_count = COUNT_OF(((plain_post[]){__VA_ARGS__})), .posts = {__VA_ARGS__}

static trial directed;

static plain_actor *actors_of(plain_model start) {
    directed.tables = start;
    return directed.tables.actors;
}

static void assert_always_unsafe(void) {
    directed.faults = faults_of_model(&directed.tables, MOST_NODES);
    assert_true(directed.faults.is_complete);
    for (size_t s = 0; s < COUNT_OF(SETUPS); s++)
        if (SETUPS[s].methods & KS_ACTOR_SEARCH)
            assert_int_equal(checked(&directed, &SETUPS[s], 0, &(tally){0}), KSYNC_VERDICT_UNSAFE);
}

TEST(no_message_is_spent_at_an_actor_that_cannot_start) {
    plain_actor *a = actors_of((plain_model){.actor_count = 2});
    a[0].on_start[0] = GOES(0, SENDS({1, 0}));
    a[1].on_start[0] = GOES(0, .ending = DEFERS);
    assert_always_unsafe();
}

TEST(an_answer_may_matter_in_a_state_that_is_met_later) {
    plain_actor *a = actors_of((plain_model){.actor_count = 2});
    a[0].on_start[0] = GOES(0, SENDS({1, 0}));
    a[0].action_count = 1;
    for (uint8_t s = 0; s < 4; s++)
        a[0].on_action[s][0] = GOES(s + 1);
    a[0].on_message[4][1][1] = GOES(4, .ending = FAILS);
    a[1].on_message[0][0][0] = GOES(0, SENDS({0, 1}));
    assert_always_unsafe();
}

TEST(a_message_may_matter_after_either_of_two_moves) {
    for (uint8_t heeding = 1; heeding <= 2; heeding++) {
        plain_actor *a = actors_of((plain_model){.actor_count = 1});
        a[0].on_start[0] = GOES(0, SENDS({0, 0}));
        a[0].action_count = 2;
        a[0].on_action[0][0] = GOES(1);
        a[0].on_action[0][1] = GOES(2);
        a[0].on_message[heeding][0][0] = GOES(heeding, .ending = FAILS);
        assert_always_unsafe();
    }
}

TEST(a_send_that_would_join_an_equal_message_may_be_late) {
    plain_actor *a = actors_of((plain_model){.actor_count = 2, .network = DUPLICATING});
    a[0].is_fragile = true;
    a[0].on_start[0] = GOES(0, SENDS({1, 0}, {1, 0}));
    a[1].on_message[0][0][0] = GOES(1);
    a[1].on_message[1][0][0] = GOES(1, .ending = DEFERS);
    assert_always_unsafe();
}

TEST(a_crash_may_fall_between_two_sends) {
    plain_actor *a = actors_of((plain_model){.actor_count = 2, .most_crashes = 1});
    a[0].is_fragile = true;
    a[0].on_start[0] = GOES(0, SENDS({1, 0}, {1, 0}));
    a[1].on_message[0][0][0] = GOES(1);
    a[1].on_message[1][0][0] = GOES(2);
    a[1].waits = 1 << 1;
    assert_always_unsafe();
}

/* The watcher starves only if the crash comes after its own message, and before the other. */
TEST(a_notice_may_come_late_to_a_mailbox) {
    plain_actor *a =
        actors_of((plain_model){.actor_count = 2, .most_crashes = 1, .has_mailboxes = true});
    a[0].is_fragile = true;
    a[0].on_start[0] = GOES(0, SENDS({1, 1, UNORDERED}));
    a[1].on_start[0] = GOES(0, .watches = 1 << 0, SENDS({1, 0}));
    a[1].on_message[0][1][0] = GOES(1);
    a[1].on_message[1][0][NOTICE] = GOES(2);
    a[1].on_message[0][0][NOTICE] = GOES(3);
    for (int s = 0; s < 3; s++)
        a[1].on_message[s][0][1] = GOES(3);
    a[1].waits = 1 << 2;
    assert_always_unsafe();
}

/* The spent message waits behind one that the loop takes, and only its first turn can take both. */
TEST(a_loop_does_not_use_up_spent_messages) {
    plain_actor *a = actors_of((plain_model){.actor_count = 2});
    a[0].on_start[0] = GOES(0, SENDS({1, 0}, {1, 1}));
    a[0].on_message[0][1][0] = GOES(0, SENDS({1, 0}));
    a[1].on_message[0][0][0] = GOES(0, SENDS({0, 0}));
    a[0].waits = 1 << 0;
    assert_always_unsafe();
}

static void forbid(uint8_t count, const plain_term *terms) {
    plain_property *added = &directed.tables.properties[directed.tables.property_count++];
    *added = (plain_property){ALWAYS, count, .is_negated = true};
    memcpy(added->terms, terms, count * sizeof *terms);
}

#define FORBID(...) forbid(COUNT_OF(((plain_term[]){__VA_ARGS__})), (plain_term[]){__VA_ARGS__})

TEST(a_view_does_not_cover_the_mail) {
    plain_actor *a = actors_of((plain_model){.actor_count = 2});
    a[0].on_start[0] = GOES(0, SENDS({1, 0}));
    FORBID({MAIL_AMONG, 1, 0, 1 << 0});
    assert_always_unsafe();
}

/* The two states of a0 agree on the field that is read last. */
TEST(a_view_covers_each_field_that_was_read) {
    plain_actor *a = actors_of((plain_model){.actor_count = 2});
    a[0].on_start[0] = a[1].on_start[0] = GOES(1);
    FORBID({FIELD_AMONG, 0, 0, 1 << 1}, {STATE_AMONG, 1, 0, 1 << 1});
    FORBID({FIELD_AMONG, 0, 1, 1 << 1});
    assert_always_unsafe();
}

/*
 * Each state of a0 shows a 0, but in another field. Growing empties the cache, so the first moves
 * of a1 and the last property bring it to its full size beforehand.
 */
TEST(a_view_tells_which_field_was_read) {
    plain_actor *a = actors_of((plain_model){.actor_count = 2});
    a[1].action_count = 1;
    for (uint8_t s = 0; s < 5; s++)
        a[1].on_action[s][0] = GOES(s + 1);
    a[1].on_action[5][0] = GOES(6, SENDS({0, 0}));
    a[0].on_message[0][1][0] = GOES(2, SENDS({1, 0}));
    a[1].on_message[6][0][0] = GOES(7);
    a[1].on_action[7][0] = GOES(5);
    FORBID({STATE_AMONG, 1, 0, 1 << 5}, {FIELD_AMONG, 0, 1, 1 << 1});
    FORBID({STATE_AMONG, 1, 0, 1 << 7}, {FIELD_AMONG, 0, 0, 1 << 1});
    FORBID({STATE_AMONG, 1, 0, 0});
    assert_always_unsafe();
}

/* Nodes count in each round, so there may be a few times as many as the oracle has. */
static void assert_safe_in_few_nodes(void) {
    tally seen = {0};
    directed.faults = faults_of_model(&directed.tables, MOST_NODES);
    assert_true(directed.faults.is_complete);
    for (size_t s = 0; s < COUNT_OF(SETUPS); s++)
        if (SETUPS[s].methods & KS_ACTOR_SEARCH) {
            assert_int_equal(checked(&directed, &SETUPS[s], 0, &seen), KSYNC_VERDICT_SAFE);
            assert_in_range(seen.nodes, 1, 4 * (uint64_t)directed.faults.node_count);
        }
}

/* Any subset of the writes may have found the cache clean. */
TEST(phases_do_not_remember_which_messages_changed_a_state) {
    plain_actor *a = actors_of((plain_model){.actor_count = 3});
    a[0].action_count = 1;
    a[0].on_action[1][0] = GOES(0);
    for (uint8_t client = 1; client < 3; client++) {
        a[client].on_start[0] = GOES(0, SENDS({0, 0}));
        for (int write = 0; write < NOTICE; write++) {
            a[0].on_message[0][client][write] = GOES(1, SENDS({client, 0}));
            a[0].on_message[1][client][write] = GOES(1, SENDS({client, 0}));
            if (write)
                a[client].on_message[write - 1][0][0] = GOES(write, SENDS({0, write}));
        }
    }
    assert_safe_in_few_nodes();
}

TEST(phases_do_not_remember_which_messages_were_lost) {
    plain_actor *a = actors_of((plain_model){.actor_count = 3, .network = LOSSY});
    for (uint8_t client = 1; client < 3; client++) {
        a[client].action_count = 1;
        a[client].timings[0] = WHEN_IDLE;
        for (int tick = 0; tick < NOTICE; tick++) {
            a[client].on_action[tick][0] = GOES(tick + 1, SENDS({0, tick}));
            a[0].on_message[0][client][tick] = GOES(1);
            a[0].on_message[1][client][tick] = GOES(0);
        }
    }
    assert_safe_in_few_nodes();
}

TEST(phases_do_not_remember_which_messages_a_crash_dropped) {
    plain_actor *a = actors_of(
        (plain_model){.actor_count = 2, .network = UNORDERED, .most_crashes = 1, .restarts = true});
    a[0].is_fragile = true;
    a[1].action_count = 1;
    a[1].on_start[0] = GOES(0, SENDS({0, 0}, {0, 1}, {0, 2}));
    a[1].on_action[0][0] = GOES(1, SENDS({0, 3}, {0, 4}, {0, 5}));
    a[1].on_action[1][0] = GOES(2, SENDS({0, 6}));
    for (int tick = 0; tick < NOTICE; tick++) {
        a[0].on_message[0][1][tick] = GOES(1);
        a[0].on_message[1][1][tick] = GOES(0);
    }
    assert_safe_in_few_nodes();
}

/* A patient search meets the small limit on nodes before it starts its other methods. */
TEST(a_queue_that_grows_is_never_safe_but_a_hopeless_wait_is_found) {
    plain_actor *a = actors_of((plain_model){.actor_count = 2, .network = UNORDERED});
    a[0].action_count = 1;
    a[0].on_action[0][0] = GOES(0, SENDS({1, 0}));
    a[1].on_message[0][0][0] = GOES(1);
    a[1].on_message[1][0][0] = GOES(0);
    for (; a[0].waits < 2; a[0].waits++) {
        directed.faults = faults_of_model(&directed.tables, MOST_NODES);
        for (size_t s = 0; s < COUNT_OF(SETUPS); s++)
            for (uint32_t queue_limit = SETUPS[s].is_patient; queue_limit <= 2; queue_limit++)
                assert_int_equal(checked(&directed, &SETUPS[s], queue_limit, &(tally){0}),
                                 a[0].waits && SETUPS[s].methods & KS_ACTOR_CLOSURE
                                     ? KSYNC_VERDICT_UNSAFE
                                     : KSYNC_VERDICT_UNKNOWN);
    }
}

RUN_TESTS(CASE(phases_do_not_remember_which_messages_a_crash_dropped),
          CASE(a_message_may_matter_after_either_of_two_moves),
          CASE(a_view_does_not_cover_the_mail), CASE(a_view_covers_each_field_that_was_read),
          CASE(a_view_tells_which_field_was_read),
          CASE(phases_do_not_remember_which_messages_changed_a_state),
          CASE(phases_do_not_remember_which_messages_were_lost),
          CASE(a_loop_does_not_use_up_spent_messages),
          CASE(no_message_is_spent_at_an_actor_that_cannot_start),
          CASE(an_answer_may_matter_in_a_state_that_is_met_later),
          CASE(a_send_that_would_join_an_equal_message_may_be_late),
          CASE(a_crash_may_fall_between_two_sends), CASE(a_notice_may_come_late_to_a_mailbox),
          CASE(a_queue_that_grows_is_never_safe_but_a_hopeless_wait_is_found),
          CASE(a_proof_on_machines_agrees_with_the_oracle),
          CASE(each_method_and_reduction_agrees_with_the_oracle),
          CASE(a_search_that_is_cut_claims_only_what_is_so))
