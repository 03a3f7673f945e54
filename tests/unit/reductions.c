/* Systems on which one side condition of the search decides the answer. Random ones rarely do
 * that. */
#include "model/reductions.h"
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
    assert_int_equal(checked_reach(&s, target, NULL), expected);
    assert_int_equal(
        checked_reach(&s, target,
                      &(ksync_options){.threads = 1, .disabled_reductions = KS_ALL_REDUCTIONS}),
        expected);
    subject_free(&s);
}

static void assert_degree(const char *model, int expected) {
    subject s = subject_of(system_from(model));
    assert_int_equal(checked_degree(&s, NULL), expected);
    assert_int_equal(checked_degree(&s, &(ksync_options){.threads = 1,
                                                         .disabled_reductions = KS_ALL_REDUCTIONS}),
                     expected);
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

/* If q took m, which it awaits, then u would come after a, and so would d, which r needs. */
TEST(a_message_from_behind_a_live_cut_is_not_awaited) {
    assert_all_finish("y: q!e; x!g; p?b; end  q: p!c; y?e; p?m; end  p: r!a; y!b; q!m; q?c; end\n"
                      "x: y?g; q!u; r!d; end  r: x?d; end",
                      "ypr", KSYNC_VERDICT_YES);
}

RUN_TESTS(CASE(mail_for_an_ended_process_hides_no_deadlock),
          CASE(a_message_from_behind_a_live_cut_is_not_awaited),
          CASE(the_head_passes_a_cut_on_to_its_mailbox),
          CASE(a_sender_behind_a_live_cut_is_not_forced),
          CASE(a_shut_mailbox_behind_a_live_cut_is_not_harmless),
          CASE(endless_chatter_does_not_hide_the_rest),
          CASE(a_row_inherits_the_mailboxes_of_a_later_row))
