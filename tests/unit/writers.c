/* Writing a model and reading it back keeps its results. */
#include "support/random.h"

static ksync_status (*const WRITERS[])(const ksync_system *, char **) = {ksync_system_to_fsa,
                                                                         ksync_system_to_scm};

static void assert_results_are_kept(const subject *s) {
    ksync_reason reason = 0;
    int degree = checked_degree(s, NULL);
    int faults = checked_faults(s, NULL, &reason);
    for (size_t i = 0; i < COUNT_OF(WRITERS); i++) {
        char *text = NULL;
        OK(WRITERS[i](s->system, &text));
        subject again = subject_of(system_from(text));
        assert_int_equal(again.plain.process_count, s->plain.process_count);
        assert_int_equal(checked_degree(&again, NULL), degree);
        assert_true(checked_faults(&again, NULL, &reason) == faults || degree == NO_DEGREE);
        subject_free(&again);
        ksync_string_free(text);
    }
}

TEST(random_systems_survive_both_formats) {
    for (int seed = 0; seed < 1500; seed++) {
        subject s = random_subject(&(dice){seed}, 4, 12);
        assert_results_are_kept(&s);
        subject_free(&s);
    }
}

/* A ring in which every name is used for a process, a state and a message. */
TEST(awkward_names_stay_distinct) {
    static const char *const names[] = {"a b", "a_b",     "a_b_0",    "1",    "0",  "*",
                                        "tau", "to",      ".end",     "x--y", "/*", "*/",
                                        "m!",  "\"<&>\\", "\xc3\xa9", "%s%n"};
    ksync_builder *builder = NULL;
    ksync_system *system = NULL;
    size_t count = COUNT_OF(names);
    OK(ksync_builder_new(&builder));
    for (size_t i = 0; i < count; i++)
        OK(ksync_builder_add_process(builder, names[i], names[i], NULL));
    for (size_t i = 0; i < count; i++) {
        const char *next = names[(i + 1) % count];
        OK(ksync_builder_add_send(builder, names[i], names[i], next, next, next, NULL));
        OK(ksync_builder_add_receive(builder, names[i], next, names[(i + count - 1) % count],
                                     names[i], names[i], NULL));
    }
    OK(ksync_builder_build(builder, &system, NULL));
    subject s = subject_of(system);
    assert_int_equal(checked_degree(&s, NULL), count);
    assert_results_are_kept(&s);
    subject_free(&s);
    ksync_builder_free(builder);
}

TEST(fsa_is_written_as_other_tools_expect_it) {
    ksync_system *system = system_from(
        ".outputs\ns q ! m t\n.marking s\n.end\n.outputs q\nu * ? m u\n.marking u\n.end");
    ASSERT_WRITES(ksync_system_to_fsa, system,
                  ".outputs\n.state graph\ns 1 ! m t\n.marking s\n.end\n\n.outputs q\n.state "
                  "graph\nu 0 ? m u\n.marking u\n.end\n");
    ksync_system_free(system);
}

TEST(scm_keeps_state_numbers_and_bad_states) {
    static const char *const cases[][2] = {{"(automaton a : in 7 : true)", "yes"},
                                           {"(automaton a : in 9 : true)", "no"},
                                           {"(automaton a : in 7 : true with m)", "unknown"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = NULL;
        char *written = NULL;
        ksync_result *result = NULL;
        append(&text,
               "automaton a : initial : 5 state 5 : to 7 : when true , 0 ! m ; state 9 : "
               "bad_states : %s",
               cases[i][0]);
        ksync_system *system = system_from(text);
        OK(ksync_system_to_scm(system, &written));
        assert_contains(written, "initial : 5");
        ksync_system *again = system_from(written);
        OK(ksync_reach_bad_states(again, NULL, &result, NULL));
        assert_string_equal(ksync_verdict_name(verdict_of(result)), cases[i][1]);
        ksync_result_free(result);
        ksync_system_free(system);
        ksync_system_free(again);
        ksync_string_free(written);
        free(text);
    }
}

RUN_TESTS(CASE(random_systems_survive_both_formats), CASE(awkward_names_stay_distinct),
          CASE(fsa_is_written_as_other_tools_expect_it),
          CASE(scm_keeps_state_numbers_and_bad_states))
