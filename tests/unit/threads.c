/* These are also run under ThreadSanitizer. */
#include <pthread.h>

#include "engines/reductions.h"
#include "portfolio/methods.h"
#include "support/models.h"
#include "support/options.h"
#include "support/random.h"

enum {
    CALLERS = 4
};

static ksync_options *with_threads(uint32_t threads) {
    ksync_options *options = NULL;
    OK(ksync_options_new(&options));
    OK(ksync_options_set_threads(options, threads));
    return options;
}

static void assert_same_answers(subject s, const ksync_options *options) {
    ksync_reason reasons[2];
    int faults[] = {checked_faults(&s, NULL, &reasons[0]),
                    checked_faults(&s, options, &reasons[1])};
    assert_int_equal(checked_degree(&s, options), checked_degree(&s, NULL));
    assert_int_equal(!faults[0], !faults[1]);
    /* After one fault the others get a fixed effort, which threads can spend in another order. */
    assert_true(faults[0] || reasons[0] == reasons[1]);
    for (int i = 0; i < 2; i++)
        assert_true(reasons[i] || !(faults[!i] & ~faults[i]));
    subject_free(&s);
}

TEST(more_threads_give_the_same_answers) {
    for (uint32_t threads = 0; threads <= 4; threads += 2) {
        ksync_options *options = with_threads(threads);
        assert_same_answers(subject_of(poll_model(11)), options);
        assert_same_answers(subject_of(ring_model(14, 1)), options);
        assert_same_answers(subject_of(all_to_all_model(3)), options);
        for (int seed = 0; seed < 100; seed++)
            assert_same_answers(random_subject(&(dice){seed + 100 * threads}, 6, 30), options);
        ksync_options_free(options);
    }
}

/* The graph does not depend on the number of threads, so neither does the number of its nodes. */
TEST(more_threads_verify_with_the_same_nodes) {
    static const ks_method methods[] = {KS_METHOD_REDUCED, KS_METHOD_REACTIONS};
    ksync_system *system = roll_call_model(13);
    for (size_t m = 0; m < COUNT_OF(methods); m++) {
        uint64_t nodes[2] = {0};
        for (int i = 0; i < 2; i++) {
            ksync_options options = {.threads = 1 + 2 * i,
                                     .disabled_reductions =
                                         KS_REACTION_REDUCTIONS & ~KS_REDUCE_CONFLUENCE,
                                     .disabled_methods = ~(1U << methods[m])};
            ksync_result *result = NULL;
            OK(ksync_verify(system, &options, &result, NULL));
            assert_int_equal(verdict_of(result), KSYNC_VERDICT_SAFE);
            OK(ksync_result_statistics(result, &nodes[i], NULL, NULL));
            ksync_result_free(result);
        }
        assert_int_equal(nodes[0], nodes[1]);
        assert_true(nodes[0] > 8000);
    }
    ksync_system_free(system);
}

/* No method has most of the work here, so they run side by side, and none may crowd out another. */
TEST(more_threads_share_the_effort_out_alike) {
    ksync_system *system = ring_model(700, 1);
    uint64_t nodes[2] = {0};
    uint64_t memory[2] = {0};
    for (int i = 0; i < 2; i++) {
        ksync_options options = {.threads = 1 + 2 * i};
        ksync_result *result = NULL;
        OK(ksync_verify(system, &options, &result, NULL));
        assert_int_equal(verdict_of(result), KSYNC_VERDICT_SAFE);
        OK(ksync_result_statistics(result, &nodes[i], &memory[i], NULL));
        ksync_result_free(result);
    }
    assert_in_range(nodes[1], nodes[0] / 2, 2 * nodes[0]);
    assert_in_range(memory[1], memory[0] / 2, 2 * memory[0]);
    ksync_system_free(system);
}

typedef struct {
    const ksync_system *system;
    const ksync_options *options;
    const ksync_exchange *word;
    uint64_t degree;
    ksync_verdict verified, safety, reachable;
    uint32_t needs;
    bool wrote;
} job;

/* cmocka's assertions belong to the main thread, so this one only collects. */
static void *query(void *data) {
    job *j = data;
    ksync_result *results[5] = {NULL};
    char *text = NULL;
    (void)ksync_synchronizability_degree(j->system, j->options, &results[0], NULL);
    (void)ksync_check_safety(j->system, j->options, &results[1], NULL);
    (void)ksync_is_reachable(j->system, j->word, j->options, &results[2], NULL);
    (void)ksync_verify(j->system, j->options, &results[3], NULL);
    (void)ksync_find_capacity(j->system, j->options, &results[4], NULL);
    (void)ksync_result_needs(results[4], &j->needs, NULL, NULL);
    (void)ksync_result_verdict(results[3], &j->verified);
    (void)ksync_result_degree(results[0], &j->degree);
    (void)ksync_result_verdict(results[1], &j->safety);
    (void)ksync_result_verdict(results[2], &j->reachable);
    j->wrote = ksync_system_to_scm(j->system, &text) == KSYNC_OK;
    ksync_string_free(text);
    const ksync_msc *witness = NULL;
    (void)ksync_result_witness(results[0], &witness);
    j->wrote &= ksync_msc_to_mermaid(witness, j->options, &text) == KSYNC_OK;
    ksync_string_free(text);
    for (size_t i = 0; i < COUNT_OF(results); i++)
        ksync_result_free(results[i]);
    return NULL;
}

TEST(several_threads_query_one_system_at_once) {
    ksync_system *system = ring_model(12, 1);
    ksync_options *options = with_threads(2);
    ksync_exchange *word = word_from("0->1!?m");
    pthread_t threads[CALLERS];
    job jobs[CALLERS];
    for (int i = 0; i < CALLERS; i++) {
        jobs[i] = (job){system, i % 2 ? options : NULL, word};
        REQUIRE(pthread_create(&threads[i], NULL, query, &jobs[i]) == 0);
    }
    for (int i = 0; i < CALLERS; i++) {
        REQUIRE(pthread_join(threads[i], NULL) == 0);
        assert_int_equal(jobs[i].degree, 12);
        assert_int_equal(jobs[i].safety, KSYNC_VERDICT_SAFE);
        assert_int_equal(jobs[i].reachable, KSYNC_VERDICT_YES);
        assert_int_equal(jobs[i].verified, KSYNC_VERDICT_SAFE);
        assert_int_equal(jobs[i].needs, 1);
        assert_true(jobs[i].wrote);
    }
    ksync_exchange_free(word);
    ksync_options_free(options);
    ksync_system_free(system);
}

static ksync_status count_down(void *caller, const void *state, uint64_t size, ksync_moves *moves) {
    uint8_t left = *(const uint8_t *)state;
    REQUIRE(pthread_equal(*(pthread_t *)caller, pthread_self()));
    return left-- ? ksync_moves_send(moves, "p", "tick", &left, size) : KSYNC_OK;
}

TEST(programs_are_unfolded_on_the_calling_thread) {
    pthread_t caller = pthread_self();
    ksync_options *options = with_threads(3);
    ksync_builder *builder = NULL;
    ksync_system *system = NULL;
    uint32_t states = 0;
    OK(ksync_builder_new(&builder));
    OK(ksync_builder_add_program(builder, "p", &(uint8_t){200}, 1, count_down, NULL, NULL, &caller,
                                 NULL));
    OK(ksync_builder_unfold(builder, options, &system, NULL));
    OK(ksync_system_process(system, 0, NULL, NULL, &states, NULL));
    assert_int_equal(states, 201);
    ksync_system_free(system);
    ksync_builder_free(builder);
    ksync_options_free(options);
}

static _Thread_local bool is_caller;

static ksync_status gossip_on_own_thread(void *data, uint32_t self, const void *state,
                                         uint64_t size, ksync_cause cause, uint32_t source,
                                         const void *message, uint64_t message_size,
                                         ksync_turn *turn) {
    return is_caller ? gossip(data, self, state, size, cause, source, message, message_size, turn)
                     : KSYNC_ERROR_UNSUPPORTED;
}

static ksync_status is_on_own_thread(__attribute__((unused)) void *data, ksync_world *world,
                                     ksync_bool *holds) {
    const void *state = NULL;
    uint64_t size = 0;
    *holds = is_caller;
    return ksync_world_state(world, 0, &state, &size);
}

typedef struct {
    const ksync_model *model;
    ksync_options options;
    ksync_verdict verdict;
} model_job;

static void *query_model(void *data) {
    model_job *j = data;
    ksync_result *result = NULL;
    is_caller = true;
    (void)ksync_verify_model(j->model, &j->options, &result, NULL);
    (void)ksync_result_verdict(result, &j->verdict);
    ksync_result_free(result);
    return NULL;
}

TEST(several_threads_query_one_model_and_each_runs_its_own_callbacks) {
    static const uint32_t size = 4;
    ksync_model *model = gossip_model(&size, gossip_on_own_thread);
    pthread_t threads[CALLERS];
    model_job jobs[CALLERS];
    OK(ksync_model_add_property(model, "at home", KSYNC_ALWAYS, is_on_own_thread, NULL, NULL));
    for (uint32_t i = 0; i < CALLERS; i++) {
        jobs[i] = (model_job){model, {.threads = 1 + i, .is_impatient = i % 2}};
        REQUIRE(pthread_create(&threads[i], NULL, query_model, &jobs[i]) == 0);
    }
    for (int i = 0; i < CALLERS; i++) {
        REQUIRE(pthread_join(threads[i], NULL) == 0);
        assert_int_equal(jobs[i].verdict, KSYNC_VERDICT_SAFE);
    }
    ksync_model_free(model);
}

static ksync_bool stop_on_own_thread(void *caller, uint64_t nodes, uint64_t lower_bound,
                                     uint64_t memory) {
    (void)lower_bound;
    (void)memory;
    REQUIRE(pthread_equal(*(pthread_t *)caller, pthread_self()));
    return nodes > 20000;
}

TEST(progress_is_reported_on_the_calling_thread) {
    pthread_t caller = pthread_self();
    ksync_system *system = roll_call_model(40);
    ksync_options *options = with_threads(3);
    ksync_result *result = NULL;
    OK(ksync_options_set_progress(options, stop_on_own_thread, &caller));
    OK(ksync_check_safety(system, options, &result, NULL));
    assert_int_equal(verdict_of(result), KSYNC_VERDICT_UNKNOWN);
    assert_int_equal(reason_of(result), KSYNC_REASON_CANCELLED);
    ksync_result_free(result);
    ksync_options_free(options);
    ksync_system_free(system);
}

RUN_TESTS(CASE(more_threads_share_the_effort_out_alike),
          CASE(more_threads_verify_with_the_same_nodes), CASE(more_threads_give_the_same_answers),
          CASE(several_threads_query_one_system_at_once),
          CASE(several_threads_query_one_model_and_each_runs_its_own_callbacks),
          CASE(programs_are_unfolded_on_the_calling_thread),
          CASE(progress_is_reported_on_the_calling_thread))
