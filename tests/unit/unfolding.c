/* Programs: a machine that is given by callbacks must behave as the same one made by hand. */
#include "support/options.h"
#include "support/small.h"

/* A state of the plain process, and how many messages it has received, which nothing looks at. */
typedef struct {
    int state, received;
} place;

typedef struct {
    const small_system *s;
    int process;
    bool counts;
    const bool *is_taken; /* by transition, or NULL; after any other receive it counts for ever */
} program;

static ksync_status step(void *data, const void *state, uint64_t size, ksync_moves *moves) {
    const program *p = data;
    const place *here = state;
    if (p->is_taken && here->received)
        return ksync_moves_go(moves, NULL, &(place){here->state, here->received + 1}, size);
    if (p->s->awaits[p->process][here->state])
        OK(ksync_moves_mark(moves, KSYNC_TRAIT_AWAITS));
    for (const plain_transition *t = p->s->transitions;
         t < p->s->transitions + p->s->transition_count; t++) {
        place next = {t->target, here->received};
        if (t->process != p->process || t->source != here->state)
            continue;
        if (t->action == SEND)
            OK(ksync_moves_send(moves, named('p', t->peer).text, named('m', t->message).text, &next,
                                size));
        else
            OK(t->action == SILENT ? ksync_moves_go(moves, NULL, &next, size)
                                   : ksync_moves_mark(moves, KSYNC_TRAIT_WAITING));
    }
    return p->s->final[p->process][here->state] ? ksync_moves_mark(moves, KSYNC_TRAIT_FINAL)
                                                : KSYNC_OK;
}

static ksync_status receive(void *data, const void *state, uint64_t size, const char *sender,
                            const char *message, ksync_moves *moves) {
    const program *p = data;
    const place *here = state;
    for (const plain_transition *t = p->s->transitions;
         t < p->s->transitions + p->s->transition_count; t++)
        if (t->process == p->process && t->source == here->state && t->action == RECEIVE &&
            t->message == number_in(message) && (t->peer == ANYONE || t->peer == number_in(sender)))
            (void)ksync_moves_go(
                moves, NULL,
                &(place){t->target,
                         here->received +
                             (p->is_taken ? !p->is_taken[t - p->s->transitions] : p->counts)},
                size);
    return KSYNC_OK;
}

static struct { uint32_t compared, refused, pruned, outrun; } tally;

static ksync_status unfold_plain(const small_system *s, const bool *is_taken,
                                 const ksync_options *options, ksync_system **system) {
    program programs[SMALL_PROCESSES];
    ksync_builder *builder = NULL;
    OK(ksync_builder_new(&builder));
    OK(ksync_builder_set_queues(builder, s->kind));
    for (int p = 0; p < s->process_count; p++) {
        programs[p] = (program){s, p, p == (int)(current_seed % 8), is_taken};
        OK(ksync_builder_add_program(builder, named('p', p).text, &(place){0}, sizeof(place), step,
                                     receive, NULL, &programs[p], NULL));
    }
    ksync_status status = ksync_builder_unfold(builder, options, system, NULL);
    ksync_builder_free(builder);
    return status;
}

static void compare_faults(const ksync_system *system, const exploration *seen) {
    ksync_result *result = NULL;
    OK(ksync_verify(system, &(ksync_options){.threads = 1, .effort = 1000000}, &result, NULL));
    for (ksync_fault kind = KSYNC_FAULT_STUCK_PROCESS; kind < FAULT_KINDS; kind++) {
        ksync_verdict occurs = 0;
        int faults = 0;
        for (int p = 0; p <= NOBODY; p++)
            faults |= seen->faults.of[p];
        OK(ksync_result_kind(result, kind, &occurs, NULL, NULL));
        assert_int_not_equal(occurs, faults >> kind & 1 ? KSYNC_VERDICT_NO : KSYNC_VERDICT_YES);
    }
    tally.compared++;
    ksync_result_free(result);
}

static void run_trial(void) {
    static small_subject s;
    ksync_system *system = NULL;
    make_small_subject(current_seed, &s);
    add_awaiting(&(dice){current_seed}, &s.plain);
    ksync_options options = {
        .threads = 1, .unfold_limit = 4000, .effort = 1000000, .time_limit = 0.3};
    exploration seen = explore(&s.plain, &(configuration){0}, 4, 500);
    ksync_status status = s.plain.kind == CHANNELS || !seen.complete
                              ? KSYNC_ERROR_UNSUPPORTED
                              : unfold_plain(&s.plain, NULL, &options, &system);
    tally.refused += status == KSYNC_ERROR_TOO_LARGE;
    if (status == KSYNC_OK)
        compare_faults(system, &seen);
    free(seen.configurations);
    ksync_system_free(system);
    small_subject_free(&s);
}

/* Marks the transitions that are taken, and gives whether any receive was not marked before. */
static bool mark_taken(const small_system *s, const exploration *seen, bool *is_taken) {
    static small_move moves[MOST_MOVES];
    bool is_news = false;
    for (int i = 0; i < seen->count; i++)
        for (int left = enabled_moves(s, &seen->configurations[i], moves); left--;) {
            int taken = moves[left].transition;
            is_news |= !is_taken[taken] && s->transitions[taken].action == RECEIVE;
            is_taken[taken] = true;
        }
    return is_news;
}

/* On pairs, what was unfolded for mailboxes proves nothing if it can get any further. */
static void check_on_pairs(small_system s, const ksync_system *system, bool *is_taken) {
    ksync_result *result = NULL;
    s.kind = PAIRS;
    exploration seen = explore(&s, &(configuration){0}, 4, 500);
    if (mark_taken(&s, &seen, is_taken)) {
        OK(ksync_verify(system, &(ksync_options){.threads = 1, .queues = PAIRS, .effort = 100000},
                        &result, NULL));
        assert_int_equal(verdict_of(result), KSYNC_VERDICT_UNKNOWN);
        tally.outrun++;
    }
    free(seen.configurations);
    ksync_result_free(result);
}

/* No method may rule a frontier out, so only the search on demand can end the unfolding. */
static void run_trial_on_demand(void) {
    static small_subject s;
    bool is_taken[COUNT_OF(s.plain.transitions)] = {0};
    ksync_options options = {.threads = 1, .unfold_limit = 2000, .disabled_methods = UINT32_MAX};
    ksync_system *system = NULL;
    ksync_result *result = NULL;
    make_small_subject(current_seed, &s);
    add_awaiting(&(dice){current_seed}, &s.plain);
    exploration seen = explore(&s.plain, &(configuration){0}, 4, 500);
    if (s.plain.kind != CHANNELS && seen.complete) {
        (void)mark_taken(&s.plain, &seen, is_taken);
        OK(unfold_plain(&s.plain, is_taken, &options, &system));
        compare_faults(system, &seen);
        if (s.plain.kind == MAILBOXES)
            check_on_pairs(s.plain, system, is_taken);
        options =
            (ksync_options){.threads = 1, .network = KSYNC_NETWORK_UNORDERED, .node_limit = 1};
        tally.pruned += ksync_verify(system, &options, &result, NULL) == KSYNC_ERROR_UNSUPPORTED;
    }
    free(seen.configurations);
    ksync_result_free(result);
    ksync_system_free(system);
    small_subject_free(&s);
}

TEST(pairs_that_never_meet_do_not_count) {
    memset(&tally, 0, sizeof tally);
    uint32_t systems = run_trials(run_trial_on_demand, 0, 2000);
    assert_often("refused on a network, since pairs were left out", tally.pruned, systems, 2);
    assert_true(systems < 2000 || tally.outrun);
}

/* It counts for ever, and if asked to can fail at the start. */
static ksync_status count_or_fail(void *data, const void *state, uint64_t size,
                                  ksync_moves *moves) {
    int count = *(const int *)state;
    if (count < 0)
        return ksync_moves_error(moves, "underflow");
    if (!count && *(const bool *)data)
        OK(ksync_moves_go(moves, NULL, &(int){-1}, size));
    return ksync_moves_go(moves, NULL, &(int){count + 1}, size);
}

static const char *spell_count(void *data, const void *state, uint64_t size) {
    static char text[sizeof "id=7, count=-2147483648"];
    (void)data, (void)size;
    (void)snprintf(text, sizeof text, "id=7, count=%d", *(const int *)state);
    return text;
}

TEST(growth_is_refused_by_its_field_unless_a_fault_comes_first) {
    for (int i = 0; i < 2; i++) {
        bool fails = i;
        ksync_builder *builder = NULL;
        ksync_system *system = NULL;
        ksync_result *result = NULL;
        ksync_error *error = NULL;
        OK(ksync_builder_new(&builder));
        OK(ksync_builder_add_program(builder, "p", &(int){0}, sizeof(int), count_or_fail, NULL,
                                     spell_count, &fails, NULL));
        ksync_status status = ksync_builder_unfold(
            builder, &(ksync_options){.threads = 1, .unfold_limit = 4000}, &system, &error);
        assert_int_equal(status, fails ? KSYNC_OK : KSYNC_ERROR_TOO_LARGE);
        if (fails) {
            OK(ksync_verify(system, NULL, &result, NULL));
            assert_int_equal(verdict_of(result), KSYNC_VERDICT_UNSAFE);
            ksync_result_free(result);
            OK(ksync_check_safety(system, NULL, &result, NULL));
            assert_int_equal(verdict_of(result), KSYNC_VERDICT_UNKNOWN);
        } else {
            assert_contains(ksync_error_message(error), "without bound: count=");
        }
        ksync_result_free(result);
        ksync_error_free(error);
        ksync_system_free(system);
        ksync_builder_free(builder);
    }
}

TEST(programs_have_the_faults_that_the_oracle_finds) {
    memset(&tally, 0, sizeof tally);
    uint32_t systems = run_trials(run_trial, 0, 2000);
    assert_often("compared", tally.compared, systems, 10);
    assert_true(systems < 1000 || tally.refused);
}

static ksync_status fail_at_once(void *data, const void *state, uint64_t size, ksync_moves *moves) {
    return *(int *)data ? ksync_moves_send(moves, "p", "", state, size) : KSYNC_ERROR_IO;
}

TEST(a_callback_can_fail) {
    for (int misuses = 0; misuses < 2; misuses++) {
        ksync_builder *builder = NULL;
        ksync_system *system = NULL;
        ksync_error *error = NULL;
        OK(ksync_builder_new(&builder));
        OK(ksync_builder_add_program(builder, "p", NULL, 0, fail_at_once, NULL, NULL, &misuses,
                                     NULL));
        assert_int_equal(ksync_builder_build(builder, &system, NULL), KSYNC_ERROR_INVALID_ARGUMENT);
        assert_int_equal(ksync_builder_unfold(builder, NULL, &system, &error),
                         misuses ? KSYNC_ERROR_INVALID_ARGUMENT : KSYNC_ERROR_IO);
        assert_contains(ksync_error_message(error), "process 'p'");
        assert_null(system);
        ksync_error_free(error);
        ksync_builder_free(builder);
    }
}

enum {
    ALARM_AT = 30000
};

/* It counts its unanswered items, of which a capacity allows only a few. */
static ksync_status produce(void *data, const void *state, uint64_t size, ksync_moves *moves) {
    int count = *(const int *)state;
    (void)data;
    OK(ksync_moves_mark(moves, KSYNC_TRAIT_FINAL | KSYNC_TRAIT_SELECTS));
    return count > ALARM_AT ? KSYNC_OK
                            : ksync_moves_send(moves, count < ALARM_AT ? "consumer" : "alarm",
                                               "item", &(int){count + 1}, size);
}

static ksync_status take_ack(void *data, const void *state, uint64_t size, const char *sender,
                             const char *message, ksync_moves *moves) {
    int count = *(const int *)state;
    (void)data, (void)sender, (void)message;
    return ksync_moves_go(moves, NULL, &(int){count - (count > 0)}, size);
}

static ksync_system *unfolded_for_capacity_one(void) {
    ksync_builder *b = NULL;
    ksync_system *system = NULL;
    OK(ksync_builder_new(&b));
    OK(ksync_builder_add_program(b, "producer", &(int){0}, sizeof(int), produce, take_ack, NULL,
                                 NULL, NULL));
    OK(ksync_builder_add_process(b, "consumer", "idle", NULL));
    OK(ksync_builder_add_receive(b, "consumer", "idle", "producer", "item", "busy", NULL));
    OK(ksync_builder_add_send(b, "consumer", "busy", "producer", "ack", "idle", NULL));
    OK(ksync_builder_add_final_state(b, "consumer", "idle", NULL));
    OK(ksync_builder_add_process(b, "alarm", "quiet", NULL));
    OK(ksync_builder_add_receive(b, "alarm", "quiet", "producer", "item", "rung", NULL));
    OK(ksync_builder_add_final_state(b, "alarm", "quiet", NULL));
    OK(ksync_builder_add_capacity(b, NULL, 1, false, NULL));
    OK(ksync_builder_unfold(b, NULL, &system, NULL));
    ksync_builder_free(b);
    return system;
}

static ksync_verdict verdict_at(const ksync_system *system, const char *capacity, int query) {
    ksync_options *options = NULL;
    ksync_target *target = NULL;
    ksync_result *result = NULL;
    OK(ksync_options_new(&options));
    options->effort = 2000000;
    OK(capacity ? ksync_options_parse_capacity(options, capacity, NULL) : KSYNC_OK);
    OK(ksync_target_new(&target));
    OK(ksync_target_add(target, "alarm", "rung"));
    OK(query == 0   ? ksync_reach_target(system, target, options, &result, NULL)
       : query == 1 ? ksync_verify(system, options, &result, NULL)
       : query == 2 ? ksync_check_safety(system, options, &result, NULL)
       : query == 3 ? ksync_find_capacity(system, options, &result, NULL)
                    : ksync_is_k_synchronizable(system, 1000000, options, &result, NULL));
    ksync_verdict verdict = verdict_of(result);
    ksync_result_free(result);
    ksync_target_free(target);
    ksync_options_free(options);
    return verdict;
}

TEST(a_frontier_is_no_end) {
    ksync_system *systems[] = {unfolded_for_capacity_one(), NULL};
    ksync_automaton *automaton = NULL;
    char *text = NULL;
    OK(ksync_system_to_fsa(systems[0], &text));
    systems[1] = system_from(text);
    for (size_t i = 0; i < COUNT_OF(systems); i++) {
        for (int query = 0; query < 4; query++)
            assert_int_equal(verdict_at(systems[i], "unbounded", query), KSYNC_VERDICT_UNKNOWN);
        assert_int_not_equal(verdict_at(systems[i], NULL, 4), KSYNC_VERDICT_YES);
        assert_int_equal(verdict_at(systems[i], NULL, 0), KSYNC_VERDICT_NO);
        assert_int_equal(verdict_at(systems[i], "2", 0), KSYNC_VERDICT_NO);
        assert_int_equal(verdict_at(systems[i], "2", 1), KSYNC_VERDICT_SAFE);
        assert_int_equal(ksync_automaton_reachable(systems[i], NULL, &automaton),
                         KSYNC_ERROR_UNSUPPORTED);
        ksync_system_free(systems[i]);
    }
    ksync_string_free(text);
}

/* It polls, and could quit if its peer ever took that message. */
static ksync_status poll_or_quit(void *data, const void *state, uint64_t size, ksync_moves *moves) {
    (void)data;
    if (*(const int *)state)
        return KSYNC_OK;
    OK(ksync_moves_mark(moves, KSYNC_TRAIT_AWAITS | KSYNC_TRAIT_SELECTS));
    OK(ksync_moves_go(moves, "polls", state, size));
    return ksync_moves_send(moves, "peer", "quit", &(int){1}, size);
}

TEST(a_send_without_room_ends_no_wait) {
    ksync_builder *b = NULL;
    ksync_system *system = NULL;
    ksync_result *result = NULL;
    OK(ksync_builder_new(&b));
    OK(ksync_builder_add_program(b, "p", &(int){0}, sizeof(int), poll_or_quit, NULL, NULL, NULL,
                                 NULL));
    OK(ksync_builder_add_process(b, "peer", "ended", NULL));
    OK(ksync_builder_add_capacity(b, NULL, 0, false, NULL));
    OK(ksync_builder_unfold(b, NULL, &system, NULL));
    OK(ksync_verify(system, NULL, &result, NULL));
    assert_int_equal(verdict_of(result), KSYNC_VERDICT_UNSAFE);
    ksync_result_free(result);
    ksync_system_free(system);
    ksync_builder_free(b);
}

static ksync_status dawdle(void *data, const void *state, uint64_t size, ksync_moves *moves) {
    while (ksync_moves_poll(moves, *(uint64_t *)data) == KSYNC_OK) {
    }
    return ksync_moves_go(moves, NULL, state, size);
}

TEST(limits_hold_inside_a_callback) {
    for (uint64_t held = 0; held <= 2 << 20; held += 2 << 20) {
        ksync_options options = {
            .threads = 1, .time_limit = held ? 0 : 0.01, .memory_limit = 1 << 20};
        ksync_builder *builder = NULL;
        ksync_system *system = NULL;
        OK(ksync_builder_new(&builder));
        OK(ksync_builder_add_program(builder, "p", NULL, 0, dawdle, NULL, NULL, &held, NULL));
        assert_int_equal(ksync_builder_unfold(builder, &options, &system, NULL),
                         held ? KSYNC_ERROR_MEMORY_LIMIT : KSYNC_ERROR_TIME_LIMIT);
        ksync_builder_free(builder);
    }
}

TEST(a_result_repeats_an_added_warning) {
    ksync_builder *builder = NULL;
    ksync_system *system = NULL, *copy = NULL;
    ksync_result *result = NULL;
    const char *file = NULL, *message = NULL;
    uint32_t line = 0;
    OK(ksync_builder_new(&builder));
    OK(ksync_builder_add_process(builder, "p", "a", NULL));
    OK(ksync_builder_build(builder, &system, NULL));
    OK(ksync_system_with_warning(system, "p.c", 7, "100% doubt", &copy));
    OK(ksync_verify(copy, NULL, &result, NULL));
    OK(ksync_result_warning(result, 0, &file, &line, &message));
    assert_string_equal(file, "p.c");
    assert_int_equal(line, 7);
    assert_string_equal(message, "100% doubt");
    ksync_result_free(result);
    ksync_system_free(copy);
    ksync_system_free(system);
    ksync_builder_free(builder);
}

RUN_TESTS(SEEDED_CASE(pairs_that_never_meet_do_not_count),
          CASE(growth_is_refused_by_its_field_unless_a_fault_comes_first),
          CASE(a_send_without_room_ends_no_wait), CASE(a_frontier_is_no_end),
          SEEDED_CASE(programs_have_the_faults_that_the_oracle_finds), CASE(a_callback_can_fail),
          CASE(limits_hold_inside_a_callback), CASE(a_result_repeats_an_added_warning))
