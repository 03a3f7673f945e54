/* Charts made event by event, against the definitions. */
#include "support/random.h"

enum {
    MOST_EVENTS = 10,
    TRIALS = 4000
};

static ksync_msc *chart_from(const plain_chart *chart) {
    ksync_msc *msc = NULL;
    OK(ksync_msc_new(&msc));
    for (const plain_event *event = chart->events; event < chart->events + chart->count; event++) {
        char names[3][2] = {{(char)('p' + event->sender)},
                            {(char)('p' + event->receiver)},
                            {(char)('a' + event->message)}};
        OK(event->action == SEND ? ksync_msc_add_send(msc, names[0], names[1], names[2], NULL)
                                 : ksync_msc_add_receive(msc, event->partner, NULL));
    }
    return msc;
}

/* Messages are received in any order, so many of these break causal delivery. */
static plain_chart random_chart(dice *d, plain_event *events) {
    int processes = 2 + roll(d, 2);
    plain_chart chart = {0, events};
    for (int size = MOST_EVENTS - roll(d, 5); chart.count < size; chart.count++) {
        int send = NO_EVENT;
        for (int tries = chart.count > 2 ? roll(d, 5) : 0;
             tries && (send == NO_EVENT || events[send].partner != NO_EVENT); tries--)
            send = roll(d, chart.count);
        plain_event *event = &events[chart.count];
        if (send != NO_EVENT && events[send].partner == NO_EVENT) {
            *event = (plain_event){RECEIVE, events[send].sender, events[send].receiver,
                                   events[send].message, send};
            events[send].partner = chart.count;
        } else {
            *event = (plain_event){SEND, roll(d, processes), .partner = NO_EVENT};
            event->receiver = roll(d, processes);
            event->message = roll(d, 2);
        }
    }
    return chart;
}

typedef bool relation[MOST_EVENTS][MOST_EVENTS];

/* Rule 1 of the extended conflict graph, or all five rules. */
static void order_by_rules(const plain_chart *chart, bool extended, relation before) {
    const plain_event *e = chart->events;
    for (int i = 0; i < chart->count; i++) {
        for (int j = 0; j < chart->count; j++) {
            bool sends = e[i].action == SEND && e[j].action == SEND &&
                         e[i].receiver == e[j].receiver && e[i].partner != NO_EVENT;
            bool by_mailbox = sends && (e[j].partner == NO_EVENT || e[i].partner < e[j].partner);
            before[i][j] = (i < j && (process_of(&e[i]) == process_of(&e[j]) ||
                                      (extended && e[i].partner == j))) ||
                           (extended && by_mailbox);
        }
    }
    for (int k = 0; k < chart->count; k++)
        for (int i = 0; i < chart->count; i++)
            for (int j = 0; j < chart->count; j++)
                before[i][j] |= before[i][k] && before[k][j];
}

static void check_graph(const plain_chart *chart, const ksync_msc *msc, bool extended) {
    relation expected = {0};
    relation found = {0};
    ksync_graph *graph = NULL;
    order_by_rules(chart, extended, expected);
    OK((extended ? ksync_msc_extended_conflict_graph : ksync_msc_conflict_graph)(msc, NULL,
                                                                                 &graph));
    bool ss_loop = false;
    for (uint32_t i = 0, from = 0, to = 0, labels = 0;
         ksync_graph_edge(graph, i, &from, &to, &labels) == KSYNC_OK; i++) {
        for (int bit = 0; bit < 4; bit++)
            if (labels >> bit & 1)
                found[bit / 2 ? chart->events[from].partner : (int)from]
                     [bit % 2 ? chart->events[to].partner : (int)to] = true;
        ss_loop |= from == to && (labels & KSYNC_EDGE_SS);
    }
    assert_memory_equal(found, expected, sizeof found);
    assert_int_equal(ss_loop, extended && !is_causal(msc));
    ksync_graph_free(graph);
}

static void assert_equal_charts(const ksync_msc *a, const ksync_msc *b, bool expected) {
    ksync_bool equal = !expected;
    OK(ksync_msc_equal(a, b, &equal));
    assert_int_equal(equal, expected);
}

static void check_causal_delivery(const plain_chart *chart, const ksync_msc *msc) {
    uint32_t order[MOST_EVENTS];
    uint32_t count = 0;
    ksync_bool holds = false;
    relation before = {0};
    char *trace = calloc(1, 1);
    order_by_rules(chart, true, before);
    OK(ksync_msc_causal_delivery(msc, &holds, order, MOST_EVENTS, &count));
    assert_int_equal(holds, chart_is_causal(chart));
    assert_int_not_equal(count, 0);
    for (uint32_t i = 0; i < count; i++) {
        const plain_event *event = &chart->events[order[i]];
        append(&trace, "%c->%c%c%c ", 'p' + event->sender, 'p' + event->receiver,
               event->action == SEND ? '!' : '?', 'a' + event->message);
        assert_true(holds || before[order[i]][order[(i + 1) % count]]);
    }
    if (holds) {
        ksync_msc *executed = trace_from(trace);
        assert_equal_charts(executed, msc, true);
        ksync_msc_free(executed);
    }
    free(trace);
}

static void check_factors(const plain_chart *chart, const ksync_msc *msc) {
    int expected[MOST_EVENTS];
    uint32_t found[MOST_EVENTS] = {0};
    int degree = chart_degree(chart, expected);
    assert_int_equal(chart_degree_of(msc), degree == NOT_SYNCHRONOUS ? NO_DEGREE : degree);
    ksync_factors *factors = NULL;
    OK(ksync_msc_factorize(msc, &factors));
    for (int i = 0; i < chart->count; i++) {
        OK(ksync_factors_of_event(factors, i, &found[i]));
        for (int j = 0; j < i; j++)
            assert_int_equal(found[i] == found[j], expected[i] == expected[j]);
    }
    ksync_msc *product = trace_from("");
    ksync_msc *factor = NULL;
    for (uint32_t i = 0; ksync_factors_msc(factors, i, &factor) == KSYNC_OK; i++) {
        ksync_msc *before = product;
        ksync_bool is_exchange = false;
        OK(ksync_factors_factor(factors, i, NULL, &is_exchange));
        assert_int_equal(is_exchange, chart_degree_of(factor) != NO_DEGREE);
        OK(ksync_msc_concatenate(before, factor, &product));
        ksync_msc_free(before);
        ksync_msc_free(factor);
    }
    assert_equal_charts(product, msc, true);
    ksync_msc_free(product);
    ksync_factors_free(factors);
}

TEST(random_charts_agree_with_the_definitions) {
    int causal = 0;
    int synchronous = 0;
    for (dice d = {1}, trial = {0}; trial.state < TRIALS; trial.state++) {
        plain_event events[MOST_EVENTS];
        plain_chart chart = random_chart(&d, events);
        ksync_msc *msc = chart_from(&chart);
        check_graph(&chart, msc, false);
        check_graph(&chart, msc, true);
        check_causal_delivery(&chart, msc);
        check_factors(&chart, msc);
        causal += is_causal(msc);
        synchronous += chart_degree_of(msc) != NO_DEGREE;
        ksync_msc_free(msc);
    }
    assert_in_range(causal, TRIALS / 10, TRIALS * 9 / 10);
    assert_in_range(synchronous, TRIALS / 10, TRIALS - 100);
}

TEST(equality_looks_at_lines_and_matching) {
    static const char *const others[] = {"p->q!a p->q!a r->q!b", "p->q!a p->q!a r->q!c p->q?a",
                                         "p->q!a p->q!a q->r!b p->q?a",
                                         "p->q!a p->q!a p->q?a p->q?a"};
    ksync_msc *chart = trace_from("p->q!a p->q!a r->q!b p->q?a");
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        ksync_msc *other = trace_from(others[i]);
        assert_equal_charts(chart, other, false);
        assert_equal_charts(other, chart, false);
        ksync_msc_free(other);
    }
    ksync_msc *reordered = chart_of_word("r->q!b p->q!?a p->q!a");
    ksync_msc *rematched = chart_of_word("r->q!b p->q!a p->q!?a");
    assert_equal_charts(chart, reordered, true);
    assert_equal_charts(chart, rematched, false);
    assert_true(is_causal(reordered));
    assert_false(is_causal(rematched));
    ksync_msc_free(chart);
    ksync_msc_free(reordered);
    ksync_msc_free(rematched);
}

TEST(the_empty_chart_has_degree_one) {
    ksync_msc *empty = trace_from(" \n");
    ksync_bool synchronous = false;
    assert_int_equal(chart_degree_of(empty), 1);
    assert_true(is_causal(empty));
    assert_int_equal(ksync_msc_is_k_synchronous(empty, 0, &synchronous),
                     KSYNC_ERROR_INVALID_ARGUMENT);
    ksync_msc_free(empty);
}

TEST(a_message_is_received_once) {
    ksync_msc *msc = trace_from("p->q!a p->q?a");
    assert_int_equal(ksync_msc_add_receive(msc, 0, NULL), KSYNC_ERROR_INVALID_ARGUMENT);
    assert_int_equal(ksync_msc_add_receive(msc, 1, NULL), KSYNC_ERROR_INVALID_ARGUMENT);
    ASSERT_WRITES(ksync_msc_to_text, msc, "p->q!a p->q?a");
    ksync_msc_free(msc);
}

TEST(a_long_chain_needs_no_deep_stack) {
    enum {
        LENGTH = 200000
    };
    ksync_exchange *word = word_from("q->p!?first");
    for (int i = 0; i < LENGTH; i++)
        OK(ksync_exchange_append(word, "p", "q", "m", true));
    assert_true(is_prime(word));
    ksync_exchange_free(word);
}

RUN_TESTS(CASE(random_charts_agree_with_the_definitions),
          CASE(equality_looks_at_lines_and_matching), CASE(the_empty_chart_has_degree_one),
          CASE(a_message_is_received_once), CASE(a_long_chain_needs_no_deep_stack))
