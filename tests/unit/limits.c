/* Limits give "unknown", never a guess, and the stated sizes work. Nothing here is timed. */
#include "portfolio/methods.h"
#include "support/models.h"
#include "support/options.h"
#include "support/random_models.h"
#include "support/tables.h"

typedef struct {
    int calls_left;
    uint64_t lower_bound;
} watcher;

static ksync_bool cancel_later(void *data, uint64_t nodes, uint64_t lower_bound, uint64_t memory) {
    watcher *w = data;
    (void)nodes;
    (void)memory;
    assert_true(lower_bound >= w->lower_bound);
    w->lower_bound = lower_bound;
    return --w->calls_left < 0;
}

static ksync_options *limited_by(ksync_reason reason, watcher *w) {
    ksync_options *options = NULL;
    OK(ksync_options_new(&options));
    if (reason == KSYNC_REASON_TIME_LIMIT)
        OK(ksync_options_set_time_limit(options, 0.1));
    if (reason == KSYNC_REASON_MEMORY_LIMIT)
        OK(ksync_options_set_memory_limit(options, 4 << 20));
    if (reason == KSYNC_REASON_CANCELLED)
        OK(ksync_options_set_progress(options, cancel_later, w));
    if (reason == KSYNC_REASON_NODE_LIMIT)
        OK(ksync_options_set_node_limit(options, 30000));
    return options;
}

/* One model spends its time inside a single exchange, and the other on many nodes. */
TEST(each_limit_stops_a_search_with_its_reason_and_a_lower_bound) {
    subject subjects[] = {subject_of(all_to_all_model(7)), subject_of(poll_model(40))};
    for (int i = 0; i < 12; i++) {
        const subject *s = &subjects[i % 2];
        ksync_reason reason = KSYNC_REASON_TIME_LIMIT + i / 4;
        watcher w = {.calls_left = 2};
        ksync_options *options = limited_by(reason, &w);
        ksync_result *result = NULL;
        uint64_t bound = 0;
        uint64_t memory = 0;
        OK(ksync_options_set_threads(options, 1 + i / 2 % 2));
        options->disabled_methods = ~(1U << KS_METHOD_EXCHANGES);
        OK(ksync_synchronizability_degree(s->system, options, &result, NULL));
        assert_int_equal(verdict_of(result), KSYNC_VERDICT_UNKNOWN);
        assert_int_equal(reason_of(result), reason);
        OK(ksync_result_lower_bound(result, &bound));
        OK(ksync_result_statistics(result, NULL, &memory, NULL));
        assert_true(bound >= w.lower_bound);
        if (reason == KSYNC_REASON_MEMORY_LIMIT) {
            assert_in_range(memory, 2 << 20, 4 << 20);
            assert_int_equal(bound, i % 2 ? 1 : 42);
        }
        plain_chart chart = replayed(s, witness_of(result));
        assert_int_equal(chart_degree(&chart, NULL), bound);
        free(chart.events);
        ksync_result_free(result);
        ksync_options_free(options);
    }
    subject_free(&subjects[0]);
    subject_free(&subjects[1]);
}

TEST(each_limit_stops_all_engines_together) {
    ksync_system *system = roll_call_model(40);
    for (int i = 0; i < 18; i++) {
        ksync_reason reason = KSYNC_REASON_TIME_LIMIT + i / 6;
        watcher w = {.calls_left = 2};
        ksync_options *options = limited_by(reason, &w);
        ksync_result *result = NULL;
        uint64_t memory = 0;
        OK(ksync_options_set_threads(options, 1 + i % 2));
        OK(ksync_options_set_queues(options, KSYNC_QUEUES_PAIRS));
        OK((i % 3 > 1 ? ksync_find_capacity
            : i % 3   ? ksync_verify
                      : ksync_synchronizability_degree)(system, options, &result, NULL));
        assert_int_equal(verdict_of(result), KSYNC_VERDICT_UNKNOWN);
        assert_int_equal(reason_of(result), reason);
        OK(ksync_result_statistics(result, NULL, &memory, NULL));
        assert_true(reason != KSYNC_REASON_MEMORY_LIMIT || memory <= 4 << 20);
        ksync_result_free(result);
        ksync_options_free(options);
    }
    ksync_system_free(system);
}

TEST(each_limit_stops_reactions_and_order_alone) {
    ksync_system *system = roll_call_model(40);
    for (int i = 0; i < 6; i++) {
        ksync_reason reason = KSYNC_REASON_TIME_LIMIT + i / 2;
        ksync_options *options = limited_by(reason, &(watcher){.calls_left = 2});
        ksync_result *result = NULL;
        options->disabled_methods = ~(1U << (i % 2 ? KS_METHOD_REACTIONS : KS_METHOD_ORDER));
        OK(ksync_verify(system, options, &result, NULL));
        assert_int_equal(verdict_of(result), KSYNC_VERDICT_UNKNOWN);
        assert_int_equal(reason_of(result), reason);
        ksync_result_free(result);
        ksync_options_free(options);
    }
    ksync_system_free(system);
}

TEST(each_limit_stops_the_search_of_a_model) {
    static const ksync_reason reasons[] = {KSYNC_REASON_TIME_LIMIT, KSYNC_REASON_MEMORY_LIMIT,
                                           KSYNC_REASON_CANCELLED, KSYNC_REASON_NODE_LIMIT};
    static const uint32_t size = 16;
    ksync_model *model = gossip_model(&size, gossip);
    for (size_t i = 0; i < 2 * COUNT_OF(reasons); i++) {
        watcher w = {.calls_left = 2};
        ksync_options *options = limited_by(reasons[i / 2], &w);
        ksync_result *result = NULL;
        const char *largest = NULL;
        uint64_t nodes = 0;
        uint64_t memory = 0;
        OK(ksync_options_set_threads(options, 1 + i % 2));
        OK(ksync_verify_model(model, options, &result, NULL));
        assert_int_equal(verdict_of(result), KSYNC_VERDICT_UNKNOWN);
        assert_int_equal(reason_of(result), reasons[i / 2]);
        OK(ksync_result_statistics(result, &nodes, &memory, NULL));
        OK(ksync_result_handlers(result, NULL, &largest, NULL));
        assert_non_null(largest);
        assert_true(!options->memory_limit || memory <= options->memory_limit);
        assert_true(!options->node_limit || nodes <= 2 * options->node_limit);
        ksync_result_free(result);
        ksync_options_free(options);
    }
    ksync_model_free(model);
}

/* All three messages of the model can come to wait in one queue. */
TEST(a_model_is_safe_only_if_its_queues_keep_to_the_limit) {
    static const uint32_t size = 3;
    ksync_model *model = gossip_model(&size, gossip);
    for (ksync_options options = {.threads = 1, .queue_limit = 1}; options.queue_limit <= size;
         options.queue_limit++) {
        ksync_result *result = NULL;
        bool fits = options.queue_limit == size;
        OK(ksync_verify_model(model, &options, &result, NULL));
        assert_int_equal(verdict_of(result), fits ? KSYNC_VERDICT_SAFE : KSYNC_VERDICT_UNKNOWN);
        assert_int_equal(reason_of(result), fits ? KSYNC_REASON_NONE : KSYNC_REASON_QUEUE_LIMIT);
        ksync_result_free(result);
    }
    ksync_model_free(model);
}

TEST(any_memory_or_node_limit_gives_the_right_answer_for_a_model_or_none) {
    static plain_model tables;
    int unknown = 0;
    for (int seed = 0; seed < 3 * SORT_GROWING; seed++) {
        plain_faults faults = random_model(&(dice){seed}, seed % SORT_GROWING, 500, &tables);
        ksync_options *options = options_of_tables(&tables);
        ksync_model *model = NULL;
        OK(model_of_tables(&tables, &model));
        options->is_impatient = true;
        for (uint64_t limit = 1; faults.is_complete && limit < 200; limit++) {
            ksync_result *result = NULL;
            options->memory_limit = limit % 2 ? limit * limit * 7 : 0;
            options->node_limit = limit % 2 ? 0 : limit / 2;
            OK(ksync_verify_model(model, options, &result, NULL));
            const char *flaw = flaw_in_result(&tables, &faults, result);
            if (flaw)
                fail_msg("seed %d, limit %d: %s", seed, (int)limit, flaw);
            unknown += verdict_of(result) == KSYNC_VERDICT_UNKNOWN;
            ksync_result_free(result);
        }
        ksync_model_free(model);
        ksync_options_free(options);
    }
    assert_true(unknown > 100);
}

TEST(any_memory_limit_lets_verify_give_the_right_answer_or_none) {
    static const char *const models[] = {"A: rec x . { B!a; x, B!z; rec y . { B?b; y, B?z; end } } "
                                         "B: rec x . { A!b; x, A!z; rec y . { A?a; y, A?z; end } }",
                                         "A: rec x . B!a; x  B: rec x . A?a; x  C: B?c; end"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        ksync_system *system = system_from(models[i]);
        ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
        for (ksync_options options = {.threads = 1, .memory_limit = 1, .effort = 100000};
             options.memory_limit < 100000; options.memory_limit += 211) {
            ksync_result *result = NULL;
            OK(ksync_verify(system, &options, &result, NULL));
            verdict = verdict_of(result);
            assert_int_not_equal(verdict, i ? KSYNC_VERDICT_SAFE : KSYNC_VERDICT_UNSAFE);
            assert_true(verdict || reason_of(result));
            ksync_result_free(result);
        }
        assert_int_not_equal(verdict, KSYNC_VERDICT_UNKNOWN);
        ksync_system_free(system);
    }
}

TEST(any_memory_limit_gives_the_right_sizes_or_none) {
    ksync_system *system =
        system_from("A: B!a; B!a; B!a; C!go; end  B: C?go; A?a; A?a; A?a; end  C: A?go; B!go; end");
    uint32_t needs = 0;
    for (ksync_options options = {.threads = 1, .memory_limit = 1}; options.memory_limit < 60000;
         options.memory_limit += 53) {
        ksync_result *result = NULL;
        uint32_t at_least = 0;
        uint32_t peak = 0;
        uint32_t first = 0;
        OK(ksync_find_capacity(system, &options, &result, NULL));
        OK(ksync_result_needs(result, &needs, &at_least, &peak));
        assert_int_equal(verdict_of(result),
                         needs == 3 ? KSYNC_VERDICT_FINITE : KSYNC_VERDICT_UNKNOWN);
        assert_true(needs == 3 || (needs == KSYNC_NONE && reason_of(result)));
        assert_true(at_least <= 3 && (peak == 3 || peak == KSYNC_NONE));
        if (needs == 3) {
            OK(ksync_result_queue(result, 0, NULL, &first, NULL, NULL, NULL));
            assert_int_equal(first, 3);
        }
        ksync_result_free(result);
    }
    assert_int_equal(needs, 3);
    ksync_system_free(system);
}

/* The limit falls at another allocation each time. */
TEST(any_memory_limit_gives_the_right_answer_or_none) {
    subject s = subject_of(system_from("A: rec x . { B!a; x, B!z; B?b; C!c; end } B: A!b; rec y . "
                                       "{ A?a; y, A?z; end } C: A?d; end"));
    const int target[] = {ANYONE, ANYONE, 1};
    ksync_options *options = NULL;
    int unknown = 0;
    int degree = UNKNOWN_DEGREE;
    OK(ksync_options_new(&options));
    for (uint64_t bytes = 1; bytes < 100000; bytes += 61) {
        ksync_reason reason = 0;
        OK(ksync_options_set_memory_limit(options, bytes));
        degree = checked_degree(&s, options);
        assert_true(degree == UNKNOWN_DEGREE || degree == UNBOUNDED);
        assert_int_not_equal(checked_bound(&s, 9, options), KSYNC_VERDICT_YES);
        assert_int_not_equal(checked_reach(&s, target, options), KSYNC_VERDICT_YES);
        assert_true(checked_faults(&s, options, &reason) == UNSPECIFIED_RECEPTION ||
                    reason == KSYNC_REASON_MEMORY_LIMIT);
        unknown += degree == UNKNOWN_DEGREE;
    }
    assert_true(unknown > 100 && degree == UNBOUNDED);
    ksync_options_free(options);
    subject_free(&s);
}

TEST(limits_stop_the_making_of_an_automaton) {
    static const ksync_status expected[] = {KSYNC_ERROR_TIME_LIMIT, KSYNC_ERROR_MEMORY_LIMIT,
                                            KSYNC_ERROR_CANCELLED};
    ksync_system *system = all_to_all_model(6);
    for (int i = 0; i < 3; i++) {
        watcher w = {.calls_left = 1};
        ksync_options *options = limited_by(KSYNC_REASON_TIME_LIMIT + i, &w);
        ksync_automaton *automaton = NULL;
        assert_int_equal(ksync_automaton_reachable_prime(system, options, &automaton), expected[i]);
        assert_null(automaton);
        ksync_options_free(options);
    }
    ksync_system_free(system);
}

TEST(check_stops_at_the_first_counter_example) {
    subject s = subject_of(all_to_all_model(7));
    ksync_options *options = limited_by(KSYNC_REASON_MEMORY_LIMIT, NULL);
    assert_int_equal(checked_bound(&s, 41, options), KSYNC_VERDICT_NO);
    ksync_options_free(options);
    subject_free(&s);
}

TEST(an_unbounded_exchange_refutes_any_k) {
    subject s = subject_of(system_from("A: rec x . { B!a; x, B?b; end } B: A!b; rec y . A?a; y"));
    ksync_result *result = NULL;
    assert_int_equal(checked_bound(&s, 300, NULL), KSYNC_VERDICT_NO);
    OK(ksync_is_k_synchronizable(s.system, UINT64_MAX, NULL, &result, NULL));
    assert_int_equal(verdict_of(result), KSYNC_VERDICT_NO);
    ksync_result_free(result);
    assert_int_equal(ksync_is_k_synchronizable(s.system, 0, NULL, &result, NULL),
                     KSYNC_ERROR_INVALID_ARGUMENT);
    subject_free(&s);
}

TEST(groups_too_large_for_exchanges_go_to_the_other_engines) {
    for (int size = 64; size <= 65; size++) {
        subject s = subject_of(ring_model(size, 2));
        assert_int_equal(checked_degree(&s, NULL), size);
        subject_free(&s);
    }
    ksync_system *system = ring_model(1024, 2);
    ksync_exchange *word = word_from("0->1!?m");
    ksync_result *result = NULL;
    ksync_error *error = NULL;
    OK(ksync_verify(system, NULL, &result, NULL));
    assert_int_equal(verdict_of(result), KSYNC_VERDICT_SAFE);
    ksync_result_free(result);
    assert_int_equal(ksync_is_reachable(system, word, NULL, &result, &error),
                     KSYNC_ERROR_TOO_LARGE);
    char *text = describe(error);
    assert_contains(text, "64");
    free(text);
    ksync_exchange_free(word);
    ksync_system_free(system);
}

TEST(a_process_may_have_65535_states) {
    ksync_system *system = burst_model(32767);
    ksync_result *result = NULL;
    OK(ksync_synchronizability_degree(system, NULL, &result, NULL));
    assert_int_equal(degree_of(result), 65534);
    assert_int_equal(chart_degree_of(witness_of(result)), 65534);
    ksync_result_free(result);
    ksync_system_free(system);

    /* With distinct messages, anything kept for each message and state would pass the limit. */
    ksync_options *options = NULL;
    OK(ksync_options_new(&options));
    OK(ksync_options_set_memory_limit(options, 100 << 20));
    char *chain = calloc(65535, 2 * sizeof "B!m65534;");
    char *end = chain;
    for (int i = 0; i < 2 * 65534; i++)
        end += sprintf(end, "%s%s%d;",
                       i == 0       ? "A: "
                       : i == 65534 ? "end B: "
                                    : "",
                       i < 65534 ? "B!m" : "A?m", i % 65534);
    (void)stpcpy(end, "end");
    system = system_from(chain);
    OK(ksync_check_safety(system, options, &result, NULL));
    assert_int_equal(verdict_of(result), KSYNC_VERDICT_SAFE);
    ksync_options_free(options);
    ksync_result_free(result);
    ksync_system_free(system);
    free(chain);
}

TEST(and_more_than_that) {
    char *text = calloc(70000, 2 * sizeof "B!m;");
    char *end = stpcpy(text, "A: ");
    for (int i = 0; i < 2 * 70000; i++)
        end = stpcpy(stpcpy(end, i == 70000 ? "end B: " : ""), i < 70000 ? "B!m;" : "A?m;");
    (void)stpcpy(end, "end");
    ksync_system *system = system_from(text);
    free(text);
    ksync_exchange *word = word_from("A->B!?m");
    ksync_result *result = NULL;
    ksync_automaton *automaton = NULL;
    OK(ksync_check_safety(system, NULL, &result, NULL));
    assert_int_equal(verdict_of(result), KSYNC_VERDICT_SAFE);
    ksync_result_free(result);
    assert_int_equal(ksync_is_reachable(system, word, NULL, &result, NULL), KSYNC_ERROR_TOO_LARGE);
    assert_int_equal(ksync_automaton_reachable(system, NULL, &automaton), KSYNC_ERROR_TOO_LARGE);
    ksync_exchange_free(word);
    ksync_system_free(system);
}

RUN_TESTS(CASE(and_more_than_that), CASE(each_limit_stops_the_search_of_a_model),
          CASE(a_model_is_safe_only_if_its_queues_keep_to_the_limit),
          CASE(any_memory_or_node_limit_gives_the_right_answer_for_a_model_or_none),
          CASE(each_limit_stops_a_search_with_its_reason_and_a_lower_bound),
          CASE(any_memory_limit_gives_the_right_answer_or_none),
          CASE(any_memory_limit_gives_the_right_sizes_or_none),
          CASE(limits_stop_the_making_of_an_automaton),
          CASE(check_stops_at_the_first_counter_example), CASE(an_unbounded_exchange_refutes_any_k),
          CASE(groups_too_large_for_exchanges_go_to_the_other_engines),
          CASE(each_limit_stops_all_engines_together),
          CASE(each_limit_stops_reactions_and_order_alone),
          CASE(any_memory_limit_lets_verify_give_the_right_answer_or_none),
          CASE(a_process_may_have_65535_states))
