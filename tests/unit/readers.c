/* The three readers and the builder. */
#include "support/testing.h"

/* Every process with its initial state and transitions, then the notes. */
static char *listing(ksync_system *system) {
    char *text = calloc(1, 1);
    const char *name = NULL;
    for (uint32_t p = 0, initial = 0;
         ksync_system_process(system, p, &name, &initial, NULL, NULL) == KSYNC_OK; p++) {
        const char *states[2];
        const char *message = NULL;
        ksync_action action = 0;
        OK(ksync_system_state_name(system, p, initial, &states[0]));
        append(&text, "%s@%s:", name, states[0]);
        for (uint32_t t = 0, source = 0, peer = 0, target = 0;
             ksync_system_transition(system, p, t, &source, &action, &peer, &message, &target) ==
             KSYNC_OK;
             t++) {
            const char *peer_name = "*";
            OK(ksync_system_state_name(system, p, source, &states[0]));
            OK(ksync_system_state_name(system, p, target, &states[1]));
            if (peer != KSYNC_NONE)
                OK(ksync_system_process(system, peer, &peer_name, NULL, NULL, NULL));
            if (action == KSYNC_ACTION_SILENT)
                append(&text, " %s tau %s,", states[0], states[1]);
            else
                append(&text, " %s %s%c%s %s,", states[0], peer_name,
                       action == KSYNC_ACTION_SEND ? '!' : '?', message, states[1]);
        }
        append(&text, " ");
    }
    for (uint32_t i = 0; ksync_system_note(system, i, &name) == KSYNC_OK; i++)
        append(&text, "[%s]", name);
    ksync_system_free(system);
    return text;
}

static void assert_reads(const char *text, const char *expected) {
    assert_text(listing(system_from(text)), expected);
}

static void assert_refused(const char *text, ksync_status status, const char *expected) {
    ksync_system *system = NULL;
    ksync_error *error = NULL;
    assert_int_equal(ksync_system_parse(text, strlen(text), KSYNC_FORMAT_DETECT, &system, &error),
                     status);
    assert_null(system);
    char *found = describe(error);
    assert_contains(found, expected);
    free(found);
}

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
        {"A: A!m;\nB: end", "2:1: the type before this process must finish"},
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

TEST(scm_without_a_mailbox_meaning_is_refused) {
    static const char *const cases[][2] = {
        {MACHINE("a", MOVE("0 ? m")) MACHINE("b", MOVE("0 ? m")),
         "2:56: channel 0 has two readers, 'a' and 'b'"},
        {"scm s :\nlossy : 1\n" MACHINE("a", ""), "2:9: channel 1 is lossy"},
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

static char *repeated(const char *start, const char *piece, size_t times) {
    size_t size = strlen(piece);
    char *text = calloc(strlen(start) + size * times + 1, 1);
    char *end = stpcpy(text, start);
    while (times--)
        end = stpcpy(end, piece);
    return text;
}

TEST(the_fixed_limits_are_refusals) {
    static const char *const cases[][2] = {{"{", "nested too deeply"},
                                           {"rec x . ", "nested too deeply"},
                                           {"A!m;", "too many states: the limit is 65535"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = repeated("A: ", cases[i][0], 70000);
        assert_refused(text, KSYNC_ERROR_TOO_LARGE, cases[i][1]);
        free(text);
    }
    char *text = repeated("", ".outputs\n.marking s\n.end\n", 70000);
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
          CASE(malformed_models_get_a_place_and_a_cause),
          CASE(scm_without_a_mailbox_meaning_is_refused),
          CASE(files_read_alike_however_they_were_saved), CASE(the_fixed_limits_are_refusals),
          CASE(a_file_that_cannot_be_read_says_why),
          CASE(a_built_system_reads_back_and_is_apart_from_its_builder))
