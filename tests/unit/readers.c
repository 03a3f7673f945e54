/* The three readers and the builder. */
#include "support/reading.h"

TEST(fsa_takes_names_positions_any_sender_and_silent_moves) {
    assert_reads("/* two\nlines */ .outputs\n.state graph\na tau ! <x,y> b*c -- note\nb*c tau "
                 "a\n.marking b*c\n.end\n.outputs tau\nq 0?m q\nq * ? n q\n.marking q\n.end",
                 "0@b*c: a tau!<x,y> b*c, b*c tau a, tau@q: q 0?m q, q *?n q, ");
    assert_reads(".outputs 1\ns 0 ! m s\n.marking s\n.end\n.outputs 0\n.marking t\n.end",
                 "1@s: s 0!m s, 0@t: ");
}

TEST(types_keep_payloads_and_scope_their_variables) {
    assert_reads("A: B!m< list<int>, b >; end B: A?m<list<int>,b>; end",
                 "A@0: 0 B!m<list<int>,b> end, B@0: 0 A?m<list<int>,b> end, ");
    assert_reads("A: rec x . A!a; rec x . A!b; x", "A@0: 0 A!a 1, 1 A!b 1, ");
    assert_reads("A: rec x . { A!a; rec x . A!b; x, A!c; x }", "A@0: 0 A!a 1, 0 A!c 0, 1 A!b 1, ");
    assert_reads("A: { rec y . A!a; y, A?b; end }", "A@0: 0 A?b end, 0 A!a 1, 1 A!a 1, ");
    assert_reads("A: rec x . A!a; { x, { *?b; end, end } }",
                 "A@0: 0 A!a 1, 1 *?b end, 1 tau end, 1 A!a 1, ");
}

#define MACHINE(name, moves) "automaton " name " : initial : 0 state 0 : " moves "\n"
#define MOVE(action) "to 0 : when true , " action " ; "

TEST(scm_channels_become_mailboxes) {
    assert_reads("/* a /* nested */ comment */ // line\n" MACHINE(
                     "a", MOVE("0 ! m") MOVE("1 ! m") MOVE("1 ! n") "to 00 : when true ;")
                     MACHINE("b", MOVE("0 ? m") MOVE("1 ? n")),
                 "a@0: 0 tau 0, 0 b!m@0 0, 0 b!m@1 0, 0 b!n 0, b@0: 0 a?m@0 0, 0 a?n 0, [b reads "
                 "channels 0 and 1; they were merged into one mailbox]");
    assert_reads(
        MACHINE("a", MOVE("0 ! m")) MACHINE("b", MOVE("0 ! m") MOVE("7 ! m"))
            MACHINE("c", MOVE("0 ? m")),
        "a@0: 0 c!m 0, b@0: 0 c!m 0, 0 channel7!m 0, c@0: 0 a?m 0, 0 b?m 0, channel7@0: [nobody "
        "reads channel 7; it goes to the added process channel7, which has no moves]");
    assert_reads("automaton a : initial : 1 , 2", "a@*: * tau 1, * tau 2, ");
}

TEST(scm_bad_states_say_whether_they_can_be_checked) {
    ksync_system *system = system_from(MACHINE(
        "a", "state 1 :") "bad_states :\n(automaton a : in 0 : true in 1 : true)\n(automaton a : "
                          "in 0 : true with (m|n)^*.#)\n(automaton a : in 1 : x > 0)");
    for (uint32_t i = 0; i < 3; i++) {
        const ksync_target *target = NULL;
        ksync_bool checkable = false;
        uint32_t line = 0;
        uint32_t pairs = 0;
        OK(ksync_system_bad_state(system, i, &target, &checkable, &line));
        OK(ksync_target_pair_count(target, &pairs));
        assert_int_equal(line, 3 + i);
        assert_int_equal(checkable, i == 0);
        assert_int_equal(pairs, i ? 1 : 2);
    }
    ksync_system_free(system);
}

TEST(malformed_models_get_a_place_and_a_cause) {
    static const char *const cases[][2] = {
        {"", "1:1: the file is empty"},
        {"-- nothing\n/* at all */\n", "1:1: the file is empty"},
        {"// nothing\n", "1:1: the file is empty"},
        {"\n  hello world", "2:3: expected a model"},
        {"A: end /* open", "1:8: this comment is never closed"},
        {"A: e\x01nd", "1:5: a control character"},
        {".outputs p\ns q ! m s\n.marking s\n.end", "2:3: unknown peer 'q'"},
        {".outputs p\ns 1 ! m s\n.marking s\n.end", "2:3: unknown peer '1'"},
        {".outputs p\ns * ! m s\n.marking s\n.end", "2:3: '*' means any sender"},
        {".outputs p\ns p ! m s\n.end", "3:1: machine 'p' has no initial state"},
        {".outputs p\n.marking s\n.marking t\n.end", "3:1: machine 'p' has a second initial state"},
        {".outputs p\n.marking s\n.end\n.outputs p\n.marking s\n.end",
         "4:10: duplicate process 'p'"},
        {".outputs p\ns p ! m\n.marking s\n.end", "2:1: this line ends before the target state"},
        {".outputs p\ns p m s\n.marking s\n.end", "2:5: expected '!' or '?', found 'm'"},
        {".outputs p\ns p ! m s t\n.marking s\n.end", "2:11: expected the end of the line"},
        {".outputs p\n.marking s\n", "3:1: machine 'p' has no '.end'"},
        {".outputs p\n.initial s\n.end", "2:1: unknown directive '.initial'"},
        {"s p ! m s\n.marking s\n.end", "1:1: expected '.outputs', found 's'"},
        {"\xc3\xa9t\xc3\xa9: B!m; end", "1:6: unknown peer 'B'"},
        {"A: end\nA: end", "2:1: duplicate process 'A'"},
        {"A: A!m; x", "1:9: unbound recursion variable 'x'"},
        {"A: { rec x . A!m; x, A!n; x }", "1:27: unbound recursion variable 'x'"},
        {"A: rec x . x", "1:12: unguarded recursion variable 'x'"},
        {"A: rec x . rec y . { A!m; y, x }", "1:30: unguarded recursion variable 'x'"},
        {"A: A!m end", "1:8: expected ';', found 'end'"},
        {"A: A!m;\nB: end", "1:8: the type of 'A' must finish"},
        {"A: { A!m; end", "1:14: expected ',' or '}', found the end of the file"},
        {"A: A!m<int; end", "1:11: expected '>'"},
        {"automaton a :\nstate 0 :", "1:11: automaton 'a' has no initial state"},
        {MACHINE("a", "") MACHINE("a", ""), "2:11: duplicate process 'a'"},
        {"nb_channels = 1 ;\n" MACHINE("a", MOVE("1 ! m")), "2:56: unknown channel 1"},
        {MACHINE("a", "") "bad_states : (automaton b : in 0 : true)",
         "2:25: unknown automaton 'b'"},
        {"scm empty :\n", "2:1: expected 'automaton', found the end of the file"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], KSYNC_ERROR_INPUT, cases[i][1]);
}

TEST(fsa_goes_by_tokens_as_kmc_does) {
    static const char *const bodies[] = {"s 0 ! a<x,y> t\nt tau u",
                                         "s 0 ! a < x, y > t t tau u",
                                         "s 0 ! a<x,\ty> t\nt break u",
                                         "s\n0\n!\na<x,y>\nt\nt tau\nu",
                                         "s 0 ! a<x,y>\n t t tau u",
                                         "s 0 ! a<x,y> t /* a /* nested */ t 0 ! b u */ t tau u",
                                         "s 0 ! a<x,y> t /* not /* nested */ t tau u"};
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        char *text = NULL;
        append(&text, ".outputs\n%s\n.marking s .end", bodies[i]);
        assert_reads(text, "0@s: s 0!a<x,y> t, t tau u, ");
        free(text);
    }
    assert_reads(".outputs\ns 0 ! a< <t>\n.marking s\n.end", "0@s: s 0!a< <t>, ");
    assert_refused(".outputs\ns 0 ! a\nt 0 ! b u\n.marking s\n.end", KSYNC_ERROR_INPUT,
                   "2:1: this line ends before the target state");
    assert_reads("A: end /* B: end /* was here */ C: end -- */", "A@end: ");
}

TEST(scm_takes_thresholds_and_parentheses) {
    assert_reads("scm s : parameters : real m ; threshold : m >= 0\n" MACHINE(
                     "a", "to 1 : when ((true)) ;") "threshold : m >= 0, m < 9",
                 "a@0: 0 tau 1, ");
}

TEST(an_automaton_that_is_named_twice_meets_both_conditions) {
    static const char *const cases[][2] = {
        {"in 0 : true automaton a : in 1 : true", "no"},
        {"in 0 : true in 2 : true automaton a : in 2 : (true)", "no"},
        {"in 1 : true in 2 : true automaton a : in 1 : true", "yes"}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        char *text = NULL;
        ksync_result *result = NULL;
        append(&text,
               MACHINE("a", "to 1 : when true ; state 2 :") "bad_states : (automaton a : %s)",
               cases[i / 2][0]);
        ksync_system *system = system_from(text);
        if (i % 2) {
            free(text);
            OK(ksync_system_to_scm(system, &text));
            ksync_system_free(system);
            system = system_from(text);
        }
        OK(ksync_reach_bad_states(system, NULL, &result, NULL));
        assert_string_equal(ksync_verdict_name(verdict_of(result)), cases[i / 2][1]);
        ksync_result_free(result);
        ksync_system_free(system);
        free(text);
    }
}

TEST(channels_without_a_mailbox_meaning_are_read_and_refused_by_the_question) {
    static const char *const cases[][2] = {
        {MACHINE("a", MOVE("0 ? m")) MACHINE("b", MOVE("0 ? m")),
         "2:56: channel 0 has two readers, 'a' and 'b', but a mailbox has one owner"},
        {"scm s :\nlossy : 1\n" MACHINE("a", ""),
         "2:9: channel 1 is lossy, but mailboxes lose nothing"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ksync_system *system = system_from(cases[i][0]);
        ksync_result *result = NULL;
        ksync_automaton *automaton = NULL;
        ksync_error *error = NULL;
        char *text = NULL;
        assert_int_equal(ksync_check_safety(system, NULL, &result, &error),
                         KSYNC_ERROR_UNSUPPORTED);
        assert_text(describe(error), cases[i][1]);
        assert_int_equal(ksync_automaton_reachable(system, NULL, &automaton),
                         KSYNC_ERROR_UNSUPPORTED);
        assert_int_equal(ksync_system_to_fsa(system, &text), KSYNC_ERROR_UNSUPPORTED);
        OK(ksync_system_check_queues(system, KSYNC_QUEUES_CHANNELS, NULL));
        ksync_system_free(system);
    }
}

TEST(traces_take_comments_and_spaces) {
    static const char *const cases[][2] = {
        {"# a run\np -> q ! a -- sent\n/* and\nthen */ p->q ? a // done", "p->q!a p->q?a"},
        {"#p->q!a --r->q!b", "#p->q!a --r->q!b"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ksync_msc *msc = trace_from(cases[i][0]);
        ASSERT_WRITES(ksync_msc_to_text, msc, cases[i][1]);
        ksync_msc_free(msc);
    }
}

TEST(transitions_keep_their_file_and_line) {
    static const char *const files[][2] = {
        {"a.types", "A:\n { B!x;\n B?y; end,\n end }"},
        {"b\x1b.fsa", ".outputs B\n\ns 0 ? x t\n.marking s\n.end"}};
    ksync_reader *reader = NULL;
    ksync_system *system = NULL;
    char *places = NULL;
    const char *file = NULL;
    OK(ksync_reader_new(&reader));
    for (size_t i = 0; i < COUNT_OF(files); i++)
        OK(ksync_reader_add_text(reader, files[i][0], files[i][1], strlen(files[i][1]),
                                 KSYNC_FORMAT_DETECT, NULL));
    OK(ksync_reader_read(reader, NULL, &system, NULL));
    for (uint32_t p = 0; p < 2; p++)
        for (uint32_t t = 0, line = 0; !ksync_system_transition_source(system, p, t, &file, &line);
             t++)
            append(&places, "%s:%u ", file, line);
    assert_text(places, "a.types:2 a.types:4 a.types:3 b\\x1b.fsa:3 ");
    ksync_system_free(system);
    ksync_reader_free(reader);
}

TEST(scm_with_variables_is_refused) {
    static const char *const cases[][2] = {
        {MACHINE("a", "to 0 : when x > 0 ;"), "1:49: this transition has a guard"},
        {MACHINE("a", "to 0 : when true and x ;"), "1:49: this transition has a guard"},
        {MACHINE("a", MOVE("0 ! m with x = 1")), "1:62: this transition has an assignment"},
        {MACHINE("a", MOVE("0 ! m , x := 1")), "1:64: this transition has an assignment"},
        {MACHINE("a", "to 0 : when true with x = 1 ;"), "1:54: this transition has an assignment"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], KSYNC_ERROR_UNSUPPORTED, cases[i][1]);
}

static ksync_system *read_encoded(const uint32_t *codes, size_t unit, bool big_endian) {
    char bytes[256];
    size_t size = 0;
    for (; *codes; codes++)
        for (size_t i = 0; i < unit; i++)
            bytes[size++] = (char)(*codes >> 8 * (big_endian ? unit - 1 - i : i));
    ksync_system *system = NULL;
    OK(ksync_system_parse(bytes, size, KSYNC_FORMAT_DETECT, &system, NULL));
    return system;
}

TEST(files_read_alike_however_they_were_saved) {
    static const uint32_t codes[] = {0xfeff, 0xe9, ':', '\t', 0xe9, '!',  'm',  ';',  '-', '-',
                                     '\r',   'e',  'n', 'd',  0xa0, '\r', '\n', 0x1a, 0};
    static const char expected[] = "\xc3\xa9@0: 0 \xc3\xa9!m end, ";
    for (int i = 0; i < 8; i++)
        assert_text(listing(read_encoded(codes + i % 2, i / 4 ? 4 : 2, i / 2 % 2)), expected);
    assert_reads("\xef\xbb\xbf\xc3\xa9:\t\xc3\xa9!m;\r\nend -- \xff\r\n", expected);
    assert_text(
        listing(read_encoded(codes + 1, 1, false)),
        "\xc3\xa9@0: 0 \xc3\xa9!m end, [the file is not Unicode, so it was read as Windows-1252]");
}

TEST(nesting_may_reach_its_limit_but_not_pass_it) {
    static const struct {
        const char *start, *opening, *middle, *closing, *end;
    } cases[] = {{"A: ", "{", "end", "}", ""},
                 {"A: ", "rec x . ", "end", "", ""},
                 {"A: ", "rec x . { A!m; ", "end", "}", ""},
                 {"s[p]: ", "p&{m . ", "end", "}", ""},
                 {"s[p]: ", "rec(x)(p&{m . ", "end", "})", ""},
                 {"global P(role A) {", "choice at A {", "", "}", "}"},
                 {"global P(role A) {", "rec X {", "", "}", "}"},
                 {"global P(role A) {", "rec X { choice at A {", "", "}}", "}"},
                 {"digraph A {", "{", "0", "}", "}"}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        char *text = repeated(cases[i / 2].start, cases[i / 2].opening, 10000 + i % 2);
        char *rest = repeated(cases[i / 2].middle, cases[i / 2].closing, 10000 + i % 2);
        append(&text, "%s%s", rest, cases[i / 2].end);
        if (i % 2)
            assert_refused(text, KSYNC_ERROR_TOO_LARGE, "nested too deeply");
        else
            ksync_system_free(system_from(text));
        free(text);
        free(rest);
    }
}

TEST(an_unknown_name_fails_even_if_no_description_is_wanted) {
    static const char *const texts[] = {"A: B!m; end", "A: end A: end", "global P(role A) { {"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        ksync_system *system = NULL;
        assert_int_equal(
            ksync_system_parse(texts[i], strlen(texts[i]), KSYNC_FORMAT_DETECT, &system, NULL),
            KSYNC_ERROR_INPUT);
        assert_null(system);
    }
}

TEST(the_fixed_limits_are_refusals) {
    char *text = repeated("", ".outputs\n.marking s\n.end\n", 65535);
    ksync_system_free(system_from(text));
    append(&text, ".outputs\n.marking s\n.end\n");
    assert_refused(text, KSYNC_ERROR_TOO_LARGE, "too many processes");
    ksync_system *system = NULL;
    assert_int_equal(ksync_system_parse(text, (256 << 20) + 1, KSYNC_FORMAT_DETECT, &system, NULL),
                     KSYNC_ERROR_TOO_LARGE);
    free(text);
}

TEST(a_file_that_cannot_be_read_says_why) {
    ksync_system *system = NULL;
    ksync_error *error = NULL;
    assert_int_equal(ksync_system_read_file("no such file", KSYNC_FORMAT_DETECT, &system, &error),
                     KSYNC_ERROR_IO);
    assert_text(describe(error), "0:0: cannot read the file: No such file or directory");
    assert_int_equal(ksync_system_read_file(".", KSYNC_FORMAT_DETECT, &system, &error),
                     KSYNC_ERROR_IO);
    assert_text(describe(error), "0:0: cannot read the file: Is a directory");
}

TEST(a_built_system_reads_back_and_is_apart_from_its_builder) {
    ksync_builder *builder = NULL;
    ksync_system *system = NULL;
    ksync_error *error = NULL;
    OK(ksync_builder_new(&builder));
    assert_int_equal(ksync_builder_build(builder, &system, NULL), KSYNC_ERROR_INVALID_ARGUMENT);
    OK(ksync_builder_add_process(builder, "p", "a", NULL));
    OK(ksync_builder_add_process(builder, "q", "x", NULL));
    OK(ksync_builder_add_silent(builder, "p", "b", "a", NULL));
    OK(ksync_builder_add_send(builder, "p", "a", "q", "m", "b", NULL));
    OK(ksync_builder_add_receive(builder, "q", "x", NULL, "m", "y", NULL));
    OK(ksync_builder_add_receive(builder, "q", "y", "p", "m", "x", NULL));
    assert_int_equal(ksync_builder_add_process(builder, "p", "a", &error),
                     KSYNC_ERROR_INVALID_ARGUMENT);
    assert_text(describe(error), "0:0: duplicate process 'p'");
    assert_int_equal(ksync_builder_add_send(builder, "p", "a", "r", "m", "b", &error),
                     KSYNC_ERROR_INVALID_ARGUMENT);
    assert_text(describe(error), "0:0: unknown peer 'r': add every process before its use");
    static const char *const bad_names[] = {"", "line\nbreak", "\xff", "\xed\xa0\x80", NULL};
    for (size_t i = 0; i < COUNT_OF(bad_names); i++)
        assert_int_equal(ksync_builder_add_send(builder, "p", "a", "q", bad_names[i], "b", NULL),
                         KSYNC_ERROR_INVALID_ARGUMENT);
    OK(ksync_builder_build(builder, &system, NULL));
    OK(ksync_builder_add_silent(builder, "q", "x", "x", NULL));
    ksync_builder_free(builder);
    assert_text(listing(system), "p@a: a q!m b, b tau a, q@x: x *?m y, y p?m x, ");
}

RUN_TESTS(CASE(fsa_takes_names_positions_any_sender_and_silent_moves),
          CASE(types_keep_payloads_and_scope_their_variables), CASE(scm_channels_become_mailboxes),
          CASE(scm_bad_states_say_whether_they_can_be_checked),
          CASE(malformed_models_get_a_place_and_a_cause), CASE(scm_with_variables_is_refused),
          CASE(fsa_goes_by_tokens_as_kmc_does), CASE(scm_takes_thresholds_and_parentheses),
          CASE(an_automaton_that_is_named_twice_meets_both_conditions),
          CASE(channels_without_a_mailbox_meaning_are_read_and_refused_by_the_question),
          CASE(traces_take_comments_and_spaces), CASE(transitions_keep_their_file_and_line),
          CASE(files_read_alike_however_they_were_saved), CASE(the_fixed_limits_are_refusals),
          CASE(nesting_may_reach_its_limit_but_not_pass_it),
          CASE(an_unknown_name_fails_even_if_no_description_is_wanted),
          CASE(a_file_that_cannot_be_read_says_why),
          CASE(a_built_system_reads_back_and_is_apart_from_its_builder))
