/* What the result of a model tells: its faults, witnesses, reports and pictures. */
#include "support/testing.h"

/* States, messages and events are strings. A rule is for a message, "start", "down" or "action". */
typedef struct {
    const char *state, *on, *next;
    uint32_t standing;
    struct {
        uint32_t to;
        const char *message;
    } sends[2];
    const char *event, *failure;
    bool watches_next_actor;
} rule;

#define RULES(...) ((const rule[]){__VA_ARGS__, {NULL}})

static void follow(const rule *r, uint32_t self, ksync_turn *turn) {
    for (size_t i = 0; i < COUNT_OF(r->sends) && r->sends[i].message; i++)
        (void)ksync_turn_send(turn, r->sends[i].to, r->sends[i].message,
                              strlen(r->sends[i].message) + 1, 0);
    if (r->event)
        (void)ksync_turn_announce(turn, r->event, strlen(r->event) + 1);
    if (r->watches_next_actor)
        (void)ksync_turn_watch(turn, self + 1);
    if (r->failure)
        (void)ksync_turn_fail(turn, r->failure);
    else
        (void)ksync_turn_become(turn, r->next, strlen(r->next) + 1, r->standing);
}

/* The line of a rule is its place in the list. A message without a rule is deferred. */
static ksync_status handle(void *data, uint32_t self, const void *state, uint64_t size,
                           ksync_cause cause, uint32_t source, const void *message,
                           uint64_t message_size, ksync_turn *turn) {
    static const char *const causes[] = {"start", NULL, "down", "action", "restart", NULL};
    const rule *rules = data;
    bool fits = false;
    (void)size, (void)source, (void)message_size;
    for (const rule *r = rules; r->state; r++) {
        if (strcmp(r->state, state) != 0 || strcmp(r->on, message ? message : causes[cause]) != 0)
            continue;
        (void)ksync_turn_source(turn, "rules.c", (uint32_t)(r - rules) + 1);
        follow(r, self, turn);
        fits = true;
    }
    return !fits && cause == KSYNC_CAUSE_MESSAGE ? ksync_turn_defer(turn) : KSYNC_OK;
}

static const char *spell(void *data, ksync_subject subject, uint32_t owner, const void *bytes,
                         uint64_t size) {
    (void)data, (void)subject, (void)owner, (void)size;
    return bytes;
}

static ksync_model *model_on(uint32_t network) {
    ksync_model *model = NULL;
    OK(ksync_model_new(&model));
    OK(ksync_model_set_network(model, network));
    OK(ksync_model_set_describer(model, spell, NULL));
    return model;
}

static void add(ksync_model *model, const char *name, const char *state, const rule *rules) {
    OK(ksync_model_add_actor(model, name, state, strlen(state) + 1, 0, handle, (void *)rules,
                             NULL));
}

static ksync_status second_is_in(void *data, ksync_world *world, ksync_bool *holds) {
    const void *state = NULL;
    uint64_t size = 0;
    ksync_status status = ksync_world_state(world, 1, &state, &size);
    *holds = status == KSYNC_OK && strcmp(state, data) == 0;
    return status;
}

static void claim(ksync_model *model, const char *name, ksync_modality modality,
                  const char *state) {
    OK(ksync_model_add_property(model, name, modality, second_is_in, (void *)state, NULL));
}

static ksync_options *new_options(void) {
    ksync_options *options = NULL;
    OK(ksync_options_new(&options));
    return options;
}

/* Frees its arguments, since a result must do without them. */
static ksync_result *verified(ksync_model *model, ksync_options *options, ksync_verdict verdict) {
    ksync_result *result = NULL;
    OK(ksync_verify_model(model, options, &result, NULL));
    ksync_model_free(model);
    ksync_options_free(options);
    assert_int_equal(verdict_of(result), verdict);
    return result;
}

typedef enum {
    TEXT,
    JSON,
    SVG,
    MERMAID,
    DOT
} output;

/* Pictures are of a copy of the first witness. */
static char *written(const ksync_result *result, output kind) {
    char *text = NULL;
    ksync_msc *copy = NULL;
    ksync_graph *graph = NULL;
    if (kind <= JSON) {
        OK(ksync_result_report(result, kind == TEXT ? KSYNC_STYLE_TEXT : KSYNC_STYLE_JSON, &text));
    } else {
        OK(ksync_msc_copy(witness_of(result), &copy));
        OK(ksync_msc_conflict_graph(copy, NULL, &graph));
        OK(kind == SVG       ? ksync_msc_to_svg(copy, &text)
           : kind == MERMAID ? ksync_msc_to_mermaid(copy, NULL, &text)
                             : ksync_graph_to_dot(graph, &text));
    }
    ksync_graph_free(graph);
    ksync_msc_free(copy);
    return text;
}

static void assert_all_in(const ksync_result *result, output kind, const char *const *parts) {
    char *text = written(result, kind);
    for (; *parts; parts++)
        assert_contains(text, *parts);
    ksync_string_free(text);
}

#define SHOWS(result, kind, ...) assert_all_in(result, kind, (const char *[]){__VA_ARGS__, NULL})

static void assert_lacks(const ksync_result *result, output kind, const char *part) {
    char *text = written(result, kind);
    if (strstr(text, part))
        fail_msg("'%s' is in\n%s", part, text);
    ksync_string_free(text);
}

static void assert_first_fault(const ksync_result *result, ksync_fault kind, uint32_t process,
                               const char *property) {
    ksync_fault found = 0;
    uint32_t culprit = 0;
    const char *name = NULL;
    ksync_verdict occurs = 0;
    ksync_engine engine = 0;
    OK(ksync_result_fault(result, 0, &found, NULL, NULL));
    OK(ksync_result_fault_process(result, 0, &culprit, NULL));
    OK(ksync_result_fault_property(result, 0, &name));
    OK(ksync_result_kind(result, kind, &occurs, &engine, NULL));
    assert_int_equal(found, kind);
    assert_int_equal(culprit, process);
    assert_string_equal(name ? name : "(none)", property ? property : "(none)");
    assert_int_equal(occurs, KSYNC_VERDICT_YES);
    assert_int_equal(engine, KSYNC_ENGINE_ACTORS);
}

static const rule *const WRITER = RULES({"new", "start", "done", 0, {{1, "open"}, {1, "write"}}});
static const rule *const FILE_RULES = RULES(
    {"open=0, size=0", "open", "open=1, size=0"}, {"open=1, size=0", "write", "open=1, size=1"},
    {"open=0, size=0", "write", .failure = "it is not open"});

static ksync_model *writing(uint32_t network) {
    ksync_model *model = model_on(network);
    add(model, "writer", "new", WRITER);
    add(model, "file", "open=0, size=0", FILE_RULES);
    return model;
}

TEST(safe_says_under_what_and_keeps_its_examples) {
    ksync_model *model = writing(0);
    claim(model, "written", KSYNC_SOMETIMES, "open=1, size=1");
    claim(model, "stays written", KSYNC_EVENTUALLY, "open=1, size=1");
    ksync_result *result = verified(model, NULL, KSYNC_VERDICT_SAFE);
    SHOWS(result, TEXT, "safe: no bad state is reached, nobody waits for ever and no message stays",
          "on a reliable FIFO network with a queue for each pair, ",
          ", with no crashes, under fairness of choices\n",
          "No actor or monitor ever says that it waits", "eventually: 'stays written' holds\n",
          "sometimes: 'written' holds after an execution of 6 steps");
    SHOWS(result, JSON, "\"engine\": \"actors\"", "\"network\": []", "\"fairness\": \"choices\"",
          "\"examples\": [{\"property\": \"written\"", "\"starvation\": {\"occurs\": \"no\"");
    assert_lacks(result, JSON, "deadlock");

    const ksync_msc *example = NULL;
    const char *name = NULL;
    uint32_t count = 0;
    uint64_t calls = 0;
    OK(ksync_result_witness(result, &example));
    assert_null(example);
    OK(ksync_result_example_count(result, &count));
    assert_int_equal(count, 1);
    assert_int_equal(ksync_result_example(result, 1, &name, &example),
                     KSYNC_ERROR_INVALID_ARGUMENT);
    OK(ksync_result_example(result, 0, &name, &example));
    assert_string_equal(name, "written");
    char *text = NULL;
    OK(ksync_msc_report(example, KSYNC_STYLE_TEXT, &text));
    assert_contains(text, "-> size=1  (line 2)\n");
    ksync_string_free(text);
    OK(ksync_result_handlers(result, &calls, &name, &count));
    assert_true(calls >= 4);
    assert_string_equal(name, "file");
    assert_int_equal(count, 3);
    ksync_result_free(result);
}

TEST(safe_names_crashes_and_weak_fairness) {
    ksync_model *model = writing(0);
    ksync_options *options = new_options();
    OK(ksync_model_let_crash(model, 0));
    OK(ksync_options_set_fairness(options, KSYNC_FAIRNESS_WEAK));
    OK(ksync_options_set_queues(options, KSYNC_QUEUES_MAILBOXES));
    OK(ksync_options_set_allow_unread(options, true));
    ksync_result *result = verified(model, options, KSYNC_VERDICT_SAFE);
    SHOWS(result, TEXT,
          "with mailboxes, with up to 1 crash of writer (without restart), under weak");
    SHOWS(result, JSON,
          "\"crashes\": {\"among\": [\"writer\"], \"at_most\": 1, \"restart\": false}");
    assert_lacks(result, TEXT, "unread");
    assert_lacks(result, JSON, "unread-message");
    ksync_result_free(result);
}

TEST(a_message_overtakes) {
    ksync_result *result = verified(writing(KSYNC_NETWORK_UNORDERED), NULL, KSYNC_VERDICT_UNSAFE);
    assert_first_fault(result, KSYNC_FAULT_BAD_STATE, 1, NULL);
    SHOWS(result, TEXT, "file fails in state open=0, size=0 on write from writer: it is not open",
          "*   5  file receives write from writer, overtaking an earlier message", "(line 3)",
          "the network to file holds open from writer");
    SHOWS(result, JSON, "\"overtakes\": true, \"fails\": true", "\"network\": [\"unordered\"]");
    SHOWS(result, SVG, ">overtakes<");
    SHOWS(result, MERMAID, "overtaking an earlier message");
    SHOWS(result, DOT, "overtaking an earlier message");
    assert_lacks(result, TEXT, "certain");
    assert_lacks(result, TEXT, "Not ruled out");

    ksync_step_kind kind = 0;
    const char *peer = NULL;
    const void *message = NULL;
    const void *state = NULL;
    uint64_t sizes[2] = {0};
    OK(ksync_msc_step_data(witness_of(result), 4, &kind, &peer, &message, sizes, &state,
                           sizes + 1));
    assert_string_equal(ksync_step_kind_name(kind), "receive");
    assert_string_equal(peer, "writer");
    assert_string_equal(message, "write");
    assert_int_equal(sizes[0], sizeof "write");
    assert_string_equal(state, "open=0, size=0");
    assert_int_equal(sizes[1], sizeof "open=0, size=0");
    ksync_result_free(result);
}

TEST(old_chart_calls_take_such_a_witness) {
    ksync_result *result = verified(writing(KSYNC_NETWORK_UNORDERED), NULL, KSYNC_VERDICT_UNSAFE);
    const ksync_msc *witness = witness_of(result);
    ksync_factors *factors = NULL;
    uint32_t number = 0;
    ASSERT_WRITES(ksync_msc_to_text, witness,
                  "writer->file!open writer->file!write writer->file?write");
    assert_false(is_causal(witness));
    assert_int_equal(chart_degree_of(witness), 1);
    OK(ksync_msc_factorize(witness, &factors));
    OK(ksync_factors_count(factors, &number));
    assert_int_equal(number, 2);
    OK(ksync_msc_turning_point(witness, &number));
    assert_int_equal(number, KSYNC_NONE);
    ksync_factors_free(factors);
    ksync_result_free(result);
}

static const rule *const CLIENT =
    RULES({"new", "start", "asked", KSYNC_WAITS, {{1, "ask"}}}, {"asked", "answer", "served"},
          {"asked", "never sent", "served"}, {"asked", "busy", "asked", KSYNC_WAITS, {{1, "ask"}}});

static ksync_model *asking(uint32_t network, const rule *server) {
    ksync_model *model = model_on(network);
    add(model, "client", "new", CLIENT);
    add(model, "server", "up", server);
    return model;
}

TEST(a_loss_leaves_an_actor_waiting_for_what_can_come) {
    const rule *server = RULES({"up", "ask", "up", 0, {{0, "answer"}}});
    ksync_result *result =
        verified(asking(KSYNC_NETWORK_LOSSY, server), NULL, KSYNC_VERDICT_UNSAFE);
    assert_first_fault(result, KSYNC_FAULT_STARVATION, 0, NULL);
    SHOWS(result, TEXT, "starvation: client waits for ever", ", which is lost",
          "* client is in state asked and waits for answer from server\n");
    SHOWS(result, JSON,
          "{\"kind\": \"loss\", \"from\": ", "\"client\": \"waits for answer from server\"");
    SHOWS(result, SVG, "class=\"loss\"");
    SHOWS(result, MERMAID, "--xp", " (lost)");
    SHOWS(result, DOT, ", which is lost");
    assert_lacks(result, TEXT, "never sent");
    ksync_result_free(result);
}

TEST(a_loop_says_what_happens_instead) {
    const rule *server = RULES({"up", "ask", "up", 0, {{0, "busy"}}});
    ksync_result *result = verified(asking(0, server), NULL, KSYNC_VERDICT_UNSAFE);
    uint32_t count = 0;
    assert_first_fault(result, KSYNC_FAULT_STARVATION, 0, NULL);
    OK(ksync_msc_loop(witness_of(result), NULL, &count));
    assert_int_equal(count, 4);
    SHOWS(result, TEXT, "instead, this keeps happening: ", "client receives busy from server",
          "the + part repeats for ever", "\n  + ");
    SHOWS(result, JSON, "\"repeatable\": true");
    SHOWS(result, SVG, "class=\"loop\"");
    SHOWS(result, MERMAID, "this repeats for ever");
    SHOWS(result, DOT, "color=blue", "blue: repeats for ever");
    ksync_result_free(result);
}

TEST(a_fair_loop_admits_that_there_is_a_way_out) {
    const rule *server =
        RULES({"up", "ask", "up", 0, {{0, "busy"}}}, {"up", "ask", "up", 0, {{0, "answer"}}});
    ksync_options *options = new_options();
    OK(ksync_options_set_fairness(options, KSYNC_FAIRNESS_WEAK));
    ksync_result *result = verified(asking(0, server), options, KSYNC_VERDICT_UNSAFE);
    SHOWS(result, TEXT, "client can wait for ever", "weak fairness does not force it");
    ksync_result_free(result);
}

TEST(a_duplicate_is_no_second_receive) {
    const rule *server =
        RULES({"up", "ask", "paid", 0, {{0, "answer"}}}, {"paid", "ask", .failure = "paid twice"});
    ksync_result *result =
        verified(asking(KSYNC_NETWORK_DUPLICATING, server), NULL, KSYNC_VERDICT_UNSAFE);
    SHOWS(result, TEXT, "server receives a duplicate of ask from client", "unordered, duplicating");
    SHOWS(result, JSON, "{\"kind\": \"duplicate\", \"offending\": true, \"from\": \"client\"");
    SHOWS(result, SVG, "class=\"duplicate\"");
    SHOWS(result, MERMAID, "p0-->>p1", "ask (duplicate)");
    SHOWS(result, DOT, "receives a duplicate of ask");
    assert_int_equal(chart_degree_of(witness_of(result)), 1);
    ksync_result_free(result);
}

TEST(a_crash_falls_between_two_sends_and_a_restart_follows) {
    ksync_model *model = model_on(0);
    add(model, "writer", "new", WRITER);
    add(model, "file", "shut",
        RULES({"shut", "open", "open"}, {"open", "write", "shut"},
              {"open", "open", .failure = "opened twice"}));
    OK(ksync_model_let_crash(model, 0));
    OK(ksync_model_set_crashes(model, 1, true));
    ksync_result *result = verified(model, NULL, KSYNC_VERDICT_UNSAFE);
    SHOWS(result, TEXT, "writer crashes, with 1 message unsent", "writer restarts",
          "(with restart)");
    SHOWS(result, JSON, "\"kind\": \"crash\"", "\"kind\": \"restart\"");
    SHOWS(result, SVG, "class=\"crash\"", "class=\"down\"", "class=\"restart\"");
    SHOWS(result, MERMAID, ". crashes, with 1 message unsent", ". restarts");
    SHOWS(result, DOT, "writer crashes", "writer restarts");
    ksync_result_free(result);
}

TEST(mail_to_a_crashed_actor_is_not_left_over) {
    const rule *client = RULES({"new", "start", "done", 0, {{1, "save"}}});
    const rule *disk = RULES({"empty", "save", "saved"}, {"saved", "restart", "saved"});
    for (int restarts = 0; restarts < 2; restarts++) {
        ksync_model *model = model_on(0);
        add(model, "client", "new", client);
        add(model, "disk", "empty", disk);
        claim(model, "saved", KSYNC_EVENTUALLY, "saved");
        OK(ksync_model_let_crash(model, 1));
        OK(ksync_model_set_crashes(model, 1, restarts));
        ksync_result *result = verified(model, NULL, KSYNC_VERDICT_UNSAFE);
        uint32_t leftovers = 1;
        OK(ksync_msc_story_size(witness_of(result), NULL, NULL, &leftovers));
        assert_int_equal(leftovers, 0);
        SHOWS(result, TEXT,
              restarts ? "disk is down, and loses save from client" : "and has crashed");
        SHOWS(result, SVG, restarts ? "class=\"drop\"" : "class=\"down\"");
        ksync_result_free(result);
    }
}

TEST(a_notice_has_no_bytes) {
    ksync_model *model = model_on(0);
    add(model, "boss", "new",
        RULES({"new", "start", "on", .watches_next_actor = true},
              {"on", "down", .failure = "alone"}));
    add(model, "hand", "new", RULES({"new", "start", "gone", KSYNC_STOPS}));
    ksync_result *result = verified(model, NULL, KSYNC_VERDICT_UNSAFE);
    const void *message = "";
    const char *peer = NULL;
    SHOWS(result, TEXT, "hand sends Down() to boss, who watches it", "on Down() from hand: alone");
    OK(ksync_msc_step_data(witness_of(result), 3, NULL, &peer, &message, NULL, NULL, NULL));
    assert_string_equal(peer, "hand");
    assert_null(message);
    ksync_result_free(result);
}

TEST(a_monitor_shows_what_it_heard_and_has_no_line) {
    ksync_model *model = model_on(0);
    add(model, "client", "new",
        RULES({"new", "start", "on", 0, {{0, "go"}}, "Call(read)"},
              {"on", "go", "done", .event = "Return(7)"}));
    const rule *history = RULES({"", "Return(7)", .failure = "not linearizable"});
    OK(ksync_model_add_monitor(model, "history", "", 1, 0, handle, (void *)history, NULL));
    ksync_result *result = verified(model, NULL, KSYNC_VERDICT_UNSAFE);
    assert_first_fault(result, KSYNC_FAULT_BAD_STATE, KSYNC_NONE, "history");
    SHOWS(result, TEXT,
          "the monitor 'history' fails when client announces Return(7): not linearizable",
          "The monitor heard, by step:\n      1  client: Call(read)\n      3  client: Return(7)\n");
    SHOWS(result, JSON, "\"process\": null, \"property\": \"history\"",
          "{\"step\": 2, \"process\": \"client\", \"event\": \"Return(7)\"}");
    SHOWS(result, SVG, "at step 1, client announces Call(read)");
    SHOWS(result, MERMAID, "at step 1, client announces Call(read)");
    assert_lacks(result, MERMAID, "as history");

    const void *event = NULL;
    uint32_t number = 0;
    uint64_t size = 0;
    OK(ksync_msc_announcement_count(witness_of(result), &number));
    assert_int_equal(number, 2);
    OK(ksync_msc_announcement(witness_of(result), 1, &number, NULL, &event, &size));
    assert_int_equal(number, 2);
    assert_string_equal(event, "Return(7)");
    assert_int_equal(size, sizeof "Return(7)");
    ksync_result_free(result);
}

TEST(a_fault_names_its_property) {
    static const struct {
        ksync_modality modality;
        ksync_fault kind;
        const char *state, *words;
    } cases[] = {
        {KSYNC_ALWAYS, KSYNC_FAULT_BAD_STATE, "open=0, size=0",
         "'p' must always hold, but does not"},
        {KSYNC_SOMETIMES, KSYNC_FAULT_NEVER_REACHED, "", "but no execution gets there"},
        {KSYNC_EVENTUALLY, KSYNC_FAULT_NOT_EVENTUALLY, "", "'p' never comes to hold for good"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ksync_model *model = writing(0);
        claim(model, "p", cases[i].modality, cases[i].state);
        ksync_result *result = verified(model, NULL, KSYNC_VERDICT_UNSAFE);
        assert_first_fault(result, cases[i].kind, KSYNC_NONE, "p");
        SHOWS(result, TEXT, cases[i].words);
        SHOWS(result, SVG, ksync_fault_name(cases[i].kind));
        if (cases[i].kind == KSYNC_FAULT_NEVER_REACHED)
            assert_lacks(result, TEXT, "An execution");
        ksync_result_free(result);
    }
}

static ksync_model *writing_to(const rule *file) {
    ksync_model *model = model_on(0);
    add(model, "writer", "new", WRITER);
    add(model, "file", "new", file);
    return model;
}

TEST(mail_to_an_ended_actor_can_be_allowed) {
    const rule *ends = RULES({"new", "open", "gone", KSYNC_STOPS});
    ksync_result *result = verified(writing_to(ends), NULL, KSYNC_VERDICT_UNSAFE);
    assert_first_fault(result, KSYNC_FAULT_UNREAD_MESSAGE, 1, NULL);
    SHOWS(result, TEXT, "write from writer is never received: file is in state gone and has ended",
          "(! is never received)", "allow unread mail to file");
    ksync_result_free(result);

    ksync_options *options = new_options();
    OK(ksync_options_allow_unread_by(options, "file"));
    result = verified(writing_to(ends), options, KSYNC_VERDICT_SAFE);
    SHOWS(result, TEXT, "Mail to file may stay unread.");
    ksync_result_free(result);

    result = verified(writing_to(RULES({"new", "write", "new"}, {"new", "open", "deaf"})), NULL,
                      KSYNC_VERDICT_UNSAFE);
    assert_lacks(result, TEXT, "allow unread");
    ksync_result_free(result);
}

TEST(a_system_gets_that_hint_and_none_of_the_new_kinds) {
    ksync_system *system = system_from(".outputs\n.state graph\na 1 ! m b\n.marking a\n.end\n"
                                       ".outputs\n.state graph\na 0 ! n b\n.marking a\n.end\n");
    ksync_result *result = NULL;
    ksync_step_kind kind = KSYNC_STEP_DROP;
    const void *state = "";
    const char *name = "";
    OK(ksync_verify(system, NULL, &result, NULL));
    SHOWS(result, TEXT, " --allow-unread-by 0", " --allow-unread-by 1");
    assert_lacks(result, JSON, "starvation");
    assert_lacks(result, JSON, "property");
    OK(ksync_msc_step_data(witness_of(result), 0, &kind, NULL, NULL, NULL, &state, NULL));
    assert_int_equal(kind, KSYNC_STEP_MOVE);
    assert_null(state);
    OK(ksync_result_handlers(result, NULL, &name, NULL));
    assert_null(name);
    ksync_result_free(result);
    ksync_system_free(system);
}

static ksync_model *flooding(void) {
    static const rule timer[] = {{"on", "action", "on", 0, {{1, "tick"}}}, {NULL}};
    static const rule counter[] = {{"even", "tick", "odd"}, {"odd", "tick", "even"}, {NULL}};
    ksync_model *model = model_on(KSYNC_NETWORK_UNORDERED);
    add(model, "timer", "on", timer);
    add(model, "counter", "even", counter);
    OK(ksync_model_add_action(model, 0, "times out", KSYNC_SPONTANEOUS, NULL));
    return model;
}

TEST(unknown_says_how_far_it_got) {
    ksync_options *options = new_options();
    OK(ksync_options_set_node_limit(options, 500));
    ksync_result *result = verified(flooding(), options, KSYNC_VERDICT_UNKNOWN);
    SHOWS(result, TEXT, "unknown: the limit on nodes was reached", "Handlers were called on ",
          "The actor with the most states is counter, with 2.", "A queue to counter grew to ",
          "when_idle", "set a limit on queue length",
          "Not ruled out: unread-message, bad-state, starvation.");
    SHOWS(result, JSON, "\"reason\": \"node-limit\"", "\"longest_queue\": {\"to\": \"counter\"");
    assert_lacks(result, TEXT, "--");
    ksync_result_free(result);

    options = new_options();
    OK(ksync_options_set_queue_limit(options, 3));
    result = verified(flooding(), options, KSYNC_VERDICT_UNKNOWN);
    SHOWS(result, TEXT, "unknown: a queue could grow past the limit on queue length", "when_idle");
    assert_lacks(result, TEXT, "set a limit");
    ksync_result_free(result);
}

TEST(names_stay_text) {
    ksync_model *model = model_on(KSYNC_NETWORK_LOSSY);
    add(model, "<a>\"%s", "<s>", RULES({"<s>", "action", "<t>\n", KSYNC_WAITS, {{1, "<m>;\""}}}));
    add(model, "<b>", "<s>", RULES({"<s>", "<m>;\"", "<s>", 0, {{0, "<r>"}}}));
    OK(ksync_model_add_action(model, 0, "<acts>", KSYNC_SPONTANEOUS, NULL));
    ksync_result *result = verified(model, NULL, KSYNC_VERDICT_UNSAFE);
    SHOWS(result, TEXT, "<a>\"%s <acts>", "<t>\\x0a");
    SHOWS(result, JSON, "\"process\": \"<a>\\\"%s\"");
    SHOWS(result, SVG, "&lt;acts&gt;");
    SHOWS(result, DOT, "<a>\\\"%s <acts>");
    static const char *const tags[] = {"<a>", "<b>", "<s>", "<t>", "<m>", "<r>", "<acts>"};
    for (size_t i = 0; i < COUNT_OF(tags); i++) {
        assert_lacks(result, SVG, tags[i]);
        assert_lacks(result, MERMAID, tags[i]);
    }
    ksync_result_free(result);
}

static void assert_refused(ksync_model *model, ksync_options *options, ksync_status status,
                           const char *words) {
    ksync_result *result = NULL;
    ksync_error *error = NULL;
    assert_int_equal(ksync_verify_model(model, options, &result, &error), status);
    assert_null(result);
    char *text = describe(error);
    assert_contains(text, words);
    free(text);
    ksync_model_free(model);
    ksync_options_free(options);
}

TEST(what_cannot_be_asked_is_refused_by_name) {
    ksync_options *options = new_options();
    OK(ksync_options_parse_capacity(options, "2", NULL));
    assert_refused(writing(0), options, KSYNC_ERROR_UNSUPPORTED, "capacities");
    options = new_options();
    OK(ksync_options_set_queues(options, KSYNC_QUEUES_CHANNELS));
    assert_refused(writing(0), options, KSYNC_ERROR_UNSUPPORTED, "channels");
    assert_refused(model_on(0), NULL, KSYNC_ERROR_INVALID_ARGUMENT, "no actor");
    assert_refused(NULL, NULL, KSYNC_ERROR_INVALID_ARGUMENT, "NULL");
}

RUN_TESTS(CASE(safe_says_under_what_and_keeps_its_examples),
          CASE(safe_names_crashes_and_weak_fairness), CASE(a_message_overtakes),
          CASE(old_chart_calls_take_such_a_witness),
          CASE(a_loss_leaves_an_actor_waiting_for_what_can_come),
          CASE(a_loop_says_what_happens_instead), CASE(a_fair_loop_admits_that_there_is_a_way_out),
          CASE(a_duplicate_is_no_second_receive),
          CASE(a_crash_falls_between_two_sends_and_a_restart_follows),
          CASE(mail_to_a_crashed_actor_is_not_left_over), CASE(a_notice_has_no_bytes),
          CASE(a_monitor_shows_what_it_heard_and_has_no_line), CASE(a_fault_names_its_property),
          CASE(mail_to_an_ended_actor_can_be_allowed),
          CASE(a_system_gets_that_hint_and_none_of_the_new_kinds),
          CASE(unknown_says_how_far_it_got), CASE(names_stay_text),
          CASE(what_cannot_be_asked_is_refused_by_name))
