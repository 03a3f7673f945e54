/* Systems on which one side condition of a search decides the answer, as random ones rarely do. */
#include "engines/reductions.h"
#include "portfolio/methods.h"
#include "support/options.h"
#include "support/subject.h"

/* `finished` lists the processes that must be at their end, by their one-letter names. */
static void assert_all_finish(const char *model, const char *finished, ksync_verdict expected) {
    subject s = subject_of(system_from(model));
    int target[MAX_PROCESSES];
    for (int p = 0; p < s.plain.process_count; p++) {
        uint32_t end = 0;
        OK(ksync_system_find_state(s.system, p, "end", &end));
        target[p] = strchr(finished, *name_of_process(&s, p)) ? (int)end : ANYONE;
    }
    ksync_options options = {.threads = 1, .disabled_methods = ~(1U << KS_METHOD_EXCHANGES)};
    assert_int_equal(checked_reach(&s, target, &options), expected);
    options.disabled_reductions = KS_ALL_REDUCTIONS;
    assert_int_equal(checked_reach(&s, target, &options), expected);

    subject_free(&s);
}

static void assert_degree(const char *model, int expected) {
    ksync_options options = {.threads = 1, .disabled_methods = ~(1U << KS_METHOD_EXCHANGES)};
    subject s = subject_of(system_from(model));
    assert_int_equal(checked_degree(&s, &options), expected);
    options.disabled_reductions = KS_ALL_REDUCTIONS;
    assert_int_equal(checked_degree(&s, &options), expected);
    subject_free(&s);
}

/* If q took m, then u would come after a, and so would d, which r could then not receive. */
TEST(a_sender_behind_a_live_cut_is_not_forced) {
    assert_all_finish("p: r!a; x?c; q!m; end  x: p!c; q!u; r!d; end  q: p?m; end  r: x?d; end",
                      "pr", KSYNC_VERDICT_YES);
}

/* The same, but p gets behind the cut by writing to w, whose mailbox is shut. */
TEST(a_shut_mailbox_behind_a_live_cut_is_not_harmless) {
    assert_all_finish("p: w!e; q!m; end  y: r!a; w!b; x?c; end  x: y!c; q!u; r!d; end\n"
                      "q: p?m; end  r: x?d; end  w: y?b; end",
                      "yrw", KSYNC_VERDICT_YES);
}

TEST(endless_chatter_does_not_hide_the_rest) {
    assert_degree("a: rec x . b!m; x  b: rec x . { a?m; x, p?never; p!link; end }\n"
                  "p: q!m; q?m; end  q: p!m; p?m; end",
                  2);
}

/* d must precede a, which precedes b, u, c, v and so d. Each step needs what the rows pass on. */
TEST(a_row_inherits_the_mailboxes_of_a_later_row) {
    assert_all_finish("y: q!u; w!c; x?k; end  x: y!k; r!a; q!b; z?k; end  z: x!k; w!v; r!d; end\n"
                      "w: y?c; end  q: x?b; end  r: z?d; end",
                      "yxzwqr", KSYNC_VERDICT_NO);
}

/* The cycle needs both h and d received. But d must precede a, h, u and so itself. */
TEST(the_head_passes_a_cut_on_to_its_mailbox) {
    assert_degree("y: r!a; q!h; x?k; end  x: y!k; q!u; r!d; end\n"
                  "r: x?d; w!s; q?e; end  q: r!e; y?h; end  w: end",
                  1);
}

/* The only RS edge is from m to u, and p then receives in a prime in which it sends nothing. */
TEST(an_unmatched_send_before_a_prime_is_not_overlooked) {
    static const char *const models[] = {"s: b!h; p!m; end  p: s?m; z!u; a?n; end  z: end\n"
                                         "a: b!x; p!n; b?y; end  b: a!y; a?x; s?h; end",
                                         "s: a!h; p!m; end  z: end  p: s?m; z!u; b?n; a?x; end\n"
                                         "a: p!x; b?y; s?h; end  b: a!y; p!n; end"};
    for (size_t i = 0; i < COUNT_OF(models); i++)
        assert_degree(models[i], NO_DEGREE);
}

TEST(mail_for_an_ended_process_hides_no_deadlock) {
    static const struct {
        const char *model;
        int faults;
    } cases[] = {
        {"a: b!hello; b?answer; end  b: end", DEADLOCK},
        {"a: b!x; c?y; end  b: c!z; end  c: b?z; a?w; end", DEADLOCK},
        {"a: b!x; end  b: { a?y; end, end }", ORPHAN_MESSAGE},
        {"a: b!x; b?y; end  b: a?z; end", UNSPECIFIED_RECEPTION},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        subject s = subject_of(system_from(cases[i].model));
        ksync_reason reason = 0;
        assert_int_equal(checked_faults(&s, NULL, &reason), cases[i].faults);
        subject_free(&s);
    }
}

/* The largest prime leaves m unmatched. If q took it, then u would come after a, and so would d. */
TEST(a_message_from_behind_a_live_cut_is_not_awaited) {
    assert_degree("y: q!e; x!g; p?b; r?k; end  q: p!c; y?e; p?m; end  p: r!a; y!b; q!m; q?c; end\n"
                  "x: q!u; r!d; y?g; end  r: y!k; x?d; end",
                  7);
}

static ksync_options only(ks_method method) {
    return (ksync_options){
        .threads = 1, .queues = KSYNC_QUEUES_PAIRS, .disabled_methods = ~(1U << method)};
}

static ksync_verdict occurs_on(ksync_queues queues, const char *model, ks_method method,
                               ksync_fault kind) {
    ksync_system *system = system_from(model);
    ksync_options options = only(method);
    options.queues = queues;
    ksync_result *result = NULL;
    ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
    OK(ksync_verify(system, &options, &result, NULL));
    OK(ksync_result_kind(result, kind, &verdict, NULL, NULL));
    ksync_result_free(result);
    ksync_system_free(system);
    return verdict;
}

static ksync_verdict occurs(const char *model, ks_method method, ksync_fault kind) {
    return occurs_on(KSYNC_QUEUES_PAIRS, model, method, kind);
}

static int reduced_degree(const char *model) {
    ksync_system *system = system_from(model);
    ksync_options options = only(KS_METHOD_REDUCED);
    OK(ksync_system_queues(system, &options.queues));
    ksync_result *result = NULL;
    OK(ksync_synchronizability_degree(system, &options, &result, NULL));
    int degree = degree_of(result);
    ksync_result_free(result);
    ksync_system_free(system);
    return degree;
}

/* h takes two votes of a and b. `ends` has its state after aa, ab, ba and bb; in x it hangs. */
static char *ballot(const char *ends, int asks) {
    char *model = NULL;
    append(&model, ".outputs h\n0 a ! ask 1\n1 b ! ask %s\n2 b ! ask w\nw a ? v wa\nw b ? v wb\n",
           asks > 1 ? "2" : "w");
    for (int i = 0; i < 4; i++)
        append(&model, "w%c %c ? v %c\n", "ab"[i / 2], "ab"[i % 2], ends[i]);
    append(&model, "x h ? never e\n.marking 0\n.end\n");
    for (int i = 0; i < 2; i++)
        append(&model, ".outputs %c\n0 h ? ask 1\n1 h ! v 0\n.marking 0\n.final 0\n.end\n",
               "ab"[i]);
    return model;
}

TEST(a_collector_takes_one_order_only_if_no_other_matters) {
    static const struct {
        const char *ends;
        int asks;
    } cases[] = {{"exee", 1}, {"eexe", 1}, {"eeex", 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *model = ballot(cases[i].ends, cases[i].asks);
        assert_int_equal(occurs(model, KS_METHOD_REDUCED, KSYNC_FAULT_DEADLOCK), KSYNC_VERDICT_YES);
        free(model);
    }
}

TEST(senders_that_loop_can_send_more_than_a_collector_takes) {
    assert_int_equal(
        occurs("h: { a?v; { a?v; end, b?v; end }, b?v; { a?v; end, b?v; a?no; end } }\n"
               "a: rec x . h!v; x  b: rec x . h!v; x",
               KS_METHOD_REDUCED, KSYNC_FAULT_STUCK_PROCESS),
        KSYNC_VERDICT_YES);
}

/* h rests after one vote, unless w gets in front of that. */
TEST(a_message_that_is_not_collected_can_come_first) {
    assert_int_equal(occurs_on(KSYNC_QUEUES_MAILBOXES,
                               ".outputs h\n0 a ? v 1\n1 a ? v 2\n.marking 0\n.final 1\n.end\n"
                               ".outputs a\n0 h ! v 1 .marking 0 .end\n"
                               ".outputs b\n0 h ! w 1 .marking 0 .end",
                               KS_METHOD_REDUCED, KSYNC_FAULT_STUCK_PROCESS),
                     KSYNC_VERDICT_YES);
}

TEST(a_collector_that_cannot_move_brings_in_its_senders) {
    assert_int_equal(occurs("x: { end, h?done; h?never; end }  h: *?v; *?v; x!done; end\n"
                            "a: h!v; end  b: h!v; end",
                            KS_METHOD_REDUCED, KSYNC_FAULT_DEADLOCK),
                     KSYNC_VERDICT_YES);
}

/* The model has one automaton, with one move from each state to the next, for each line. */
static char *on_channels(const char *const *lines) {
    char *model = NULL;
    for (int p = 0; lines[p]; p++) {
        append(&model, "automaton p%d : initial : 0\n", p);
        for (size_t i = 0; i < strlen(lines[p]); i += strlen("0!m "))
            append(&model, "state %zu : to %zu : when true , %.3s ;\n", i, i + strlen("0!m "),
                   lines[p] + i);
    }
    return model;
}

TEST(the_order_of_sends_matters_on_a_channel_that_is_not_collected) {
    char *model =
        on_channels((const char *[]){"1!m", "1!n", "0!v", "0!v", "0?v 0?v 1?m 1?n", NULL});
    assert_int_equal(occurs_on(KSYNC_QUEUES_CHANNELS, model, KS_METHOD_REDUCED,
                               KSYNC_FAULT_UNSPECIFIED_RECEPTION),
                     KSYNC_VERDICT_YES);
    free(model);
}

TEST(a_reader_outside_a_neighbourhood_can_take_the_message) {
    char *model = on_channels((const char *[]){"0!m", "0?m", "0?m", NULL});
    assert_int_equal(occurs_on(KSYNC_QUEUES_CHANNELS, model, KS_METHOD_NEIGHBOURHOODS,
                               KSYNC_FAULT_STUCK_PROCESS),
                     KSYNC_VERDICT_UNKNOWN);
    free(model);
}

/* Each worker sends a result and then a log, and the boss can take all the logs first. */
TEST(a_sender_on_two_collected_channels_can_be_heard_out_of_order) {
    char *model = on_channels((const char *[]){"0!r 1!l", "0!r 1!l", "0!r 1!l", NULL});
    append(&model, "automaton boss : initial : 0\n");
    for (int i = 0; i < 6; i++)
        append(&model, "state %d : to %d : when true , 0?r ; to %d : when true , 1?l ;\n", i, i + 1,
               i + 1);
    assert_int_equal(reduced_degree(model), 6);
    free(model);
}

/* x crosses a's vote, and b's too if that is taken first. */
TEST(the_size_of_a_cycle_depends_on_the_order_of_collecting) {
    assert_int_equal(reduced_degree("h: a!x; *?v; *?v; end  a: h!v; h?x; end  b: h!v; end"), 3);
}

/* In one pool, b's vote could not overtake a's. */
TEST(the_degree_depends_on_whose_message_is_taken) {
    assert_int_equal(reduced_degree("h: *?v; *?v; end  a: h!v; b!go; end  b: a?go; h!v; end"),
                     NO_DEGREE);
}

/* In this order of processes, v has been through an RS edge when u comes to reach it. */
TEST(a_pending_message_inherits_what_a_received_one_has_crossed) {
    assert_int_equal(
        reduced_degree("s: p!v; t!m; end  t: s?m; x!n; end  p: x!u; s?v; end  x: t?n; p?u; end"),
        NO_DEGREE);
}

TEST(a_target_can_lie_in_the_middle_of_collecting) {
    char *model = ballot("xeee", 1);
    subject s = subject_of(system_from(model));
    ksync_options options = only(KS_METHOD_REDUCED);
    for (int i = 0; i < 2; i++) {
        uint32_t state = 0;
        OK(ksync_system_find_state(s.system, 0, i ? "wa" : "wb", &state));
        assert_int_equal(checked_reach(&s, (int[]){(int)state, ANYONE, ANYONE}, &options),
                         KSYNC_VERDICT_YES);
    }
    subject_free(&s);
    free(model);
}

/* With queues of length 1, q waits while p and t go round. The long talk keeps the search going. */
TEST(a_send_that_the_bound_holds_back_is_no_hang) {
    char *talk[2] = {NULL};
    char *model = NULL;
    for (int i = 0; i < 30; i++) {
        append(&talk[0], "r?x; r!y; ");
        append(&talk[1], "p!x; p?y; ");
    }
    append(&model,
           "p: { q!a; rec w . { p!s; p?s; w, q!a; r!go; end }, r!long; %s q!a; q!a; end }  q: "
           "r?go; p?a; p?a; t!z; end\n"
           "r: { p?go; q!go; end, p?long; %s q!go; end }  t: rec x . { t!m; t?m; x, q?z; end }",
           talk[0], talk[1]);
    assert_int_equal(occurs(model, KS_METHOD_BOUNDED, KSYNC_FAULT_STUCK_PROCESS), KSYNC_VERDICT_NO);
    free(talk[0]);
    free(talk[1]);
    free(model);
}

/* Merged, A has a loop of one send. Its own loop has two. */
TEST(a_repeatable_part_is_a_loop_of_the_unmerged_system) {
    subject s = subject_of(system_from(
        "A: rec x . { B!a; { B!b; x, B?c; end }, B?c; end }  B: A!c; rec y . { A?a; y, A?b; y }"));
    ksync_options options = only(KS_METHOD_REDUCED);
    options.effort = 1000000;
    ksync_result *result = NULL;
    ksync_msc *longer = NULL;
    OK(ksync_synchronizability_degree(s.system, &options, &result, NULL));
    OK(ksync_result_repeat_witness(result, 4, &longer));
    free(replayed(&s, longer).events);
    ksync_msc_free(longer);
    ksync_result_free(result);
    subject_free(&s);
}

/* The step into the error counts as confluent, so the graph of reactions lacks p's receive. */
TEST(a_loop_through_an_error_state_leaves_no_mail_unread) {
    const char *model =
        ".outputs q\n0 p ! m 1\n.marking 0\n.end\n"
        ".outputs p\n0 tau bad\nbad tau 0\n0 q ? m 1\n.marking 0\n.error bad\n.end\n";
    assert_int_equal(occurs(model, KS_METHOD_REACTIONS, KSYNC_FAULT_BAD_STATE), KSYNC_VERDICT_YES);
    assert_int_not_equal(occurs(model, KS_METHOD_REACTIONS, KSYNC_FAULT_UNREAD_MESSAGE),
                         KSYNC_VERDICT_YES);
    assert_int_not_equal(occurs(model, KS_METHOD_REACTIONS, KSYNC_FAULT_STUCK_PROCESS),
                         KSYNC_VERDICT_YES);
}

TEST(reactions_that_send_in_another_order_do_not_commute) {
    for (int i = 0; i < 2; i++) {
        char *model = NULL;
        append(&model,
               "H: { A?a; C!x; B?b; C!y; end, B?b; C!y; A?a; C!x; end } A: H!a; end B: H!b; end "
               "C: H?%c; H?%c; end",
               "xy"[i], "yx"[i]);
        assert_int_equal(occurs(model, KS_METHOD_REACTIONS, KSYNC_FAULT_UNSPECIFIED_RECEPTION),
                         KSYNC_VERDICT_YES);
        free(model);
    }
}

/* W wins only if b overtakes a, which it can on pairs, and never in a mailbox. */
TEST(a_loosened_loop_hides_no_hang) {
    const char *model =
        "H: rec x . { A?a; { B?b; A!again; x, A?a; x }, "
        "B?b; { A?a; W!win; A!again; x, B?b; x } } "
        "A: rec x . H!a; B!go; H?again; x  B: rec x . A?go; H!b; x  W: rec x . H?win; x";
    assert_int_equal(
        occurs_on(KSYNC_QUEUES_MAILBOXES, model, KS_METHOD_REDUCED, KSYNC_FAULT_STUCK_PROCESS),
        KSYNC_VERDICT_YES);
    assert_int_not_equal(
        occurs_on(KSYNC_QUEUES_MAILBOXES, model, KS_METHOD_REACTIONS, KSYNC_FAULT_STUCK_PROCESS),
        KSYNC_VERDICT_NO);
}

/* Each method alone must find the fault, or leave it open. Those in `finders` must find it. */
static void assert_never_ruled_out(const char *model, ksync_queues queues, const char *capacity,
                                   ksync_fault kind, uint32_t finders) {
    ksync_system *system = system_from(model);
    for (ks_method method = 0; method < KS_METHOD_COUNT; method++) {
        ksync_options *options = NULL;
        ksync_result *result = NULL;
        ksync_verdict verdict = KSYNC_VERDICT_NO;
        OK(ksync_options_new(&options));
        *options = only(method);
        options->queues = queues;
        options->effort = 1000000;
        options->allows_unread = true;
        OK(ksync_options_parse_capacity(options, capacity, NULL));
        OK(ksync_verify(system, options, &result, NULL));
        OK(ksync_result_kind(result, kind, &verdict, NULL, NULL));
        assert_true(verdict == KSYNC_VERDICT_YES ||
                    (verdict == KSYNC_VERDICT_UNKNOWN && !(finders >> method & 1)));
        ksync_result_free(result);
        ksync_options_free(options);
    }
    ksync_system_free(system);
}

TEST(a_wrong_message_blocks_a_queue_with_several_writers) {
    assert_never_ruled_out(".outputs a\n0 r ! m 1\n.marking 0\n.end\n"
                           ".outputs b\n0 r ! m 1\n1 tau 1\n.marking 0\n.end\n"
                           ".outputs r\n0 a ? other 0\n.marking 0\n.final 0\n.end\n",
                           KSYNC_QUEUES_MAILBOXES, "unbounded", KSYNC_FAULT_UNSPECIFIED_RECEPTION,
                           1U << KS_METHOD_REACTIONS);
}

TEST(a_process_that_has_ended_is_not_like_one_that_rests) {
    assert_never_ruled_out(
        ".outputs t\n.marking 0\n.end\n.outputs w\n0 a ? other 0\n.marking 0\n.final 0\n.end\n"
        ".outputs a\n0 t ! m 1\n0 w ! m 1\n.marking 0\n.end\n"
        ".outputs b\n0 a ? never 1\n1 t ! m 2\n1 w ! m 2\n.marking 0\n.final 0\n.end\n",
        KSYNC_QUEUES_MAILBOXES, "unbounded", KSYNC_FAULT_UNSPECIFIED_RECEPTION,
        1U << KS_METHOD_REACTIONS);
}

TEST(a_sender_that_may_rest_is_not_put_off) {
    assert_never_ruled_out(".outputs a\n0 b ! m 1\n1 b ? reply 2\n.marking 0\n.final 0\n.select 0\n"
                           ".end\n.outputs b\n.marking 0\n.end\n",
                           KSYNC_QUEUES_PAIRS, "0+", KSYNC_FAULT_DEADLOCK, 1U << KS_METHOD_REDUCED);
}

TEST(a_process_that_retries_in_vain_is_stuck) {
    assert_never_ruled_out(
        ".outputs c\n0 s ! request 0\n0 s ? reply 1\n.marking 0\n.awaits 0\n.end\n"
        ".outputs s\n0 c ? request 0\n.marking 0\n.final 0\n.end\n",
        KSYNC_QUEUES_PAIRS, "unbounded", KSYNC_FAULT_STUCK_PROCESS,
        1U << KS_METHOD_REDUCED | 1U << KS_METHOD_WIDENING);
}

/* x fails if it hears from p before it lets q take m. For that, m is buffered, and r goes first. */
TEST(a_send_that_is_put_off_is_made_once_its_sender_could_go_on) {
    static const char *const starts[] = {"3 p ! go e",
                                         "0 tau 1\n0 tau 2\n0 tau 3\n1 p ! go e\n2 tau 1\n3 tau 2"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        char *model = NULL;
        append(&model,
               ".outputs x\n0 tau 1\n1 q ! k 2\n2 p ? done 3\n0 p ? done bad\nbad q ! k 3\n"
               ".marking 0\n.error bad\n.end\n"
               ".outputs q\n0 x ? k 1\n1 p ? m 2\n.marking 0\n.end\n"
               ".outputs p\n0 q ! m 1\n1 r ? go 2\n2 x ! done 3\n.marking 0\n.end\n"
               ".outputs r\n%s\n.marking %s\n.end\n",
               starts[i], i ? "0" : "3");
        assert_never_ruled_out(model, KSYNC_QUEUES_PAIRS, "0+", KSYNC_FAULT_BAD_STATE,
                               1U << KS_METHOD_REDUCED);
        free(model);
    }
}

/* With crowds of any size. */
static void assert_verdict_on_pairs(const char *model, ksync_verdict expected) {
    ksync_system *system = system_from(model);
    ksync_options options = {.threads = 1, .queues = KSYNC_QUEUES_PAIRS, .is_impatient = true};
    ksync_result *result = NULL;
    OK(ksync_verify(system, &options, &result, NULL));
    assert_int_equal(verdict_of(result), expected);
    ksync_result_free(result);
    ksync_system_free(system);
}

TEST(two_crowds_do_not_hold_each_other_up) {
    assert_verdict_on_pairs("s: *?a; *?a; *?b; *?b; end\n"
                            "p: s!a; end  q: s!a; end  x: s!b; end  y: s!b; end",
                            KSYNC_VERDICT_SAFE);
}

/* Degrees and capacities depend on whose message is taken, and from which queue. */
TEST(only_verify_uses_crowds) {
    ksync_system *system = system_from("s: *?a; *?a; end  p: s!a; end  q: s!a; end");
    _Atomic uint32_t fired = 0;
    ksync_options options = {.threads = 1, .is_impatient = true, .fired_reductions = &fired};
    ksync_result *result = NULL;
    OK(ksync_check_safety(system, &options, &result, NULL));
    assert_false(fired & KS_REDUCE_CROWDS);
    ksync_result_free(result);
    OK(ksync_verify(system, &options, &result, NULL));
    assert_true(fired & KS_REDUCE_CROWDS);
    ksync_result_free(result);
    ksync_system_free(system);
}

RUN_TESTS(
    CASE(only_verify_uses_crowds), CASE(two_crowds_do_not_hold_each_other_up),
    CASE(a_send_that_is_put_off_is_made_once_its_sender_could_go_on),
    CASE(a_wrong_message_blocks_a_queue_with_several_writers),
    CASE(a_process_that_has_ended_is_not_like_one_that_rests),
    CASE(a_sender_that_may_rest_is_not_put_off), CASE(a_process_that_retries_in_vain_is_stuck),
    CASE(a_loop_through_an_error_state_leaves_no_mail_unread),
    CASE(reactions_that_send_in_another_order_do_not_commute), CASE(a_loosened_loop_hides_no_hang),
    CASE(an_unmatched_send_before_a_prime_is_not_overlooked),
    CASE(a_sender_on_two_collected_channels_can_be_heard_out_of_order),
    CASE(senders_that_loop_can_send_more_than_a_collector_takes),
    CASE(a_message_that_is_not_collected_can_come_first),
    CASE(a_collector_that_cannot_move_brings_in_its_senders),
    CASE(the_order_of_sends_matters_on_a_channel_that_is_not_collected),
    CASE(a_reader_outside_a_neighbourhood_can_take_the_message),
    CASE(the_size_of_a_cycle_depends_on_the_order_of_collecting),
    CASE(the_degree_depends_on_whose_message_is_taken),
    CASE(a_pending_message_inherits_what_a_received_one_has_crossed),
    CASE(a_collector_takes_one_order_only_if_no_other_matters),
    CASE(a_target_can_lie_in_the_middle_of_collecting),
    CASE(a_send_that_the_bound_holds_back_is_no_hang),
    CASE(a_repeatable_part_is_a_loop_of_the_unmerged_system),
    CASE(mail_for_an_ended_process_hides_no_deadlock),
    CASE(a_message_from_behind_a_live_cut_is_not_awaited),
    CASE(the_head_passes_a_cut_on_to_its_mailbox), CASE(a_sender_behind_a_live_cut_is_not_forced),
    CASE(a_shut_mailbox_behind_a_live_cut_is_not_harmless),
    CASE(endless_chatter_does_not_hide_the_rest), CASE(a_row_inherits_the_mailboxes_of_a_later_row))
