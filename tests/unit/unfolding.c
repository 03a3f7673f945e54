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
} program;

static ksync_status step(void *data, const void *state, uint64_t size, ksync_moves *moves) {
    const program *p = data;
    const place *here = state;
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
            (void)ksync_moves_go(moves, NULL, &(place){t->target, here->received + p->counts},
                                 size);
    return KSYNC_OK;
}

static struct { uint32_t compared, refused; } tally;

static void run_trial(void) {
    static small_subject s;
    program programs[SMALL_PROCESSES];
    ksync_builder *builder = NULL;
    ksync_system *system = NULL;
    ksync_result *result = NULL;
    make_small_subject(current_seed, &s);
    ksync_options options = {
        .threads = 1, .unfold_limit = 4000, .effort = 1000000, .time_limit = 0.3};
    exploration seen = explore(&s.plain, &(configuration){0}, 4, 500);
    OK(ksync_builder_new(&builder));
    OK(ksync_builder_set_queues(builder, s.plain.kind));
    for (int p = 0; p < s.plain.process_count; p++) {
        programs[p] = (program){&s.plain, p, p == (int)(current_seed % 8)};
        OK(ksync_builder_add_program(builder, named('p', p).text, &(place){0}, sizeof(place), step,
                                     receive, NULL, &programs[p], NULL));
    }
    ksync_status status = s.plain.kind == CHANNELS || !seen.complete
                              ? KSYNC_ERROR_UNSUPPORTED
                              : ksync_builder_unfold(builder, &options, &system, NULL);
    tally.refused += status == KSYNC_ERROR_TOO_LARGE;
    if (status == KSYNC_OK) {
        OK(ksync_verify(system, &options, &result, NULL));
        for (ksync_fault kind = KSYNC_FAULT_STUCK_PROCESS; kind < FAULT_KINDS; kind++) {
            ksync_verdict occurs = 0;
            int faults = 0;
            for (int p = 0; p <= NOBODY; p++)
                faults |= seen.faults.of[p];
            OK(ksync_result_kind(result, kind, &occurs, NULL, NULL));
            assert_int_not_equal(occurs, faults >> kind & 1 ? KSYNC_VERDICT_NO : KSYNC_VERDICT_YES);
        }
        tally.compared++;
    }
    free(seen.configurations);
    ksync_result_free(result);
    ksync_system_free(system);
    ksync_builder_free(builder);
    small_subject_free(&s);
}

TEST(programs_have_the_faults_that_the_oracle_finds) {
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

RUN_TESTS(SEEDED_CASE(programs_have_the_faults_that_the_oracle_finds), CASE(a_callback_can_fail))
