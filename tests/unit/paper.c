/* The examples of "Guessing the buffer bound for k-synchronizability". */
#include "support/testing.h"

static void assert_factors(const ksync_msc *msc, const char *expected) {
    ksync_factors *factors = NULL;
    char *sizes = calloc(1, 1);
    OK(ksync_msc_factorize(msc, &factors));
    for (uint32_t i = 0, messages = 0;
         ksync_factors_factor(factors, i, &messages, NULL) == KSYNC_OK; i++)
        append(&sizes, "%u;", messages);
    assert_text(sizes, expected);
    ksync_factors_free(factors);
}

TEST(mu1_is_two_exchanges_of_two) {
    ksync_msc *mu1 = trace_from("p->q!a q->p!b p->q?a q->p?b q->r!c r->q!d q->r?c r->q?d");
    ksync_bool synchronous = false;
    assert_factors(mu1, "2;2;");
    OK(ksync_msc_is_k_synchronous(mu1, 2, &synchronous));
    assert_true(synchronous);
    OK(ksync_msc_is_k_synchronous(mu1, 1, &synchronous));
    assert_false(synchronous);
    ksync_msc_free(mu1);
}

TEST(mu2_is_not_prime) {
    ksync_exchange *word = word_from("p->q!?m1 r->q!?m2");
    ksync_msc *parts[] = {chart_of_word("p->q!?m1"), chart_of_word("r->q!?m2"),
                          chart_of_word("p->q!?m1 r->q!?m2"), NULL};
    ksync_bool equal = false;
    assert_false(is_prime(word));
    assert_factors(parts[2], "1;1;");
    OK(ksync_msc_concatenate(parts[0], parts[1], &parts[3]));
    OK(ksync_msc_equal(parts[2], parts[3], &equal));
    assert_true(equal);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        ksync_msc_free(parts[i]);
    ksync_exchange_free(word);
}

TEST(mu3_has_the_conflict_graph_shown) {
    enum {
        V1 = 0,
        V3 = 2,
        V2 = 4
    };
    static const uint32_t expected[][3] = {
        {V1, V3, KSYNC_EDGE_SS}, {V1, V2, KSYNC_EDGE_RS | KSYNC_EDGE_SR}, {V3, V2, KSYNC_EDGE_SR}};
    ksync_msc *mu3 = trace_from("q->p!m1 q->p?m1 q->r!m3 q->r?m3 p->q!m2 p->q?m2");
    ksync_graph *graph = NULL;
    uint32_t count = 0;
    OK(ksync_msc_conflict_graph(mu3, NULL, &graph));
    OK(ksync_graph_edge_count(graph, &count));
    assert_int_equal(count, COUNT_OF(expected));
    for (uint32_t i = 0; i < COUNT_OF(expected); i++) {
        uint32_t edge[3];
        OK(ksync_graph_edge(graph, i, &edge[0], &edge[1], &edge[2]));
        assert_memory_equal(edge, expected[i], sizeof edge);
    }
    ksync_graph_free(graph);
    ksync_msc_free(mu3);
}

TEST(mu4_follows_the_buffer_state_table) {
    static const char *const columns[][2] = {
        {"", "S[p5]={p4} R[p5]={p3}"},
        {"p1->p2!m3", "S[p2]={p1} S[p5]={p4} R[p5]={p3}"},
        {"p1->p2!m3 p3->p2!?m4", "S[p2]={p1} S[p5]={p1,p3,p4} R[p5]={p2,p3}"},
        {"p1->p2!m3 p3->p2!?m4 p4->p6!?m5", "S[p2]={p1} S[p5]={p1,p3,p4} R[p5]={p2,p3,p6}"},
        {"p1->p2!m3 p3->p2!?m4 p4->p6!?m5 p6->p7!?m6",
         "S[p2]={p1} S[p5]={p1,p3,p4} R[p5]={p2,p3,p6}"},
    };
    ksync_msc *prefix = chart_of_word("p4->p5!m1 p4->p3!?m2");
    ksync_buffer_state *start = NULL;
    OK(ksync_buffer_state_of_msc(prefix, &start));
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        ksync_exchange *word = word_from(columns[i][0]);
        ksync_buffer_state *end = NULL;
        ksync_automaton *between = NULL;
        OK(ksync_buffer_state_after(start, word, &end));
        ASSERT_WRITES(ksync_buffer_state_to_text, end, columns[i][1]);
        OK(ksync_automaton_causal(word, start, end, NULL, &between));
        assert_true(accepts(between, word));
        ksync_automaton_free(between);
        ksync_buffer_state_free(end);
        ksync_exchange_free(word);
    }
    ksync_buffer_state_free(start);
    ksync_msc_free(prefix);
}

static void assert_abstraction(const char *text, const char *expected, uint32_t vertices) {
    ksync_exchange *word = word_from(text);
    ksync_pgraph *pgraph = NULL;
    uint32_t count = 0;
    OK(ksync_pgraph_of_exchange(word, &pgraph));
    OK(ksync_pgraph_vertex_count(pgraph, &count));
    assert_int_equal(count, vertices);
    if (expected)
        ASSERT_WRITES(ksync_pgraph_to_text, pgraph, expected);
    assert_int_equal(is_prime(word), vertices == 1);
    ksync_pgraph_free(pgraph);
    ksync_exchange_free(word);
}

TEST(mu5_has_three_vertices_until_m6_makes_it_prime) {
    assert_abstraction("q->r!?m1 q->r!?m2 q->r!?m3 q->p!?m4 p->q!?m5",
                       "0:S{}R{r}->2 1:S{q}R{r}->0,2 2:S{p,q}R{p,q}", 3);
    assert_abstraction("q->r!?m1 q->r!?m2 q->r!?m3 q->p!?m4 p->q!?m5 r->q!?m6",
                       "0:S{p,q,r}R{p,q,r}", 1);
}

TEST(an_abstraction_can_pass_two_vertices_per_process) {
    assert_abstraction("q->p!m p->q!m q->p!?m p->q!m q->p!?m", NULL, 5);
}

TEST(mu6_breaks_causal_delivery_and_has_no_word) {
    enum {
        M3,
        M4,
        M1,
        M2
    };
    static const char *const sends[][3] = {
        {"p", "q", "m3"}, {"p", "r", "m4"}, {"s", "r", "m1"}, {"s", "q", "m2"}};
    static const uint32_t receives[] = {M2, M3, M4, M1};
    ksync_msc *mu6 = NULL;
    OK(ksync_msc_new(&mu6));
    for (size_t i = 0; i < COUNT_OF(sends); i++)
        OK(ksync_msc_add_send(mu6, sends[i][0], sends[i][1], sends[i][2], NULL));
    for (size_t i = 0; i < COUNT_OF(receives); i++)
        OK(ksync_msc_add_receive(mu6, receives[i], NULL));
    ksync_bool holds = true;
    uint32_t cycle[8];
    uint32_t count = 0;
    OK(ksync_msc_causal_delivery(mu6, &holds, cycle, COUNT_OF(cycle), &count));
    assert_false(holds);
    assert_int_equal(count, 4);
    for (uint32_t i = 0; i < count; i++)
        assert_int_equal(cycle[(i + 1) % count], (cycle[i] + 1) % 4);
    ksync_exchange *word = NULL;
    assert_int_equal(ksync_msc_to_exchange(mu6, &word), KSYNC_ERROR_INVALID_ARGUMENT);
    assert_int_equal(chart_degree_of(mu6), 4);
    ksync_msc_free(mu6);
}

TEST(s1_has_three_words_between_its_control_states) {
    static const uint32_t in[] = {0, 0, 0};
    static const uint32_t mid[] = {2, 0, 1};
    static const uint32_t fin[] = {2, 1, 2};
    static const char words[] =
        "p->r!?a p->q!c r->q!?b;p->r!?a r->q!?b p->q!c;r->q!?b p->r!?a p->q!c;";
    ksync_system *s1 = system_from("p: r!a; q!c; end  q: r?b; end  r: q!b; p?a; end");
    ksync_automaton *control = NULL;
    ksync_automaton *feasible = NULL;
    OK(ksync_automaton_control(s1, in, mid, fin, 3, NULL, &control));
    assert_text(words_of(control, 10), words);
    assert_int_equal(state_count(control), 15);
    OK(ksync_automaton_feasible(s1, in, fin, 3, NULL, NULL, NULL, &feasible));
    assert_text(words_of(feasible, 10), words);
    ksync_automaton_free(control);
    ksync_automaton_free(feasible);
    ksync_system_free(s1);
}

RUN_TESTS(CASE(mu1_is_two_exchanges_of_two), CASE(mu2_is_not_prime),
          CASE(mu3_has_the_conflict_graph_shown), CASE(mu4_follows_the_buffer_state_table),
          CASE(mu5_has_three_vertices_until_m6_makes_it_prime),
          CASE(an_abstraction_can_pass_two_vertices_per_process),
          CASE(mu6_breaks_causal_delivery_and_has_no_word),
          CASE(s1_has_three_words_between_its_control_states))
