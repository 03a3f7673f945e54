#include "support/subject.h"

static int find_message(const subject *s, const char *name) {
    int found = 0;
    while (found < s->message_count && strcmp(s->messages[found], name) != 0)
        found++;
    return found;
}

static void read_transition(subject *s, uint32_t process, uint32_t index) {
    uint32_t source = 0;
    uint32_t peer = 0;
    uint32_t target = 0;
    ksync_action action = 0;
    const char *name = NULL;
    OK(ksync_system_transition(s->system, process, index, &source, &action, &peer, &name, &target));
    int message = name ? find_message(s, name) : 0;
    if (name && message == s->message_count)
        s->messages[s->message_count++] = name;
    int kind = action == KSYNC_ACTION_SEND      ? SEND
               : action == KSYNC_ACTION_RECEIVE ? RECEIVE
                                                : SILENT;
    s->plain.transitions[s->plain.transition_count++] =
        (plain_transition){(int)process, (int)source, kind, peer == KSYNC_NONE ? ANYONE : (int)peer,
                           message,      (int)target};
}

subject subject_of(ksync_system *system) {
    subject s = {.system = system, .plain.process_count = (int)process_count(system)};
    REQUIRE(s.plain.process_count <= MAX_PROCESSES);
    uint32_t counts[MAX_PROCESSES];
    size_t total = 1;
    for (int p = 0; p < s.plain.process_count; p++) {
        uint32_t initial = 0;
        uint32_t states = 0;
        OK(ksync_system_process(system, p, NULL, &initial, &states, &counts[p]));
        s.plain.initial[p] = (int)initial;
        s.plain.state_count[p] = (int)states;
        total += counts[p];
    }
    s.plain.transitions = calloc(total, sizeof *s.plain.transitions);
    s.messages = calloc(total, sizeof *s.messages);
    for (int p = 0; p < s.plain.process_count; p++)
        for (uint32_t i = 0; i < counts[p]; i++)
            read_transition(&s, p, i);
    return s;
}

void subject_free(subject *s) {
    ksync_system_free(s->system);
    free(s->plain.transitions);
    free(s->messages);
}

const char *name_of_process(const subject *s, int process) {
    const char *name = NULL;
    OK(ksync_system_process(s->system, process, &name, NULL, NULL, NULL));
    return name;
}

const char *name_of_state(const subject *s, int process, int state) {
    const char *name = NULL;
    OK(ksync_system_state_name(s->system, process, state, &name));
    return name;
}

static int find_process(const subject *s, const char *name) {
    uint32_t process = 0;
    OK(ksync_system_find_process(s->system, name, &process));
    REQUIRE(process != KSYNC_NONE);
    return (int)process;
}

plain_chart replayed(const subject *s, const ksync_msc *witness) {
    plain_chart chart = {(int)event_count(witness),
                         calloc(event_count(witness) + 1, sizeof(plain_event))};
    for (int i = 0; i < chart.count; i++) {
        ksync_action action = 0;
        const char *names[3];
        OK(ksync_msc_event(witness, i, &action, &names[0], &names[1], &names[2]));
        chart.events[i] =
            (plain_event){action == KSYNC_ACTION_SEND ? SEND : RECEIVE, find_process(s, names[0]),
                          find_process(s, names[1]), find_message(s, names[2])};
    }
    assert_true(replay(&s->plain, &chart, NULL, 0));
    for (int i = 0; i < chart.count; i++) {
        uint32_t partner = 0;
        OK(ksync_msc_partner(witness, i, &partner));
        assert_int_equal(partner, (uint32_t)chart.events[i].partner);
    }
    return chart;
}

static int marked_messages(const ksync_msc *witness, const plain_chart *chart, uint32_t mark) {
    int count = 0;
    for (int i = 0; i < chart->count; i++) {
        uint32_t marks = 0;
        OK(ksync_msc_marks(witness, i, &marks));
        count += chart->events[i].action == SEND && (marks & mark);
    }
    return count;
}

/* Replays a witness, and checks that what is marked is one factor; all of it, for an exchange. */
static int witness_degree(const subject *s, const ksync_msc *witness, int *repeatable) {
    plain_chart chart = replayed(s, witness);
    int *factor_of = calloc((size_t)chart.count + 1, sizeof *factor_of);
    int degree = chart_degree(&chart, factor_of);
    int factor = NO_EVENT;
    for (int i = 0; i < chart.count; i++) {
        uint32_t marks = 0;
        OK(ksync_msc_marks(witness, i, &marks));
        if (marks && factor == NO_EVENT)
            factor = factor_of[i];
        assert_true(!marks || factor_of[i] == factor);
    }
    int marked = marked_messages(witness, &chart, KSYNC_MARK_OFFENDING);
    *repeatable = marked_messages(witness, &chart, KSYNC_MARK_REPEATABLE);
    if (degree == NOT_SYNCHRONOUS)
        assert_true(marked >= 2);
    else if (chart.count && !*repeatable)
        assert_int_equal(marked, degree);
    free(factor_of);
    free(chart.events);
    return degree == NOT_SYNCHRONOUS ? NO_DEGREE : degree;
}

static void check_growth(const subject *s, const ksync_result *result, int first_degree, int loop) {
    ksync_msc *longer = NULL;
    int times = first_degree + 2;
    int repeatable = 0;
    OK(ksync_result_repeat_witness(result, times, &longer));
    assert_in_range(witness_degree(s, longer, &repeatable), times * loop, UNBOUNDED);
    assert_int_equal(repeatable, times * loop);
    ksync_msc_free(longer);
}

int checked_degree(const subject *s, const ksync_options *options) {
    ksync_result *result = NULL;
    OK(ksync_synchronizability_degree(s->system, options, &result, NULL));
    int degree = degree_of(result);
    int loop = 0;
    uint64_t bound = 0;
    OK(ksync_result_lower_bound(result, &bound));
    int shown = witness_of(result) ? witness_degree(s, witness_of(result), &loop) : 1;
    assert_true(degree == UNKNOWN_DEGREE ||
                (witness_of(result) && (degree == UNBOUNDED) == (loop > 0)));
    if (loop)
        check_growth(s, result, shown, loop);
    else
        assert_int_equal(shown, degree == UNKNOWN_DEGREE ? (int)bound : degree);
    ksync_result_free(result);
    return degree;
}

static ksync_verdict conclude(ksync_result *result) {
    ksync_verdict verdict = verdict_of(result);
    assert_int_equal(verdict == KSYNC_VERDICT_UNKNOWN, reason_of(result) != KSYNC_REASON_NONE);
    ksync_result_free(result);
    return verdict;
}

ksync_verdict checked_bound(const subject *s, uint64_t k, const ksync_options *options) {
    ksync_result *result = NULL;
    int loop = 0;
    OK(ksync_is_k_synchronizable(s->system, k, options, &result, NULL));
    if (verdict_of(result) == KSYNC_VERDICT_NO)
        assert_true((uint64_t)witness_degree(s, witness_of(result), &loop) > k);
    return conclude(result);
}

ksync_exchange *exchange_of(const subject *s, const plain_chart *word) {
    ksync_exchange *exchange = NULL;
    OK(ksync_exchange_new(&exchange));
    for (const plain_event *send = word->events;
         send < word->events + word->count && send->action == SEND; send++)
        OK(ksync_exchange_append(exchange, name_of_process(s, send->sender),
                                 name_of_process(s, send->receiver), s->messages[send->message],
                                 send->partner != NO_EVENT));
    return exchange;
}

ksync_verdict checked_word(const subject *s, const plain_chart *word,
                           const ksync_options *options) {
    ksync_exchange *exchange = exchange_of(s, word);
    ksync_result *result = NULL;
    OK(ksync_is_reachable(s->system, exchange, options, &result, NULL));
    if (verdict_of(result) == KSYNC_VERDICT_YES) {
        plain_chart chart = replayed(s, witness_of(result));
        assert_true(chart_ends_with(&chart, word));
        assert_int_not_equal(chart_degree(&chart, NULL), NOT_SYNCHRONOUS);
        free(chart.events);
    }
    ksync_exchange_free(exchange);
    return conclude(result);
}

static void assert_can_end_in(const subject *s, plain_chart *chart, const int *states) {
    int stride = 1;
    for (int p = 0; p < s->plain.process_count; p++)
        stride = s->plain.state_count[p] > stride ? s->plain.state_count[p] : stride;
    bool *ends = calloc((size_t)stride * MAX_PROCESSES, sizeof *ends);
    assert_true(replay(&s->plain, chart, ends, stride));
    for (int p = 0; p < s->plain.process_count; p++)
        assert_true(states[p] == ANYONE || ends[p * stride + states[p]]);
    free(ends);
}

ksync_verdict checked_reach(const subject *s, const int *states, const ksync_options *options) {
    ksync_target *target = NULL;
    ksync_result *result = NULL;
    OK(ksync_target_new(&target));
    for (int p = 0; p < s->plain.process_count; p++)
        if (states[p] != ANYONE)
            OK(ksync_target_add(target, name_of_process(s, p), name_of_state(s, p, states[p])));
    uint32_t named = 0;
    OK(ksync_target_pair_count(target, &named));
    assert_int_equal(ksync_reach_target(s->system, target, options, &result, NULL),
                     named ? KSYNC_OK : KSYNC_ERROR_INVALID_ARGUMENT);
    if (!named) {
        ksync_target_free(target);
        return KSYNC_VERDICT_YES; /* as the oracle has it */
    }
    if (verdict_of(result) == KSYNC_VERDICT_YES) {
        plain_chart chart = replayed(s, witness_of(result));
        assert_can_end_in(s, &chart, states);
        free(chart.events);
    }
    ksync_target_free(target);
    return conclude(result);
}

static int checked_fault(const subject *s, const ksync_result *result, uint32_t index) {
    ksync_fault kind = 0;
    const ksync_msc *witness = NULL;
    OK(ksync_result_fault(result, index, &kind, NULL, &witness));
    int fault = kind == KSYNC_FAULT_DEADLOCK         ? DEADLOCK
                : kind == KSYNC_FAULT_ORPHAN_MESSAGE ? ORPHAN_MESSAGE
                                                     : UNSPECIFIED_RECEPTION;
    int states[MAX_PROCESSES] = {0};
    for (int p = 0; p < s->plain.process_count; p++) {
        uint32_t state = 0;
        OK(ksync_result_fault_state(result, index, p, &state));
        states[p] = (int)state;
    }
    plain_chart chart = replayed(s, witness);
    assert_can_end_in(s, &chart, states);
    assert_true(faults_of(&s->plain, &chart, states) & fault);
    free(chart.events);
    return fault;
}

int checked_faults(const subject *s, const ksync_options *options, ksync_reason *reason) {
    ksync_result *result = NULL;
    uint32_t count = 0;
    int faults = 0;
    OK(ksync_check_safety(s->system, options, &result, NULL));
    OK(ksync_result_fault_count(result, &count));
    for (uint32_t i = 0; i < count; i++)
        faults |= checked_fault(s, result, i);
    *reason = reason_of(result);
    assert_int_equal(verdict_of(result), faults    ? KSYNC_VERDICT_UNSAFE
                                         : *reason ? KSYNC_VERDICT_UNKNOWN
                                                   : KSYNC_VERDICT_SAFE);
    ksync_result_free(result);
    return faults;
}
