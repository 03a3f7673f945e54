/* Models whose callbacks, or whose callers, do what they should not. */
#include "support/options.h"
#include "support/testing.h"

enum {
    PEER = 0,
    SELF = 1,
    NO_SUCH = 9
};

#define INVALID(call) assert_int_equal(call, KSYNC_ERROR_INVALID_ARGUMENT)

/* What the actor "self" does with a number that it is sent. */
typedef ksync_status (*script)(int state, int message, ksync_turn *turn);

#define SCRIPT(name)                                                                               \
    static ksync_status name(__attribute__((unused)) int state,                                    \
                             __attribute__((unused)) int message, ksync_turn *turn)

static ksync_status become(ksync_turn *turn, int state) {
    return ksync_turn_become(turn, &state, sizeof state, 0);
}

static ksync_status tell(ksync_turn *turn, uint32_t receiver, int message) {
    return ksync_turn_send(turn, receiver, &message, sizeof message, 0);
}

/* The peer sends 0 and 1, and then sends back whatever it gets. */
static ksync_status run(void *data, uint32_t self, const void *state, uint64_t size,
                        ksync_cause cause, __attribute__((unused)) uint32_t source,
                        const void *message, uint64_t message_size, ksync_turn *turn) {
    REQUIRE(size == sizeof(int) && (uintptr_t)state % sizeof(uint64_t) == 0);
    REQUIRE(!message || (message_size == size && (uintptr_t)message % sizeof(uint64_t) == 0));
    for (int i = 0; !data && cause == KSYNC_CAUSE_START && i < 2; i++)
        tell(turn, SELF, i);
    if (!message)
        return KSYNC_OK;
    return data ? (*(script *)data)(*(const int *)state, *(const int *)message, turn)
                : tell(turn, !self, *(const int *)message);
}

static const char *spell(__attribute__((unused)) void *data, ksync_subject subject,
                         __attribute__((unused)) uint32_t owner, const void *bytes,
                         __attribute__((unused)) uint64_t size) {
    static char text[40];
    (void)snprintf(text, sizeof text, subject == KSYNC_SUBJECT_STATE ? "calm=1, count=%d" : "n%d",
                   *(const int *)bytes);
    return text;
}

static ksync_model *model_with(script own) {
    static script kept;
    ksync_model *model = NULL;
    kept = own;
    OK(ksync_model_new(&model));
    OK(ksync_model_add_actor(model, "peer", &(int){0}, sizeof(int), 0, run, NULL, NULL));
    OK(ksync_model_add_actor(model, "self", &(int){0}, sizeof(int), 0, run, &kept, NULL));
    OK(ksync_model_set_describer(model, spell, NULL));
    return model;
}

/* Each of these frees the model. Reductions try handlers that no execution calls. */
static const ksync_options WAYS[] = {{.threads = 1, .unfold_limit = 5000},
                                     {.threads = 1, .unfold_limit = 5000, .is_plain = true},
                                     {.threads = 2, .unfold_limit = 5000, .is_impatient = true}};

static void assert_verdict(ksync_model *model, ksync_verdict expected) {
    for (size_t i = 0; i < COUNT_OF(WAYS); i++) {
        ksync_result *result = NULL;
        ksync_error *error = NULL;
        if (ksync_verify_model(model, &WAYS[i], &result, &error))
            fail_msg("%s", ksync_error_message(error));
        assert_int_equal(verdict_of(result), expected);
        ksync_result_free(result);
    }
    ksync_model_free(model);
}

static void assert_refusal(const ksync_model *model, const ksync_options *options,
                           ksync_status expected, const char *part) {
    ksync_result *result = NULL;
    ksync_error *error = NULL;
    assert_int_equal(ksync_verify_model(model, options, &result, &error), expected);
    assert_null(result);
    char *text = describe(error);
    assert_contains(text, part);
    free(text);
}

static void assert_refused(ksync_model *model, ksync_status expected, const char *part) {
    for (size_t i = 0; i < COUNT_OF(WAYS); i++)
        assert_refusal(model, &WAYS[i], expected, part);
    ksync_model_free(model);
}

SCRIPT(counts_to_two) {
    return become(turn, state < 2 ? state + 1 : state);
}

static ksync_status is_true(__attribute__((unused)) void *data,
                            __attribute__((unused)) ksync_world *world, ksync_bool *holds) {
    *holds = true;
    return KSYNC_OK;
}

TEST(a_bad_argument_leaves_the_model_as_it_was) {
    ksync_model *model = model_with(counts_to_two);
    ksync_error *error = NULL;
    INVALID(ksync_model_new(NULL));
    INVALID(ksync_model_add_actor(NULL, "a", "", 1, 0, run, NULL, NULL));
    INVALID(ksync_model_add_actor(model, NULL, "", 1, 0, run, NULL, NULL));
    INVALID(ksync_model_add_actor(model, "", "", 1, 0, run, NULL, NULL));
    INVALID(ksync_model_add_actor(model, "a\n", "", 1, 0, run, NULL, NULL));
    INVALID(ksync_model_add_actor(model, "a", NULL, 1, 0, run, NULL, NULL));
    INVALID(ksync_model_add_actor(model, "a", "", UINT64_MAX, 0, run, NULL, NULL));
    INVALID(ksync_model_add_actor(model, "a", "", 1, KSYNC_STOPS, run, NULL, NULL));
    INVALID(ksync_model_add_monitor(model, "m", "", 1, 0, NULL, NULL, NULL));
    INVALID(ksync_model_add_action(model, NO_SUCH, "t", KSYNC_MISHAP, NULL));
    INVALID(ksync_model_add_action(model, SELF, "t", NO_SUCH, NULL));
    INVALID(ksync_model_add_action(model, SELF, "\xff", KSYNC_MISHAP, NULL));
    INVALID(ksync_model_add_property(model, "p", NO_SUCH, is_true, NULL, NULL));
    INVALID(ksync_model_add_property(model, "p", KSYNC_ALWAYS, NULL, NULL, NULL));
    OK(ksync_model_add_property(model, "p", KSYNC_ALWAYS, is_true, NULL, NULL));
    INVALID(ksync_model_add_property(model, "p", KSYNC_SOMETIMES, is_true, NULL, NULL));
    INVALID(ksync_model_set_network(model, KSYNC_NETWORK_OWN));
    INVALID(ksync_model_let_crash(model, NO_SUCH));
    INVALID(ksync_model_set_crashes(NULL, 1, false));
    INVALID(ksync_verify_model(model, NULL, NULL, NULL));
    INVALID(ksync_model_add_actor(model, "self", "", 1, 0, run, NULL, &error));
    char *text = describe(error);
    assert_contains(text, "'self' is added twice");
    free(text);
    INVALID(become(NULL, 0));
    INVALID(ksync_world_mail_count(NULL, &(uint32_t){0}));
    assert_verdict(model, KSYNC_VERDICT_SAFE);
}

TEST(a_question_that_makes_no_sense_is_refused) {
    ksync_model *model = NULL;
    ksync_options *options = NULL;
    OK(ksync_model_new(&model));
    assert_refused(model, KSYNC_ERROR_INVALID_ARGUMENT, "actor");
    assert_refusal(NULL, NULL, KSYNC_ERROR_INVALID_ARGUMENT, "NULL");
    model = model_with(counts_to_two);
    OK(ksync_options_new(&options));
    INVALID(ksync_options_set_fairness(options, NO_SUCH));
    INVALID(ksync_options_set_network(options, KSYNC_NETWORK_OWN));
    OK(ksync_options_set_queues(options, KSYNC_QUEUES_CHANNELS));
    assert_refusal(model, options, KSYNC_ERROR_UNSUPPORTED, "channel");
    OK(ksync_options_set_queues(options, KSYNC_QUEUES_PAIRS));
    OK(ksync_options_allow_unread_by(options, "slef"));
    assert_refusal(model, options, KSYNC_ERROR_INVALID_ARGUMENT, "slef");
    OK(ksync_options_parse_capacity(options, "1", NULL));
    assert_refusal(model, options, KSYNC_ERROR_UNSUPPORTED, "capacit");
    ksync_options_free(options);
    ksync_model_free(model);
}

/* None of these passes its status on. */
static int slip;

SCRIPT(slips) {
    if (slip == 0)
        tell(turn, NO_SUCH, 0);
    if (slip == 1)
        ksync_turn_watch(turn, NO_SUCH);
    if (slip == 2)
        ksync_turn_send(turn, PEER, NULL, 1, 0);
    if (slip == 3)
        ksync_turn_send(turn, PEER, &message, sizeof message, 1 << NO_SUCH);
    if (slip == 4)
        ksync_turn_become(turn, &state, sizeof state, 1 << NO_SUCH);
    if (slip == 5)
        ksync_turn_fail(turn, NULL);
    return KSYNC_OK;
}

SCRIPT(gives_up) {
    return turn ? KSYNC_ERROR_IO : KSYNC_OK;
}

SCRIPT(announces) {
    return ksync_turn_announce(turn, &message, sizeof message);
}

SCRIPT(sends) {
    return tell(turn, PEER, 0);
}

TEST(a_misused_turn_ends_the_query_with_the_name_of_its_owner) {
    for (slip = 0; slip < 6; slip++)
        assert_refused(model_with(slips), KSYNC_ERROR_INVALID_ARGUMENT, "self");
    assert_refused(model_with(gives_up), KSYNC_ERROR_IO, "self");
    ksync_model *model = model_with(announces);
    script meddles = sends;
    OK(ksync_model_add_monitor(model, "meddler", &(int){0}, sizeof(int), 0, run, &meddles, NULL));
    assert_refused(model, KSYNC_ERROR_INVALID_ARGUMENT, "meddler");
}

static ksync_status misreads(__attribute__((unused)) void *data, ksync_world *world,
                             ksync_bool *holds) {
    const void *bytes = NULL;
    uint64_t value = 0;
    uint32_t actor = 0;
    if (slip == 0)
        ksync_world_state(world, NO_SUCH, &bytes, &value);
    if (slip == 1)
        ksync_world_is_crashed(world, NO_SUCH, holds);
    if (slip == 2)
        ksync_world_field(world, SELF, 0, &value); /* the model has no callback for it */
    if (slip == 3)
        ksync_world_mail(world, NO_SUCH, &actor, &actor, &bytes, &value);
    *holds = true;
    return slip == 4 ? KSYNC_ERROR_IO : KSYNC_OK;
}

TEST(a_misused_world_ends_the_query_with_the_name_of_its_property) {
    for (slip = 0; slip < 5; slip++) {
        ksync_model *model = model_with(counts_to_two);
        OK(ksync_model_add_property(model, "nosy", KSYNC_ALWAYS, misreads, NULL, NULL));
        assert_refused(model, slip == 4 ? KSYNC_ERROR_IO : KSYNC_ERROR_INVALID_ARGUMENT, "nosy");
    }
}

static int calls;

SCRIPT(wavers_in_its_state) {
    return become(turn, calls++ % 2);
}

SCRIPT(wavers_in_its_mail) {
    if (!state)
        tell(turn, PEER, calls++ % 2);
    return become(turn, 1);
}

SCRIPT(shuffles_its_alternatives) {
    int first = calls++ % 2;
    become(turn, first);
    return become(turn, !first);
}

static ksync_status wavers(__attribute__((unused)) void *data,
                           __attribute__((unused)) ksync_world *world, ksync_bool *holds) {
    *holds = calls++ % 2;
    return KSYNC_OK;
}

TEST(a_callback_that_answers_differently_is_refused) {
    const char *const part = "'self' gives different results";
    assert_refused(model_with(wavers_in_its_state), KSYNC_ERROR_INVALID_ARGUMENT, part);
    assert_refused(model_with(wavers_in_its_mail), KSYNC_ERROR_INVALID_ARGUMENT, part);
    assert_verdict(model_with(shuffles_its_alternatives), KSYNC_VERDICT_SAFE);
    ksync_model *model = model_with(counts_to_two);
    OK(ksync_model_add_property(model, "fickle", KSYNC_SOMETIMES, wavers, NULL, NULL));
    assert_refused(model, KSYNC_ERROR_INVALID_ARGUMENT, "fickle");
}

SCRIPT(needs_its_mail_in_order) {
    ksync_turn_source(turn, "order.c", 7);
    if (state == message)
        return become(turn, state + 1);
    return slip == 0   ? ksync_turn_refuse(turn, "out of turn")
           : slip == 1 ? tell(turn, NO_SUCH, 0)
                       : ksync_turn_fail(turn, "out of turn");
}

TEST(a_refusal_counts_only_if_an_execution_gets_there) {
    for (slip = 0; slip < 3; slip++) {
        assert_verdict(model_with(needs_its_mail_in_order), KSYNC_VERDICT_SAFE);
        ksync_model *model = model_with(needs_its_mail_in_order);
        OK(ksync_model_set_network(model, KSYNC_NETWORK_UNORDERED));
        if (slip == 2) {
            assert_verdict(model, KSYNC_VERDICT_UNSAFE);
            continue;
        }
        assert_refusal(model, NULL, KSYNC_ERROR_INVALID_ARGUMENT, "7:0: ");
        assert_refused(model, KSYNC_ERROR_INVALID_ARGUMENT, slip ? "does not have" : "out of turn");
    }
}

static int last_count;

SCRIPT(counts_for_ever) {
    tell(turn, PEER, 0);
    return state == last_count ? ksync_turn_fail(turn, "too many") : become(turn, state + 1);
}

SCRIPT(counts_its_mail) {
    return become(turn, state + 1);
}

SCRIPT(raises_its_mail) {
    return message ? tell(turn, PEER, message + 1) : KSYNC_OK;
}

TEST(a_variable_that_grows_is_refused_unless_a_fault_comes_first) {
    last_count = -1;
    assert_refused(model_with(counts_for_ever), KSYNC_ERROR_TOO_LARGE, "self");
    assert_refused(model_with(counts_for_ever), KSYNC_ERROR_TOO_LARGE, "count");
    assert_refused(model_with(raises_its_mail), KSYNC_ERROR_TOO_LARGE, "message");
    last_count = 100;
    assert_verdict(model_with(counts_for_ever), KSYNC_VERDICT_UNSAFE);
    /* It would grow on the messages that it has met, but only two ever come. */
    assert_verdict(model_with(counts_its_mail), KSYNC_VERDICT_SAFE);
}

SCRIPT(holds_much) {
    ksync_turn_poll(turn, 1 << 30);
    return KSYNC_OK;
}

TEST(what_a_handler_holds_counts_towards_the_memory_limit) {
    ksync_model *model = model_with(holds_much);
    ksync_result *result = NULL;
    OK(ksync_verify_model(model, &(ksync_options){.threads = 1, .memory_limit = 1 << 29}, &result,
                          NULL));
    assert_int_equal(verdict_of(result), KSYNC_VERDICT_UNKNOWN);
    assert_int_equal(reason_of(result), KSYNC_REASON_MEMORY_LIMIT);
    ksync_result_free(result);
    assert_verdict(model, KSYNC_VERDICT_SAFE);
}

RUN_TESTS(CASE(a_bad_argument_leaves_the_model_as_it_was),
          CASE(a_question_that_makes_no_sense_is_refused),
          CASE(a_misused_turn_ends_the_query_with_the_name_of_its_owner),
          CASE(a_misused_world_ends_the_query_with_the_name_of_its_property),
          CASE(a_callback_that_answers_differently_is_refused),
          CASE(a_refusal_counts_only_if_an_execution_gets_there),
          CASE(a_variable_that_grows_is_refused_unless_a_fault_comes_first),
          CASE(what_a_handler_holds_counts_towards_the_memory_limit))
