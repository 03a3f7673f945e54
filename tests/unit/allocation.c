/* Fails each allocation of each public call in turn. The linker routes the allocator here. */
#include <stdatomic.h>

#include "portfolio/methods.h"
#include "support/models.h"
#include "support/random_models.h"
#include "support/tables.h"

static atomic_long live_blocks, countdown;
static atomic_bool struck;

static bool should_fail(void) {
    bool fails = countdown > 0 && --countdown == 0;
    if (fails)
        struck = true;
    return fails;
}

static void *counted(void *block, bool is_new) {
    live_blocks += block && is_new;
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker chooses these
 * names. */
void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size),
    *__real_realloc(void *block, size_t size), __real_free(void *block);
void *__wrap_malloc(size_t size), *__wrap_calloc(size_t count, size_t size),
    *__wrap_realloc(void *block, size_t size), __wrap_free(void *block);

void *__wrap_malloc(size_t size) {
    return should_fail() ? NULL : counted(__real_malloc(size), true);
}
void *__wrap_calloc(size_t count, size_t size) {
    return should_fail() ? NULL : counted(__real_calloc(count, size), true);
}
void *__wrap_realloc(void *block, size_t size) {
    return should_fail() ? NULL : counted(__real_realloc(block, size), !block);
}

void __wrap_free(void *block) {
    live_blocks -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static ksync_error *error;
static long attempt;

static bool arm(void) {
    struck = false;
    countdown = ++attempt;
    return true;
}

/* True if the call must be tried again. `before` is the number of blocks to be left, or -1. */
static bool was_failed(ksync_status status, ksync_status expected, long before, const char *call) {
    countdown = 0;
    ksync_error_free(error);
    error = NULL;
    if (!struck && status != expected)
        fail_msg("%s gave %d", call, status);
    if (struck && status != KSYNC_ERROR_NO_MEMORY && (status != expected || expected == KSYNC_OK))
        fail_msg("%s gave %d after failure %ld", call, status, attempt);
    if (struck && before >= 0 && live_blocks != before)
        fail_msg("%s leaked after failure %ld", call, attempt);
    if (!struck)
        attempt = 0;
    return struck;
}

/* A call that changes a handle may leave it with more memory, which the teardown accounts for. */
#define REFUSE(call, status)                                                                       \
    for (long before = live_blocks; arm() && was_failed(call, status, before, #call);)
#define TRY(call)                                                                                  \
    REFUSE(call, KSYNC_OK) {                                                                       \
    }
#define CHANGE(call)                                                                               \
    while (arm() && was_failed(call, KSYNC_OK, -1, #call)) {                                       \
    }

/* For a call whose result is only to be freed. */
#define TRY_AND_FREE(type, release, call)                                                          \
    do {                                                                                           \
        type *made = NULL;                                                                         \
        TRY(call) release(made);                                                                   \
    } while (0)
#define TRY_TEXT(call) TRY_AND_FREE(char, ksync_string_free, call)
#define TRY_QUERY(call) TRY_AND_FREE(ksync_result, ksync_result_free, call)
#define TRY_WORD(call) TRY_AND_FREE(ksync_exchange, ksync_exchange_free, call)
#define TRY_CHART(call) TRY_AND_FREE(ksync_msc, ksync_msc_free, call)
#define TRY_AUTOMATON(call) TRY_AND_FREE(ksync_automaton, ksync_automaton_free, call)

static int nothing_is_left(__attribute__((unused)) void **unused) {
    return live_blocks != 0;
}

static const char UNBOUNDED_TYPES[] = "A: rec x . { B!a<t>; x, rec y . B!z; B?b; C!c; end }\n"
                                      "B: A!b; rec y . { A?a<t>; y, A?z; end }\n"
                                      "C: { A?d; end, end } D: end";
static const char LEGACY_FSA[] = ".outputs \xe9\ns 1 ! m t\nt tau u\n.marking s\n.end\n"
                                 ".outputs\nv * ? m w\nv 0 ? n v\nw 0 ? n w\n.marking v\n.end";
static const char MERGED_SCM[] =
    "scm s : nb_channels = 3 ; automaton a : initial : 0 , 1 state 0 :\n"
    "to 1 : when true , 0 ! m ; to 1 : when true , 1 ! m ; to 2 : when true , 2 ! n ;\n"
    "automaton b : initial : 0 state 0 : to 1 : when true , 0 ? m ; to 0 : when true , 1 ? m ;\n"
    "bad_states : (automaton a : in 9 : true) (automaton a : in 1 : true with m)\n"
    "(automaton b : in 1 : true)";

static const char *const MODELS[] = {
    UNBOUNDED_TYPES,
    LEGACY_FSA,
    MERGED_SCM,
    "A: B!a; B!a; rec x . B?b; B!a; x  B: A!b; rec y . A?a; A!b; y",
    "A: rec x . B!a; x  B: rec x . A?a; x  C: A!c; D!c; D?d; end  D: C!d; C?c; C?c; end",
};

static ksync_bool discard(void *data, const char *bytes, uint64_t size) {
    (void)data;
    (void)bytes;
    return !size;
}

static void try_reports(const ksync_result *result) {
    for (ksync_style style = KSYNC_STYLE_TEXT; style <= KSYNC_STYLE_JSON; style++) {
        TRY_TEXT(ksync_result_report(result, style, &made));
        TRY(ksync_result_stream_report(result, style, discard, NULL))
        if (witness_of(result))
            TRY_TEXT(ksync_msc_report(witness_of(result), style, &made));
    }
}

static void try_queries(const ksync_system *system) {
    ksync_exchange *word = word_from("A->B!?z B->A!?b");
    ksync_result *result = NULL;
    uint32_t bad_states = 0;
    TRY(ksync_synchronizability_degree(system, NULL, &result, &error))
    if (degree_of(result) == UNBOUNDED)
        TRY_CHART(ksync_result_repeat_witness(result, 3, &made));
    TRY_QUERY(ksync_is_k_synchronizable(system, 7, NULL, &made, &error));
    try_reports(result);
    ksync_result_free(result);
    TRY(ksync_check_safety(system, NULL, &result, &error))
    try_reports(result);
    TRY_QUERY(ksync_is_reachable(system, word, NULL, &made, &error));
    OK(ksync_system_bad_state_count(system, &bad_states));
    if (bad_states)
        TRY_QUERY(ksync_reach_bad_states(system, NULL, &made, &error));
    ksync_result_free(result);
    ksync_exchange_free(word);
}

TEST(reading_querying_and_writing_models) {
    for (size_t i = 0; i < COUNT_OF(MODELS); i++) {
        ksync_system *system = NULL;
        TRY(ksync_system_parse(MODELS[i], strlen(MODELS[i]), KSYNC_FORMAT_DETECT, &system, &error))
        try_queries(system);
        TRY_TEXT(ksync_system_to_fsa(system, &made));
        TRY_TEXT(ksync_system_to_scm(system, &made));
        TRY_TEXT(ksync_system_to_dot(system, &made));
        TRY_TEXT(ksync_system_to_promela(system, 2, NULL, &made, &error));
        for (ksync_output output = KSYNC_OUTPUT_FSA; output <= KSYNC_OUTPUT_PROMELA; output++)
            if (output != KSYNC_OUTPUT_KMC || i > 2)
                TRY_AND_FREE(ksync_conversion, ksync_conversion_free,
                             ksync_system_convert(system, output, 300, NULL, NULL, &made, &error));
        ksync_conversion *conversion = NULL;
        OK(ksync_system_convert(system, KSYNC_OUTPUT_SCM, 1, NULL, NULL, &conversion, NULL));
        TRY_TEXT(ksync_conversion_to_json(conversion, &made));
        ksync_conversion_free(conversion);
        TRY_WORD(ksync_system_alphabet(system, &made));
        ksync_system_free(system);
        REFUSE(ksync_system_parse(MODELS[i], strlen(MODELS[i]) - 1, KSYNC_FORMAT_DETECT, &system,
                                  &error),
               KSYNC_ERROR_INPUT) {
        }
    }
    TRY_AND_FREE(ksync_system, ksync_system_free,
                 ksync_system_read_file("mutex.scm", KSYNC_FORMAT_SCM, &made, &error));
}

TEST(building_and_reaching) {
    ksync_builder *builder = NULL;
    ksync_system *system = NULL;
    ksync_target *target = NULL;
    TRY(ksync_builder_new(&builder))
    CHANGE(ksync_builder_add_process(builder, "p", "a", &error))
    CHANGE(ksync_builder_add_process(builder, "q", "a", &error))
    CHANGE(ksync_builder_add_state(builder, "p",
                                   "a long name that does not fit in the room that the first names "
                                   "of a process have been given, so it needs a block of its own",
                                   &error))
    CHANGE(ksync_builder_add_send(builder, "p", "a", "q", "m", "b", &error))
    CHANGE(ksync_builder_add_receive(builder, "q", "a", NULL, "m", "b", &error))
    CHANGE(ksync_builder_add_silent(builder, "q", "b", "c", &error))
    TRY(ksync_builder_build(builder, &system, &error))
    ASSERT_WRITES(ksync_system_to_fsa, system,
                  "-- state a_long_name_that_does_not_fit_in_the_roo_1 stands for a long name that "
                  "does not fit in the room that the first names of a process have been given, so "
                  "it needs a block of its own\n"
                  ".outputs p\n.state graph\na 1 ! m b\n.marking a\n.end\n\n.outputs q\n.state "
                  "graph\na 0 ? m b\nb tau c\n.marking a\n.end\n");
    TRY(ksync_target_new(&target))
    ksync_result *none = NULL;
    assert_int_equal(ksync_reach_target(system, target, NULL, &none, NULL),
                     KSYNC_ERROR_INVALID_ARGUMENT);
    CHANGE(ksync_target_add(target, "q", "c"))
    TRY_QUERY(ksync_reach_target(system, target, NULL, &made, &error));
    TRY_TEXT(ksync_system_to_promela(system, 2, target, &made, &error));
    ksync_target_free(target);
    ksync_system_free(system);
    ksync_builder_free(builder);
}

TEST(channels_final_states_and_several_files) {
    ksync_builder *builder = NULL;
    ksync_reader *reader = NULL;
    ksync_system *system = NULL;
    ksync_target *target = NULL;
    OK(ksync_builder_new(&builder));
    OK(ksync_builder_add_process(builder, "p", "a", NULL));
    CHANGE(ksync_builder_add_channel_send(builder, "p", "a", 1, "m", "b", &error))
    CHANGE(ksync_builder_add_channel_receive(builder, "p", "b", 0, "m", "a", &error))
    CHANGE(ksync_builder_add_lossy_channel(builder, 1, &error))
    CHANGE(ksync_builder_add_final_state(builder, "p", "b", &error))
    TRY(ksync_builder_build(builder, &system, &error))
    OK(ksync_target_new(&target));
    OK(ksync_target_add(target, "p", "a"));
    CHANGE(ksync_target_set_condition(target, "_.#.(m|_)^+"))
    TRY_AND_FREE(ksync_system, ksync_system_free,
                 ksync_system_with_final_states(system, target, &made, &error));
    TRY(ksync_reader_new(&reader))
    CHANGE(ksync_reader_add_file(reader, "lock-order.fsa", KSYNC_FORMAT_DETECT, &error))
    CHANGE(ksync_reader_add_text(reader, "more", "Z: Z!m; end", 11, KSYNC_FORMAT_DETECT, &error))
    TRY_AND_FREE(ksync_system, ksync_system_free, ksync_reader_read(reader, NULL, &made, &error));
    ksync_reader_free(reader);
    ksync_target_free(target);
    ksync_system_free(system);
    ksync_builder_free(builder);
}

/* Between them: a long queue, a collector, a hang, a growing cycle, foresight, a condition,
 * symmetry, quiet reactions, and a single run. */
TEST(each_method_on_each_question) {
    static const char *const models[] = {
        "A: rec x . { B!a; x, B!b; x, B!z; rec y . B?c; y } B: rec x . { A!c; x, A?a; x, A?b; A?a; "
        "x, A?z; end } C: B?d; end",
        "H: *?a; *?a; A!b; end  A: H!a; H?b; end  B: H!a; end  C: rec x . D!c; x  D: rec x . C?c; "
        "x",
        "A: rec x . { B!a; x, B!b; x, B!z; B?b; end } B: A!b; rec y . { A?a; y, A?b; y, A?z; end }",
        "V: { B!yes; { B?go; end, B?stop; end }, B!no; B?stop; end } B: { V?yes; V!go; end, V?no; "
        "V!stop; end }",
        "automaton a : initial : 0 state 0 : to 0 : when true , 0 ! m ; to 1 : when true , 0 ! n "
        ";\n"
        "automaton b : initial : 0 state 0 : to 0 : when true , 0 ? m ;\n"
        "bad_states : (automaton a : in 1 : true with n.m) (automaton a : in 1 : true with m.m.n)",
        "H: rec x . { A?a; A!b; x, B?a; B!b; x } A: rec x . { H!a; H?b; x, H!z; end } B: rec x . { "
        "H!a; H?b; x, H!z; end }",
        "H: { A?a; B?b; C!c; end, B?b; A?a; C!d; end } A: H!a; end B: H!b; end C: H?c; end",
        "A: B!a; B!b; B?c; end  B: A?a; A?b; end"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        ksync_system *system = system_from(models[i]);
        for (ks_method method = KS_METHOD_PLAIN; method < KS_METHOD_COUNT; method++) {
            ksync_options options = {
                .threads = 1, .disabled_methods = ~(1U << method), .effort = 20000};
            OK(ksync_system_queues(system, &options.queues));
            TRY_QUERY(ksync_verify(system, &options, &made, &error));
            if (method != KS_METHOD_SAMPLING || i == 2)
                TRY_QUERY(ksync_synchronizability_degree(system, &options, &made, &error));
        }
        ksync_result *result = NULL;
        OK(ksync_verify(system, NULL, &result, NULL));
        if (witness_of(result)) {
            TRY_TEXT(ksync_msc_to_svg(witness_of(result), &made));
            TRY_CHART(ksync_msc_copy(witness_of(result), &made));
        }
        ksync_result_free(result);
        ksync_system_free(system);
    }
}

/* Between them: a jam, a growing queue, uneven sizes, a pick and a lazy buffer. */
TEST(capacities) {
    static const char *const models[] = {
        "A: rec x . { B!a; x, B!z; rec y . { B?a; y, B?z; end } } B: rec x . { A?a; A!a; x, A?z; "
        "A!z; end }",
        "A: B!a; B!a; C!go; C?ok; end  B: C?go; A?a; A?a; end  C: A?go; B!go; A!ok; end",
        ".outputs p\ns q ! m t\n.marking s\n.end\n.outputs q\ns tau t\n.marking s\n.error t\n.end",
        ".outputs p\ns 0 ! m t\ns 0 ! n u\nt 0 ? m s\n.marking s\n.error u\n.select s\n.capacity "
        "p:p=1\n.end"};
    ksync_options *options = NULL;
    ksync_builder *builder = NULL;
    ksync_system *system = NULL;
    ksync_result *result = NULL;
    ksync_target *target = NULL;
    OK(ksync_options_new(&options));
    CHANGE(ksync_options_add_capacity(options, NULL, 0, true, &error))
    CHANGE(ksync_options_parse_capacity(options, "1", &error))
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        TRY(ksync_system_parse(models[i], strlen(models[i]), KSYNC_FORMAT_DETECT, &system, &error))
        TRY(ksync_find_capacity(system, NULL, &result, &error))
        try_reports(result);
        TRY_TEXT(ksync_msc_to_svg(witness_of(result), &made));
        TRY_TEXT(ksync_msc_to_mermaid(witness_of(result), NULL, &made));
        TRY_AND_FREE(
            ksync_conversion, ksync_conversion_free,
            ksync_system_convert(system, KSYNC_OUTPUT_PROMELA, 1, NULL, options, &made, &error));
        options->effort = 20000;
        for (ks_method method = KS_METHOD_PLAIN; method < KS_METHOD_COUNT; method++) {
            options->disabled_methods = ~(1U << method);
            TRY_QUERY(ksync_verify(system, options, &made, &error));
        }
        ksync_result_free(result);
        ksync_system_free(system);
    }
    OK(ksync_builder_new(&builder));
    OK(ksync_builder_add_process(builder, "p", "a", NULL));
    OK(ksync_builder_add_send(builder, "p", "a", "p", "m", "b", NULL));
    CHANGE(ksync_builder_add_error_state(builder, "p", "b", &error))
    CHANGE(ksync_builder_add_choice(builder, "p", "a", KSYNC_CHOICE_SELECT, &error))
    CHANGE(ksync_builder_add_capacity(builder, "p", 2, false, &error))
    TRY(ksync_builder_build(builder, &system, &error))
    OK(ksync_target_new(&target));
    OK(ksync_target_add(target, "p", "a"));
    TRY_AND_FREE(ksync_system, ksync_system_free,
                 ksync_system_with_error_states(system, target, &made, &error));
    CHANGE(ksync_options_parse_capacity(options, "q=1", &error))
    REFUSE(ksync_verify(system, options, &result, &error), KSYNC_ERROR_INVALID_ARGUMENT) {
    }
    ksync_target_free(target);
    ksync_system_free(system);
    ksync_builder_free(builder);
    ksync_options_free(options);
}

TEST(reading_protocols) {
    static const char *const texts[] = {
        "module m; global protocol P<type T>(role A, role B) { do m.Q<go(T)>(A, B); rec X { choice "
        "at A { a() from A to B; continue X; } or { a() from A to B; } or {} } }\n"
        "aux protocol Q<sig M>(role C, role D) { M from C to D; } protocol R(role A) {}",
        "s[p]: μ(t)(q⊕{a(Int) . t, b}), s[q]: rec(t) p&{a . t, b}, r[p]: end",
        "digraph p { 0 -> 1 -> 2 [label=\"p!a(x: T)\"]; 2 -> 0 }"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        TRY_AND_FREE(
            ksync_system, ksync_system_free,
            ksync_system_parse(texts[i], strlen(texts[i]), KSYNC_FORMAT_DETECT, &made, &error));
    ksync_reader *reader = NULL;
    OK(ksync_reader_new(&reader));
    CHANGE(ksync_reader_set_protocol(reader, "P"))
    ksync_reader_free(reader);
}

static void count_import(void *count, const char *path) {
    *(int *)count += strcmp(path, "./payment.scr") == 0;
}

static ksync_bool give_module(void *module, const char *name, const char **text, uint64_t *size) {
    *text = module;
    *size = strlen(module);
    return strcmp(name, "M") == 0;
}

/* Between them: a send that is not valid, a receive, a fork, and a proof by trying everything. */
TEST(following_protocols) {
    static char modules[][200] = {
        "global Q(role A, role B, role C) { choice at A { a() from A to B; b() from C to B; } or { "
        "} b() from A to B; }",
        "global Q(role A, role B, role C) { choice at A { a() from A to B, C; b() from B to C; } "
        "or { b() from A to B; b() from B to C; a() from A to C; } }",
        "global Q(role A, role B, role C) { rec X { a() from A to B; continue X; } b() from C to "
        "A; }",
        "global Q(role A, role B, role C) { choice at A { a() from A to B; b() from C to C; } or { "
        "b() from C to C; b() from A to B; } }"};
    static const char text[] =
        "import M; from payment import Payment; global P(role A, role B, role C) { do M.Q(A, B, "
        "C); }"
        "global R(role A, role B, role C, role D) { do Payment(A, B, C, D); }";
    ksync_options options = {.threads = 1, .checks_protocol = true};
    ksync_reader *reader = NULL;
    OK(ksync_reader_new(&reader));
    OK(ksync_reader_add_text(reader, "main", text, sizeof text - 1, KSYNC_FORMAT_DETECT, NULL));
    CHANGE(ksync_reader_add_import_path(reader, "."))
    int imports = 0;
    OK(ksync_reader_watch_imports(reader, count_import, &imports));
    TRY_TEXT(ksync_reader_protocols(reader, &made, &error));
    for (size_t i = 0; i <= COUNT_OF(modules); i++) {
        ksync_system *system = NULL;
        OK(ksync_reader_set_importer(reader, give_module, modules[i % COUNT_OF(modules)]));
        OK(ksync_reader_set_protocol(reader, i < COUNT_OF(modules) ? NULL : "R"));
        TRY(ksync_reader_read(reader, NULL, &system, &error))
        TRY_QUERY(ksync_verify(system, &options, &made, &error));
        if (i == COUNT_OF(modules))
            TRY_QUERY(ksync_find_capacity(system, &options, &made, &error));
        ksync_system_free(system);
    }
    assert_true(imports > 0);
    ksync_reader_free(reader);
}

static ksync_status count_step(void *data, const void *state, uint64_t size, ksync_moves *moves) {
    int count = *(const int *)state;
    (void)data;
    (void)ksync_moves_source(moves, "counter.c", 1);
    (void)ksync_moves_poll(moves, 0);
    if (count == 3)
        return ksync_moves_error(moves, "three");
    if (count == 1)
        (void)ksync_moves_go(moves, "skips", &(int){5}, size);
    return count == 2 ? ksync_moves_send(moves, "nobody", "m", state, size)
                      : ksync_moves_mark(moves, KSYNC_TRAIT_WAITING);
}

static ksync_status count_receive(void *data, const void *state, uint64_t size, const char *sender,
                                  const char *message, ksync_moves *moves) {
    (void)data;
    (void)sender;
    (void)message;
    return *(const int *)state > 6
               ? KSYNC_OK
               : ksync_moves_go(moves, NULL, &(int){*(const int *)state + 1}, size);
}

TEST(unfolding) {
    ksync_builder *builder = NULL;
    ksync_system *system = NULL;
    ksync_options *options = NULL;
    OK(ksync_builder_new(&builder));
    OK(ksync_options_new(&options));
    OK(ksync_options_set_unfold_limit(options, 100));
    CHANGE(ksync_builder_add_program(builder, "p", &(int){0}, sizeof(int), count_step,
                                     count_receive, NULL, NULL, &error))
    OK(ksync_builder_add_process(builder, "q", "a", NULL));
    OK(ksync_builder_add_send(builder, "q", "a", "p", "m", "b", NULL));
    TRY(ksync_builder_unfold(builder, options, &system, &error))
    TRY_AND_FREE(ksync_system, ksync_system_free,
                 ksync_system_with_warning(system, "other.c", 2, "a doubt", &made));
    TRY_QUERY(ksync_verify(system, NULL, &made, &error));
    ksync_system_free(system);
    OK(ksync_builder_add_send(builder, "q", "b", "p", "m", "c", NULL));
    REFUSE(ksync_builder_unfold(builder, options, &system, &error), KSYNC_ERROR_INVALID_ARGUMENT) {
    }
    ksync_options_free(options);
    ksync_builder_free(builder);
}

/* No method may rule the frontier out, so the second unfolding is the one that ends. */
static ksync_status receive_for_ever(void *data, const void *state, uint64_t size,
                                     const char *sender, const char *message, ksync_moves *moves) {
    (void)data, (void)sender, (void)message;
    return ksync_moves_go(moves, NULL, &(int){*(const int *)state + 4}, size);
}

TEST(unfolding_on_demand) {
    ksync_builder *builder = NULL;
    ksync_options options = {.threads = 1, .unfold_limit = 20, .disabled_methods = UINT32_MAX};
    OK(ksync_builder_new(&builder));
    OK(ksync_builder_set_queues(builder, KSYNC_QUEUES_MAILBOXES));
    OK(ksync_builder_add_program(builder, "p", &(int){0}, sizeof(int), count_step, receive_for_ever,
                                 NULL, NULL, NULL));
    OK(ksync_builder_add_process(builder, "q", "a", NULL));
    OK(ksync_builder_add_send(builder, "q", "a", "p", "m", "b", NULL));
    TRY_AND_FREE(ksync_system, ksync_system_free,
                 ksync_builder_unfold(builder, &options, &made, &error));
    ksync_builder_free(builder);
}

TEST(a_system_on_a_network_or_under_limits) {
    ksync_system *system = system_from("a: b!x; b!y; end  b: { a?x; a?y; end, a?y; end }");
    ksync_options *options = NULL;
    OK(ksync_options_new(&options));
    OK(ksync_options_allow_unread_by(options, "a"));
    OK(ksync_options_set_queue_limit(options, 2));
    for (uint32_t network = 0; network <= KSYNC_NETWORK_UNORDERED; network++) {
        OK(ksync_options_set_network(options, network));
        TRY_QUERY(ksync_verify(system, options, &made, &error));
    }
    ksync_options_free(options);
    ksync_system_free(system);
}

TEST(searching_with_threads) {
    ksync_system *system = poll_model(7);
    ksync_options *options = NULL;
    TRY(ksync_options_new(&options))
    OK(ksync_options_set_threads(options, 2));
    TRY_QUERY(ksync_synchronizability_degree(system, options, &made, &error));
    ksync_options_free(options);
    ksync_system_free(system);
}

static void try_chart(ksync_msc *msc) {
    ksync_bool answer = false;
    ksync_factors *factors = NULL;
    ksync_graph *graph = NULL;
    TRY_CHART(ksync_msc_copy(msc, &made));
    TRY_CHART(ksync_msc_concatenate(msc, msc, &made));
    TRY(ksync_msc_equal(msc, msc, &answer))
    TRY(ksync_msc_causal_delivery(msc, &answer, NULL, 0, NULL))
    TRY(ksync_msc_degree(msc, NULL, NULL))
    TRY(ksync_msc_is_k_synchronous(msc, 1, &answer))
    TRY(ksync_msc_mark_degree(msc))
    TRY_TEXT(ksync_msc_to_text(msc, &made));
    TRY_TEXT(ksync_msc_to_svg(msc, &made));
    TRY_TEXT(ksync_msc_draw(msc, NULL, &made));
    TRY_TEXT(ksync_msc_to_mermaid(msc, NULL, &made));
    TRY(ksync_msc_factorize(msc, &factors))
    TRY_CHART(ksync_factors_msc(factors, 0, &made));
    TRY_AND_FREE(ksync_graph, ksync_graph_free, ksync_msc_conflict_graph(msc, NULL, &made));
    TRY(ksync_msc_extended_conflict_graph(msc, NULL, &graph))
    TRY_TEXT(ksync_graph_to_dot(graph, &made));
    TRY_TEXT(ksync_graph_draw(graph, NULL, &made));
    TRY_AND_FREE(ksync_buffer_state, ksync_buffer_state_free,
                 ksync_buffer_state_of_msc(msc, &made));
    ksync_graph_free(graph);
    ksync_factors_free(factors);
    ksync_msc_free(msc);
}

TEST(words_and_charts) {
    static const char trace[] = "p->q!a p->q!a q->p!b p->q?a q->p?b q->p!b p->q?a p->r!c q->p?b";
    ksync_exchange *word = NULL;
    ksync_msc *msc = NULL;
    ksync_pgraph *pgraph = NULL;
    ksync_bool prime = false;
    TRY_WORD(ksync_exchange_parse("p->q!?a \"q\"->p!b", 16, &made, &error));
    TRY(ksync_exchange_new(&word))
    for (int i = 0; i < 10; i++)
        CHANGE(ksync_exchange_append(word, "p", "q", "m", i % 2))
    assert_int_equal(word_length(word), 10);
    TRY_TEXT(ksync_exchange_to_text(word, &made));
    TRY(ksync_is_prime(word, &prime))
    TRY(ksync_pgraph_of_exchange(word, &pgraph))
    TRY_TEXT(ksync_pgraph_to_text(pgraph, &made));
    TRY(ksync_msc_from_exchange(word, &msc))
    TRY_WORD(ksync_msc_to_exchange(msc, &made));
    try_chart(msc);
    REFUSE(ksync_msc_parse_trace("p->q!a p->q?b", 13, &msc, &error), KSYNC_ERROR_INPUT) {
    }
    TRY_CHART(
        ksync_msc_parse_trace_on("# c\np -> q!a p->q?a", 19, KSYNC_QUEUES_PAIRS, &made, &error));
    TRY(ksync_msc_parse_trace(trace, strlen(trace), &msc, &error))
    try_chart(msc);
    TRY(ksync_msc_new(&msc))
    for (int i = 0; i < 8; i++)
        CHANGE(ksync_msc_add_send(msc, "p", "q", "m", NULL))
    CHANGE(ksync_msc_add_receive(msc, 0, NULL))
    assert_int_equal(event_count(msc), 9);
    ksync_msc_free(msc);
    ksync_pgraph_free(pgraph);
    ksync_exchange_free(word);
}

/* An enumerator that has failed stays failed, so each attempt makes its own. */
static ksync_status enumerate_some(const ksync_automaton *automaton) {
    ksync_enumerator *enumerator = NULL;
    ksync_status status = ksync_automaton_enumerate(automaton, &enumerator);
    for (int i = 0; status == KSYNC_OK && i < 8; i++) {
        ksync_exchange *word = NULL;
        status = ksync_enumerator_next(enumerator, &word);
        ksync_exchange_free(word);
    }
    ksync_enumerator_free(enumerator);
    return status;
}

static void try_operations(const ksync_automaton *a, const ksync_automaton *b,
                           const ksync_exchange *word) {
    ksync_bool answer = false;
    TRY(ksync_automaton_accepts(a, word, &answer))
    TRY(ksync_automaton_is_empty(a, &answer))
    TRY(ksync_automaton_is_finite(a, &answer))
    TRY_WORD(ksync_automaton_shortest_word(a, &made));
    TRY_WORD(ksync_automaton_longest_word(a, &made));
    TRY_WORD(ksync_automaton_equivalent(a, b, NULL, &answer, &made));
    TRY_AUTOMATON(ksync_automaton_union(a, b, NULL, &made));
    TRY_AUTOMATON(ksync_automaton_intersection(a, b, NULL, &made));
    TRY_AUTOMATON(ksync_automaton_trim(a, NULL, &made));
    TRY_AUTOMATON(ksync_automaton_determinize(a, NULL, &made));
    TRY_AUTOMATON(ksync_automaton_minimize(a, NULL, &made));
    TRY_TEXT(ksync_automaton_to_dot(a, &made));
    TRY_TEXT(ksync_automaton_draw(a, NULL, &made));
    TRY(enumerate_some(a))
}

TEST(automata) {
    static const uint32_t triple[3][2] = {{0, 0}, {1, 1}, {2, 2}};
    ksync_system *system = system_from("p: q!a; { q?b; end, end }  q: p!b; p?a; end");
    ksync_exchange *word = word_from("p->q!?a q->p!?b");
    ksync_buffer_state *state = NULL;
    ksync_automaton *reachable = NULL;
    ksync_automaton *prime = NULL;
    TRY(ksync_buffer_state_new(&state))
    CHANGE(ksync_buffer_state_add(state, KSYNC_ACTION_SEND, "q", "p"))
    TRY_TEXT(ksync_buffer_state_to_text(state, &made));
    TRY_AND_FREE(ksync_buffer_state, ksync_buffer_state_free,
                 ksync_buffer_state_after(state, word, &made));
    TRY_AUTOMATON(ksync_automaton_control(system, triple[0], triple[1], triple[2], 2, NULL, &made));
    TRY_AUTOMATON(ksync_automaton_causal(word, NULL, state, NULL, &made));
    TRY_AUTOMATON(
        ksync_automaton_feasible(system, triple[0], triple[2], 2, state, NULL, NULL, &made));
    TRY_AUTOMATON(ksync_automaton_reachable_prime(system, NULL, &made));
    TRY(ksync_automaton_reachable(system, NULL, &reachable))
    TRY(ksync_automaton_prime(word, NULL, &prime))
    try_operations(reachable, prime, word);
    try_operations(prime, reachable, word);
    ksync_automaton_free(reachable);
    ksync_automaton_free(prime);
    ksync_buffer_state_free(state);
    ksync_exchange_free(word);
    ksync_system_free(system);
}

static void try_model(const plain_model *tables) {
    ksync_options *options = options_of_tables(tables);
    ksync_model *model = NULL;
    ksync_result *result = NULL;
    const ksync_msc *witness = NULL;
    options->is_impatient = true;
    options->node_limit = 100;
    TRY(model_of_tables(tables, &model))
    TRY(ksync_verify_model(model, options, &result, &error))
    try_reports(result);
    if (!ksync_result_fault(result, 0, NULL, NULL, &witness)) {
        TRY_CHART(ksync_msc_copy(witness, &made));
        TRY_TEXT(ksync_msc_to_mermaid(witness, NULL, &made));
    }
    ksync_result_free(result);
    CHANGE(ksync_options_allow_unread_by(options, "a9"))
    REFUSE(ksync_verify_model(model, options, &result, &error), KSYNC_ERROR_INVALID_ARGUMENT) {
    }
    ksync_model_free(model);
    ksync_options_free(options);
}

TEST(models_of_actors) {
    static plain_model tables;
    for (int seed = 0; seed < 4 * SORT_COUNT; seed++) {
        random_model(&(dice){seed}, seed % SORT_COUNT, 100, &tables);
        try_model(&tables);
    }
}

static ksync_status refuse_at_once(void *data, uint32_t self, const void *state, uint64_t size,
                                   ksync_cause cause, uint32_t source, const void *message,
                                   uint64_t message_size, ksync_turn *turn) {
    (void)data, (void)self, (void)state, (void)size;
    (void)cause, (void)source, (void)message, (void)message_size;
    ksync_turn_poll(turn, 1000);
    ksync_turn_source(turn, "actor.c", 7);
    return ksync_turn_refuse(turn, "it has a slip");
}

TEST(a_handler_that_refuses) {
    ksync_model *model = NULL;
    ksync_result *result = NULL;
    OK(ksync_model_new(&model));
    OK(ksync_model_add_actor(model, "a", NULL, 0, 0, refuse_at_once, NULL, NULL));
    REFUSE(ksync_verify_model(model, NULL, &result, &error), KSYNC_ERROR_INVALID_ARGUMENT) {
    }
    ksync_model_free(model);
}

#define LEAK_CHECKED(name) cmocka_unit_test_teardown(name, nothing_is_left)

RUN_TESTS(LEAK_CHECKED(each_method_on_each_question), LEAK_CHECKED(reading_protocols),
          LEAK_CHECKED(capacities), LEAK_CHECKED(unfolding), LEAK_CHECKED(unfolding_on_demand),
          LEAK_CHECKED(a_system_on_a_network_or_under_limits), LEAK_CHECKED(following_protocols),
          LEAK_CHECKED(reading_querying_and_writing_models), LEAK_CHECKED(building_and_reaching),
          LEAK_CHECKED(searching_with_threads), LEAK_CHECKED(words_and_charts),
          LEAK_CHECKED(automata), LEAK_CHECKED(models_of_actors),
          LEAK_CHECKED(a_handler_that_refuses),
          LEAK_CHECKED(channels_final_states_and_several_files))
