/* Writing a model and reading it back keeps its results. */
#include "support/models.h"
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

/* Gives the text, then each warning after a '|'; or the error. Frees the system. */
static char *converted(ksync_system *system, ksync_output output) {
    ksync_conversion *conversion = NULL;
    ksync_error *error = NULL;
    char *all = NULL;
    const char *text = NULL;
    ksync_status status = ksync_system_convert(system, output, 4, NULL, NULL, &conversion, &error);
    ksync_system_free(system);
    if (status != KSYNC_OK)
        return describe(error);
    OK(ksync_conversion_text(conversion, &text));
    append(&all, "%s", text);
    for (uint32_t i = 0; !ksync_conversion_warning(conversion, i, NULL, NULL, &text); i++)
        append(&all, "|%s", text);
    ksync_conversion_free(conversion);
    return all;
}

static void assert_converts(const char *model, ksync_output output, const char *part) {
    char *text = converted(system_from(model), output);
    assert_contains(text, part);
    free(text);
}

#define PARTNER "\n.marking s\n.end\n.outputs q\nu p ? m u\n.marking u\n.end"

TEST(kmc_gets_what_it_can_read_or_a_refusal) {
    assert_text(
        converted(system_from(".outputs idle\n.marking s\n.end\n.outputs p\ns tau graph\n"
                              "graph tau t_1\ngraph q ! m t_1\nt_1 q ! m graph" PARTNER),
                  KSYNC_OUTPUT_KMC),
        "-- machine 0 is p\n-- state graphx1 stands for graph\n-- state tx1x2 stands for t_1\n"
        ".outputs\n.state graph\ngraphx1 1 ! m tx1x2\ngraphx1 1 ! m graphx1\n"
        "tx1x2 1 ! m graphx1\n.marking graphx1\n.end\n\n"
        "-- machine 1 is q\n.outputs\n.state graph\nu 0 ? m u\n.marking u\n.end\n"
        "|names that the format cannot hold were changed; comments give the originals"
        "|'idle' is left out, as it neither sends nor receives"
        "|the silent moves of 'p' were folded into its other moves");
    static const char *const refused[][2] = {
        {".outputs p\ns q ! m s\ns tau t" PARTNER, "3:1: KMC has no silent moves"},
        {".outputs p\ns q ! m t\nt tau t" PARTNER, "3:1: KMC has no silent moves"},
        {".outputs p\ns q ? m s\ns tau t\nt q ! m s" PARTNER, "3:1: KMC has no silent moves"},
        {"a: b!m; end  b: end", "'b' has none, and cannot be left out because 'a' names it"},
        {"automaton a : initial : 0 state 0 : to 0 : when true , 0 ! m ; to 0 : when true , 1 ! m ;"
         "to 0 : when true , 0 ? m ; to 0 : when true , 1 ? m ;",
         "would not behave as on its channels"}};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_converts(refused[i][0], KSYNC_OUTPUT_KMC, refused[i][1]);
}

static const char SHARED[] =
    "nb_channels = 2 ; automaton p : initial : 0 state 0 : to 1 : when true , 0 ! cast ;\n"
    "automaton q : initial : 0 state 0 : to 1 : when true , 0 ! b ;\n"
    "automaton r : initial : 0 state 0 : to 1 : when true , 0 ? b ;\n"
    "bad_states : (automaton p : in 1 : true with cast.(b | cast)^*.#._)";

TEST(nothing_is_dropped_without_a_warning) {
    assert_converts(SHARED, KSYNC_OUTPUT_SCM, "to 1 : when true , 0 ! b ;");
    assert_converts(SHARED, KSYNC_OUTPUT_SCM, "in 1 : true with cast_0.(b|cast_0)^*.#._ )");
    assert_converts(SHARED, KSYNC_OUTPUT_PROMELA, "|the bad state on line 4 is left out");
    assert_converts(SHARED, KSYNC_OUTPUT_FSA, "|the bad states are left out");
    assert_converts(SHARED, KSYNC_OUTPUT_FSA, "|fsa has no channels");
    assert_converts(".outputs p\ns q ? m s\n.final s" PARTNER, KSYNC_OUTPUT_SCM,
                    "|the final states are left out");
    assert_converts(".outputs p\ns q ? m s\n.final s" PARTNER, KSYNC_OUTPUT_FSA, ".final s\n");
    assert_converts("lossy : 1 , 0 automaton p : initial : 0 state 0 : to 0 : when true , 1 ! m ;",
                    KSYNC_OUTPUT_SCM, "nb_channels = 2 ;\nlossy : 0 , 1\n");
}

TEST(what_release_1_0_wrote_for_a_condition_stays_unchecked) {
    ksync_system *system = system_from(
        "automaton p : initial : 0 state 0 : to 0 : when true , 0 ! m ; bad_states :\n"
        "( automaton p : in 0 : true with _ /* stands for a condition that was not kept */ )");
    ksync_bool checkable = true;
    OK(ksync_system_bad_state_condition(system, 0, NULL, &checkable));
    assert_false(checkable);
    ksync_system_free(system);
}

TEST(promela_minds_the_limits_of_spin) {
    static const struct {
        int size;
        const char *part;
    } cases[] = {{255, "|compile pan.c with -DVECTORSZ="}, {256, "at most 255 processes"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = converted(ring_model(cases[i].size, 1), KSYNC_OUTPUT_PROMELA);
        assert_contains(text, cases[i].part);
        free(text);
    }
}

RUN_TESTS(CASE(kmc_gets_what_it_can_read_or_a_refusal), CASE(nothing_is_dropped_without_a_warning),
          CASE(what_release_1_0_wrote_for_a_condition_stays_unchecked),
          CASE(promela_minds_the_limits_of_spin), CASE(random_systems_survive_both_formats),
          CASE(awkward_names_stay_distinct), CASE(fsa_is_written_as_other_tools_expect_it),
          CASE(scm_keeps_state_numbers_and_bad_states))
