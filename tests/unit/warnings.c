/* Slips get a warning with their line, and the nearest name. */
#include "support/reading.h"

#define SERVER(reply) ".outputs s\nr c ? ask b\nb c ! " reply " r\n.marking r\n.end\n"
#define CLIENT(waiting, initial)                                                                   \
    ".outputs c\nidle s ! ask " waiting "\nwaiting s ? reply done\n.marking " initial "\n.end\n"

TEST(a_clean_model_gets_none) {
    assert_warns(CLIENT("waiting", "idle") SERVER("reply"), "");
    assert_warns("A: { rec x . B!a; end, B!b; end }  B: rec y . { *?a; y, A?b; end }", "");
    assert_warns(".outputs\n.marking s\n.end", "");
}

TEST(misspelt_names) {
    assert_warns(
        CLIENT("wating", "idle") SERVER("reply"),
        "3: state 'waiting' of 'c' is unreachable; is it meant to be the same as 'wating'?\n");
    assert_warns(CLIENT("waiting", "Idle") SERVER("reply"),
                 "4: no transition leaves or enters 'Idle', the initial state of 'c'; did you mean "
                 "'idle'?\n");
    assert_warns(CLIENT("waiting", "idle") SERVER("replay"),
                 "3: 'reply' is never sent: 'c' expects it from 's'; did you mean 'replay'?\n"
                 "8: 'replay' is never received: 's' sends it to 'c'; did you mean 'reply'?\n");
    assert_warns(".outputs\nidle tau rest\n.marking idle\n.final reset idle\n.end",
                 "2: state 'idle' of '0' can move by itself, so calling it final has no effect\n"
                 "4: state 'reset' of '0' is unreachable; is it meant to be the same as 'rest'?\n");
    assert_warns("automaton a : initial : 0 state 0 :\nto 0 : when true , 0 ! ping ;\n"
                 "to 0 : when true , 0 ? ping ;\nbad_states : (with pign)\n(with ping.#._)",
                 "4: a condition names 'pign', which no transition has; did you mean 'ping'?\n"
                 "5: the bad state on line 5 cannot be checked: the condition must describe all 1 "
                 "channels, with '#' between them\n");
}

TEST(doubtful_peers) {
    assert_warns(".outputs Echo\n0 0 ? m 1\n1 0 ! m 0\n.marking 0\n.end",
                 "2: peer 0 is machine 'Echo' itself, so its partner may be missing\n");
    assert_warns(".outputs 1\ns 1 ! a t\nt 1 ? a u\n.marking s\n.end\n.outputs 2\n.marking s\n.end",
                 "2: peer 1 is taken as the machine of that name, but it is also the position of "
                 "'2', which ChorGram would take\n");
}

TEST(what_kmc_reads_differently) {
    assert_warns(
        "A: B!a; end\nB: { A?a; end,\nend }",
        "3: an 'end' branch lets 'B' stop silently in state 0, but KMC ignores such a branch\n");
    assert_warns("A: B!a; B!b; end\nB: { rec x . A?a;\nx, A?b; end }",
                 "2: 'rec x' of 'B' repeats its own branch only, but KMC loops back to the whole "
                 "choice\n");
}

TEST(errors_suggest_the_nearest_name) {
    assert_refused("client: sever!a; end  server: end", KSYNC_ERROR_INPUT,
                   "did you mean 'server'?");
    assert_refused(".outputs client\ns Client ! a s\n.marking s\n.end", KSYNC_ERROR_INPUT,
                   "did you mean 'client'?");
    ksync_system *system = system_from("client: rec again . client!a; rec inner . client?a; again");
    ksync_error *error = NULL;
    uint32_t state = 0;
    OK(ksync_system_look_up(system, "client", "inner", NULL, &state, NULL));
    assert_int_equal(state, 1);
    assert_int_not_equal(ksync_system_look_up(system, "client", "agian", NULL, NULL, &error), 0);
    assert_text(describe(error),
                "0:0: process 'client' has no state 'agian'; did you mean 'again'?");
    assert_int_not_equal(ksync_system_look_up(system, "clinet", NULL, NULL, NULL, &error), 0);
    assert_text(describe(error), "0:0: the system has no process 'clinet'; did you mean 'client'?");
    ksync_system_free(system);
}

TEST(the_list_ends_somewhere) {
    char *text = NULL;
    const char *last = NULL;
    uint32_t count = 0;
    for (int i = 0; i < 500; i++)
        append(&text, "%s A!m%d;%s", i ? "" : "A:", i, i < 499 ? "" : " end");
    ksync_system *system = system_from(text);
    OK(ksync_system_warning_count(system, &count));
    OK(ksync_system_warning(system, count - 1, NULL, NULL, &last));
    assert_int_equal(count, 201);
    assert_contains(last, "there are more warnings");
    ksync_system_free(system);
    free(text);
}

RUN_TESTS(CASE(a_clean_model_gets_none), CASE(misspelt_names), CASE(doubtful_peers),
          CASE(what_kmc_reads_differently), CASE(errors_suggest_the_nearest_name),
          CASE(the_list_ends_somewhere))
