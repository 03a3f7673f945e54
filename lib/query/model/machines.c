#include "query/model/machines.h"

#include <stdio.h>

#include "actors/pairs.h"
#include "model/builder.h"
#include "query/result.h"

enum {
    EFFORT_PER_PAIR = 1000
};

typedef struct {
    char text[sizeof "sends 4294967295"];
} name;

static const char FAILED[] = "failed";
static const char STOPPED[] = "stopped";
static const char STARTING[] = "starting";

/* A failure sticks. */
typedef struct {
    const ks_behaviour *behaviour;
    ksync_builder *builder;
    bool is_exact; /* every step is sure, and can be taken at any time */
    const char *actor;
    ksync_status status;
} translator;

static name name_of(const char *kind, uint32_t number) {
    name made;
    (void)snprintf(made.text, sizeof made.text, "%s %u", kind, number);
    return made;
}

static void note(translator *t, ksync_status status) {
    t->status = t->status == KSYNC_OK ? status : t->status;
}

static void mark(translator *t, const char *state, ks_trait trait) {
    note(t, ksync__add_state_with(t->builder, t->actor, state, trait, NULL));
}

static void add_silent(translator *t, const char *source, const char *target) {
    note(t, ksync_builder_add_silent(t->builder, t->actor, source, target, NULL));
}

static void add_receive(translator *t, const char *source, ks_stimulus given, const char *target) {
    note(t, ksync_builder_add_receive(t->builder, t->actor, source,
                                      ks_party_name(t->behaviour->model, given.source),
                                      name_of("m", given.value).text, target, NULL));
}

static bool keeps_waiting(const translator *t, const ks_effect *effect) {
    return !effect->stops && t->behaviour->states.at[effect->state].waits;
}

/* Adds the sends of an effect, and gives the state from which they start. */
static name add_sends(translator *t, const ks_effect *effect) {
    const ks_behaviour *b = t->behaviour;
    name next = name_of("in", effect->state);
    if (effect->failure != KSYNC_NONE || effect->stops)
        (void)snprintf(next.text, sizeof next.text, "%s", effect->stops ? STOPPED : FAILED);
    for (uint32_t i = effect->posts.end; i-- > effect->posts.first;) {
        const ks_posted_letter *letter = ks_letter_at(b, b->posts.at[i].letter);
        name source = name_of("sends", i);
        note(t, ksync_builder_add_send(t->builder, t->actor, source.text,
                                       ks_party_name(b->model, letter->receiver),
                                       name_of("m", letter->message).text, next.text, NULL));
        if (b->posts.at[i].is_lossy)
            add_silent(t, source.text, next.text);
        if (keeps_waiting(t, effect))
            mark(t, source.text, KS_AWAITS);
        next = source;
    }
    return next;
}

/* To a system, any receive ends a wait, and a loss is a way out like any other. */
static void add_pair(translator *t, const ks_pair_met *pair) {
    const ks_behaviour *b = t->behaviour;
    ks_stimulus given = pair->stimulus;
    ks_party_state state = b->states.at[given.state];
    name own = name_of("in", given.state);
    const char *source = given.cause == KSYNC_CAUSE_START ? STARTING : own.text;
    bool is_mail = given.cause == KSYNC_CAUSE_MESSAGE;
    bool may_stay = t->is_exact || b->is_excused.at[state.party];
    t->actor = ks_party_name(b->model, state.party);
    if (is_mail && (pair->response.stashes || (pair->response.defers && !may_stay)))
        add_receive(t, source, given, FAILED);
    if (given.cause == KSYNC_CAUSE_START && !ks_span_size(pair->response.effects))
        add_silent(t, source, FAILED);
    KS_EACH (i, pair->response.effects) {
        const ks_effect *effect = &b->effects.at[i];
        if (is_mail)
            add_receive(t, source, given,
                        state.waits && keeps_waiting(t, effect) ? FAILED
                                                                : add_sends(t, effect).text);
        else if (given.cause == KSYNC_CAUSE_START || !ks_does_nothing(effect))
            add_silent(t, source, add_sends(t, effect).text);
    }
}

/* A state that waits gets a move in vain, so that it does not look like an end. */
static void add_state(translator *t, uint32_t state) {
    const ks_behaviour *b = t->behaviour;
    name own = name_of("in", state);
    t->actor = ks_party_name(b->model, b->states.at[state].party);
    mark(t, own.text, !b->states.at[state].waits ? KS_FINAL : t->is_exact ? KS_AWAITS : KS_ERROR);
    if (b->states.at[state].waits)
        note(t, ksync_builder_add_receive(t->builder, t->actor, own.text, t->actor, "nothing",
                                          FAILED, NULL));
}

static void forbid_after_stop(translator *t, uint32_t letter) {
    const ks_behaviour *b = t->behaviour;
    uint32_t receiver = ks_letter_at(b, letter)->receiver;
    t->actor = ks_party_name(b->model, receiver);
    if (!b->is_excused.at[receiver])
        add_receive(t, STOPPED, ks_on_letter(b, receiver, letter), FAILED);
}

static ksync_status translate(const ks_behaviour *b, const ks_pairs *pairs, ksync_system **system) {
    translator t = {b, .is_exact = !pairs->has_doubtful_steps};
    note(&t, ksync_builder_new(&t.builder));
    for (uint32_t actor = 0; t.status == KSYNC_OK && actor < ks_actor_count(b->model); actor++) {
        t.actor = ks_party_name(b->model, actor);
        note(&t, ksync_builder_add_process(t.builder, t.actor, STARTING, NULL));
        mark(&t, FAILED, KS_ERROR);
        mark(&t, STOPPED, KS_FINAL);
    }
    for (size_t i = 0; t.status == KSYNC_OK && i < pairs->states.count; i++)
        add_state(&t, pairs->states.at[i]);
    for (size_t i = 0; t.status == KSYNC_OK && i < pairs->met.count; i++)
        add_pair(&t, &pairs->met.at[i]);
    for (size_t i = 0; t.status == KSYNC_OK && !t.is_exact && i < pairs->letters.count; i++)
        forbid_after_stop(&t, pairs->letters.at[i]);
    if (t.status == KSYNC_OK)
        t.status = ksync_builder_build(t.builder, system, NULL);
    ksync_builder_free(t.builder);
    return t.status;
}

static ksync_status ask(const ks_behaviour *b, const ks_pairs *pairs, uint64_t effort,
                        ksync_result **result) {
    ks_budget *budget = b->budget;
    ksync_options options = *budget->options;
    ksync_system *system = NULL;
    options.time_limit = ksync__budget_time_left(budget);
    options.memory_limit = budget->memory_limit ? budget->memory_limit - budget->memory + 1 : 0;
    options.queues = b->post.has_mailboxes ? KSYNC_QUEUES_MAILBOXES : KSYNC_QUEUES_PAIRS;
    options.allows_unread |= pairs->has_doubtful_steps;
    options.network = 0;
    options.node_limit = 0;
    options.fired_reductions = NULL;
    options.effort = effort;
    ksync_status status = translate(b, pairs, &system);
    if (status == KSYNC_OK)
        status = ksync_verify(system, &options, result, NULL);
    ksync_system_free(system);
    return status;
}

bool ksync__prove_on_machines(ks_behaviour *behaviour, uint64_t effort, ks_proof *proof) {
    ks_pairs pairs = {behaviour};
    ksync_result *result = NULL;
    bool ok = ksync__find_all_pairs(&pairs, effort / EFFORT_PER_PAIR);
    ksync_status status =
        ok && pairs.is_closed ? ask(behaviour, &pairs, effort, &result) : KSYNC_OK;
    proof->is_hopeless = pairs.needs_more_than_fifo || status != KSYNC_OK ||
                         (result && result->verdict == KSYNC_VERDICT_UNSAFE);
    if (result && result->verdict == KSYNC_VERDICT_SAFE)
        proof->engine = result->engine;
    if (result && result->reason == KSYNC_REASON_CANCELLED)
        ok = ks_give_up(behaviour->budget, KSYNC_ERROR_CANCELLED);
    ksync_result_free(result);
    ksync__pairs_release(&pairs);
    return ks_got_memory(behaviour->budget, status != KSYNC_ERROR_NO_MEMORY) && ok;
}
