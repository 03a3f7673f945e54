#include "support/small.h"

#include "engines/reductions.h"
#include "model/system.h"

enum {
    LONG_RUN = 1000 /* systems */
};

name named(char prefix, int number) {
    name made = {0};
    (void)snprintf(made.text, sizeof made.text, "%c%d", prefix, number);
    return made;
}

name queue_name(const small_system *s, int queue) {
    name made = {0};
    if (s->kind == PAIRS)
        (void)snprintf(made.text, sizeof made.text, "p%d:p%d", queue / SMALL_PROCESSES,
                       queue % SMALL_PROCESSES);
    else
        (void)snprintf(made.text, sizeof made.text, s->kind == CHANNELS ? "%d" : "p%d", queue);
    return made;
}

int number_in(const char *text) {
    return (int)strtol(text + 1, NULL, 10);
}

static void build_transition(ksync_builder *b, const small_system *s, const plain_transition *t) {
    name n[] = {named('p', t->process), named('s', t->source), named('p', t->peer),
                named('m', t->message), named('s', t->target)};
    if (t->action == SILENT)
        OK(ksync_builder_add_silent(b, n[0].text, n[1].text, n[4].text, NULL));
    else if (s->kind == CHANNELS)
        OK((t->action == SEND ? ksync_builder_add_channel_send : ksync_builder_add_channel_receive)(
            b, n[0].text, n[1].text, t->peer, n[3].text, n[4].text, NULL));
    else
        OK((t->action == SEND ? ksync_builder_add_send : ksync_builder_add_receive)(
            b, n[0].text, n[1].text, t->peer == ANYONE ? NULL : n[2].text, n[3].text, n[4].text,
            NULL));
}

static ksync_system *build(const small_system *s) {
    ksync_builder *b = NULL;
    ksync_system *system = NULL;
    OK(ksync_builder_new(&b));
    for (int p = 0; p < s->process_count; p++) {
        name process = named('p', p);
        OK(ksync_builder_add_process(b, process.text, "s0", NULL));
        for (int i = 0; i < s->state_count[p]; i++) {
            name state = named('s', i);
            OK((s->final[p][i] ? ksync_builder_add_final_state
                               : ksync_builder_add_state)(b, process.text, state.text, NULL));
            if (s->error[p][i])
                OK(ksync_builder_add_error_state(b, process.text, state.text, NULL));
            if (s->choice[p][i])
                OK(ksync_builder_add_choice(
                    b, process.text, state.text,
                    s->choice[p][i] == DECIDES ? KSYNC_CHOICE_DECIDE : KSYNC_CHOICE_SELECT, NULL));
        }
    }
    for (int i = 0; i < s->transition_count; i++)
        build_transition(b, s, &s->transitions[i]);
    for (int channel = 0; channel < s->channel_count; channel++)
        if (s->lossy[channel])
            OK(ksync_builder_add_lossy_channel(b, channel, NULL));
    for (int queue = 0; s->has_capacities && queue < SMALL_QUEUES; queue++)
        if (s->promised[queue] != ENDLESS && is_written_to(s, queue))
            OK(ksync_builder_add_capacity(b, queue_name(s, queue).text, s->promised[queue],
                                          s->greatest[queue] == ENDLESS, NULL));
    OK(ksync_builder_set_queues(b, s->kind));
    OK(ksync_builder_build(b, &system, NULL));
    ksync_builder_free(b);
    for (int p = 0; p < s->process_count; p++)
        for (int i = 0; i < s->state_count[p]; i++)
            REQUIRE(!s->awaits[p][i] ||
                    KS_PUSH(NULL, &system->processes.at[p].having[KS_AWAITS], (uint32_t)i));
    return system;
}

static int used_message(dice *d, const small_system *s) {
    const plain_transition *t = NULL;
    while (!t || t->action == SILENT)
        t = &s->transitions[roll(d, s->transition_count)];
    return t->message;
}

/* In a pattern, x and y are two of the system's messages, and z is a new choice each time. */
static void add_part(dice *d, const small_system *s, char **texts) {
    static const char *const patterns[] = {
        "(z|z|z|z|z|z)^*", "(z|z|z|z|z|z)^*", "(z|z|z)", "_", "x", "x^+",
        "(x|y)^*",         "(x.y)^*",         "(y|x.x)"};
    int messages[] = {used_message(d, s), used_message(d, s), 0};
    for (const char *at = patterns[roll(d, COUNT_OF(patterns))]; *at; at++) {
        messages[2] = used_message(d, s);
        if (*at >= 'x' && *at <= 'z') {
            append(&texts[0], "m%d", messages[*at - 'x']);
            append(&texts[1], "%c", 'a' + messages[*at - 'x']);
        } else {
            append(&texts[0], "%c", *at);
            append(&texts[1], "%.*s", !strchr("_.^", *at), at);
        }
    }
}

/* The same condition for the library, and for regcomp(). */
static void add_condition(dice *d, small_subject *s) {
    char *texts[2] = {NULL};
    append(&texts[1], "^");
    for (int channel = 0; channel < s->plain.channel_count; channel++) {
        for (int count = 1 + roll(d, 2), i = 0; i < count; i++) {
            append(&texts[0], "%s", i ? "." : channel ? ".#." : "");
            append(&texts[1], "%s", !i && channel ? "#" : "");
            add_part(d, &s->plain, texts);
        }
    }
    append(&texts[1], "$");
    OK(ksync_target_set_condition(s->target, texts[0]));
    REQUIRE(regcomp(&s->condition, texts[1], REG_EXTENDED | REG_NOSUB) == 0);
    free(texts[0]);
    free(texts[1]);
}

static dice draw(uint32_t seed, small_system *s) {
    dice d = {seed};
    bool has_traits = seed & (WITH_TRAITS | WITH_CAPACITIES) && !(seed & OF_LOOKALIKES);
    if (seed & OF_LOOKALIKES)
        sketch_lookalikes(&d, s);
    else if (seed & OF_ACTORS)
        sketch_actors(&d, s);
    else
        sketch(&d, s, has_traits && seed % 4 == 3);
    if (seed & WITH_CROWDS && s->kind != CHANNELS)
        add_crowds(&d, s);
    if (has_traits)
        add_traits(&d, s);
    if (has_traits || (seed & OF_ACTORS))
        add_awaiting(&d, s);
    if (seed & WITH_CAPACITIES)
        add_capacities(&d, s);
    return d;
}

void make_small_subject(uint32_t seed, small_subject *s) {
    dice d = draw(seed, &s->plain);
    s->system = build(&s->plain);
    OK(ksync_target_new(&s->target));
    for (int p = 0; p < s->plain.process_count; p++) {
        s->wanted[p] = p && chance(&d, 35) ? ANYONE : roll(&d, s->plain.state_count[p]);
        name n[] = {named('p', p), named('s', s->wanted[p])};
        if (s->wanted[p] != ANYONE)
            OK(ksync_target_add(s->target, n[0].text, n[1].text));
    }
    s->has_condition = s->plain.kind == CHANNELS && chance(&d, 70);
    if (s->has_condition)
        add_condition(&d, s);
}

void small_subject_free(small_subject *s) {
    ksync_system_free(s->system);
    ksync_target_free(s->target);
    if (s->has_condition)
        regfree(&s->condition);
}

static void print_small_subject(uint32_t seed) {
    static small_system s;
    ksync_conversion *conversion = NULL;
    ksync_options *options = NULL;
    const char *text = NULL;
    (void)draw(seed, &s);
    ksync_system *system = build(&s);
    OK(ksync_options_new(&options));
    OK(ksync_options_set_queues(options, s.kind));
    (void)fprintf(stderr, "The last system had seed %u, on %s:\n", seed, ksync_queues_name(s.kind));
    if (s.kind != CHANNELS &&
        ksync_system_convert(system, KSYNC_OUTPUT_FSA, 0, NULL, options, &conversion, NULL) ==
            KSYNC_OK &&
        ksync_conversion_text(conversion, &text) == KSYNC_OK)
        (void)fputs(text, stderr);
    for (const plain_transition *t = s.transitions; !text && t < s.transitions + s.transition_count;
         t++)
        (void)fprintf(
            stderr, "p%d: s%d%s%s%s%s %d %c m%d s%d\n", t->process, t->source,
            s.final[t->process][t->source] ? " (final)" : "",
            s.error[t->process][t->source] ? " (error)" : "",
            s.awaits[t->process][t->source] ? " (awaits)" : "",
            (const char *[]){"", " (decides)", " (selects)"}[s.choice[t->process][t->source]],
            t->peer, "!?-"[t->action], t -> message, t -> target);
    for (int queue = 0; !text && queue < SMALL_QUEUES; queue++)
        if (is_written_to(&s, queue))
            (void)fprintf(stderr, "%s: %d to %d%s\n", queue_name(&s, queue).text, s.promised[queue],
                          s.greatest[queue], s.lossy[queue] ? ", lossy" : "");
    ksync_conversion_free(conversion);
    ksync_options_free(options);
    ksync_system_free(system);
}

uint32_t current_seed;
static bool is_in_trial;
static uint32_t fired_in_run; /* reductions, on any kind of queues */

/* Such a run leaves out the systems on one thread, so it is for other runs to meet every case. */
static bool seeks_races(void) {
    return setting("KSYNC_TEST_THREADED_ONLY", 0);
}

uint32_t run_trials(void (*trial)(void), uint32_t bits, uint32_t usual_number) {
    uint32_t first = setting("KSYNC_TEST_SEED", 0) | bits;
    uint32_t systems = setting("KSYNC_TEST_SYSTEMS", usual_number);
    fired_in_run = 0;
    is_in_trial = true;
    for (current_seed = first; current_seed < first + systems; current_seed++)
        if (!seeks_races() || current_seed % THREADED_ONE_IN == 0)
            trial();
    is_in_trial = false;
    return systems;
}

int print_failed_trial(void **unused) {
    (void)unused;
    if (is_in_trial)
        print_small_subject(current_seed);
    is_in_trial = false;
    return 0;
}

bool is_target(const small_subject *s, const configuration *c) {
    for (int p = 0; p < s->plain.process_count; p++)
        if (s->wanted[p] != ANYONE && s->wanted[p] != c->states[p])
            return false;
    char text[MOST_MAIL + ALL_CHANNELS + 1] = {0};
    for (int channel = 0, size = 0, i = 0; s->has_condition && channel < s->plain.channel_count;
         channel++) {
        if (channel)
            text[size++] = '#';
        for (; i < c->count && c->mail[i].queue == channel; i++)
            text[size++] = (char)('a' + c->mail[i].message);
    }
    return !s->has_condition || regexec(&s->condition, text, 0, NULL, 0) == 0;
}

void assert_often(const char *what, uint32_t times, uint32_t systems, uint32_t percent) {
    uint64_t least = ((uint64_t)systems * percent + 99) / 100;
    if (systems < LONG_RUN)
        least /= 2;
    print_message("%8u %s\n", times, what);
    if ((!times || times < least) && !seeks_races())
        fail_msg("%s: only %u times in %u systems", what, times, systems);
}

/* Pairs are as loose as can be. */
void assert_fires(int kind, uint32_t reduction, uint32_t times, uint32_t used, uint32_t systems) {
    uint32_t idle = kind == PAIRS ? KS_REDUCE_LOOSENING : 0;
    print_message("%8u on %s with reduction %#x\n", times, ksync_queues_name(kind), reduction);
    fired_in_run |= times ? reduction : 0;
    if (!(reduction & used & ~idle))
        assert_int_equal(times, 0);
    else if (systems > LONG_RUN)
        assert_true(times >= systems / LONG_RUN);
    else if (kind == CHANNELS && !(fired_in_run & reduction) && !seeks_races())
        fail_msg("reduction %#x never fired in %u systems", reduction, systems);
}
