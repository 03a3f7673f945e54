#include "support/tables.h"

static void answer_with(const plain_actor *actor, const plain_outcome *outcome, ksync_turn *turn) {
    for (uint32_t i = 0; i < MOST_ACTORS; i++)
        if (outcome->watches >> i & 1)
            ksync_turn_watch(turn, i);
    for (int i = 0; i < outcome->event_count; i++)
        ksync_turn_announce(turn, &outcome->events[i], 1);
    for (const plain_post *p = outcome->posts; p < outcome->posts + outcome->post_count; p++)
        ksync_turn_send(turn, p->receiver, &p->message, 1, p->network);
    if (outcome->ending == FAILS)
        ksync_turn_fail(turn, "its table says so");
    else if (outcome->ending == DEFERS)
        ksync_turn_defer(turn);
    else if (outcome->ending == STASHES)
        ksync_turn_stash(turn);
    else
        ksync_turn_become(turn, &outcome->state, 1,
                          (actor->waits >> outcome->state & 1 ? KSYNC_WAITS : 0) |
                              (outcome->ending == STOPS ? KSYNC_STOPS : 0));
}

static ksync_status act(void *data, uint32_t self, const void *state, uint64_t size,
                        ksync_cause cause, uint32_t source, const void *message,
                        uint64_t message_size, ksync_turn *turn) {
    const plain_actor *actor = &((const plain_model *)data)->actors[self];
    uint8_t now = *(const uint8_t *)state;
    const plain_handler *handler = &actor->on_start[now];
    REQUIRE(size == 1 && message_size == (cause == KSYNC_CAUSE_MESSAGE));
    if (cause == KSYNC_CAUSE_RESTART) {
        if (actor->restarts_in[now])
            answer_with(actor, &(plain_outcome){.state = actor->restarts_in[now]}, turn);
        return KSYNC_OK;
    }
    if (cause == KSYNC_CAUSE_ACTION)
        handler = &actor->on_action[now][source];
    else if (cause != KSYNC_CAUSE_START)
        handler = &actor->on_message[now][source][message ? *(const uint8_t *)message : NOTICE];
    for (int i = 0; i < handler->count; i++)
        answer_with(actor, &handler->outcomes[i], turn);
    return KSYNC_OK;
}

static ksync_status observe(void *data, uint32_t self, const void *state, uint64_t size,
                            ksync_cause cause, uint32_t source, const void *event,
                            uint64_t event_size, ksync_turn *turn) {
    const plain_monitor *monitor = &((const plain_model *)data)->monitors[self];
    REQUIRE(cause == KSYNC_CAUSE_EVENT && size == 1 && event_size == 1);
    uint8_t next = monitor->on_event[*(const uint8_t *)state][source][*(const uint8_t *)event];
    return next == MONITOR_FAILS
               ? ksync_turn_fail(turn, "its table says so")
               : ksync_turn_become(turn, &next, 1, monitor->waits >> next & 1 ? KSYNC_WAITS : 0);
}

static ksync_status give_field(__attribute__((unused)) void *data,
                               __attribute__((unused)) uint32_t actor, const void *state,
                               uint64_t size, uint32_t field, uint64_t *value) {
    REQUIRE(size == 1);
    *value = (uint64_t)field_of(*(const uint8_t *)state, (int)field);
    return KSYNC_OK;
}

static bool has_mail(ksync_world *world, const plain_term *term) {
    uint32_t count = 0;
    int found = 0;
    ksync_world_mail_count(world, &count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t sender = 0;
        uint32_t receiver = 0;
        const void *message = NULL;
        uint64_t size = 0;
        ksync_world_mail(world, i, &sender, &receiver, &message, &size);
        found += receiver == term->actor &&
                 term->among >> (message ? *(const uint8_t *)message : NOTICE) & 1;
    }
    return found > term->number;
}

static bool is_true(ksync_world *world, const plain_term *term) {
    const void *state = NULL;
    uint64_t value = 0;
    ksync_bool is_crashed = false;
    if (term->kind == STATE_AMONG)
        return !ksync_world_state(world, term->actor, &state, &value) &&
               term->among >> *(const uint8_t *)state & 1;
    if (term->kind == FIELD_AMONG)
        return !ksync_world_field(world, term->actor, term->number, &value) &&
               term->among >> value & 1;
    if (term->kind == HAS_CRASHED)
        return !ksync_world_is_crashed(world, term->actor, &is_crashed) && is_crashed;
    return has_mail(world, term);
}

/* It stops at the first false term, so that what it reads depends on what it has read. */
static ksync_status decide(void *data, ksync_world *world, ksync_bool *holds) {
    const plain_property *property = data;
    bool all = true;
    for (int i = 0; all && i < property->term_count; i++)
        all = is_true(world, &property->terms[i]);
    *holds = all != property->is_negated;
    return KSYNC_OK;
}

#define NAME(letter, number) ((const char[]){letter, (char)('0' + (number)), 0})

static ksync_status add_actor(const plain_model *m, int i, ksync_model *model) {
    const plain_actor *actor = &m->actors[i];
    ksync_status status = ksync_model_add_actor(model, NAME('a', i), &(uint8_t){0}, 1,
                                                actor->waits & 1, act, (void *)m, NULL);
    for (int a = 0; !status && a < actor->action_count; a++)
        status = ksync_model_add_action(model, (uint32_t)i, NAME('t', a), actor->timings[a], NULL);
    return !status && actor->is_fragile ? ksync_model_let_crash(model, (uint32_t)i) : status;
}

ksync_status model_of_tables(const plain_model *m, ksync_model **model) {
    ksync_status status = ksync_model_new(model);
    for (int i = 0; !status && i < m->actor_count; i++)
        status = add_actor(m, i, *model);
    for (int i = 0; !status && i < m->monitor_count; i++)
        status = ksync_model_add_monitor(*model, NAME('m', i), &(uint8_t){0}, 1,
                                         m->monitors[i].waits & 1, observe, (void *)m, NULL);
    for (int i = 0; !status && i < m->property_count; i++)
        status = ksync_model_add_property(*model, NAME('p', i), m->properties[i].modality, decide,
                                          (void *)&m->properties[i], NULL);
    if (status) {
        ksync_model_free(*model);
        *model = NULL;
        return status;
    }
    OK(ksync_model_set_network(*model, m->network));
    OK(ksync_model_set_crashes(*model, m->most_crashes, m->restarts));
    OK(ksync_model_set_fields(*model, give_field, NULL));
    return KSYNC_OK;
}

ksync_options *options_of_tables(const plain_model *m) {
    ksync_options *options = NULL;
    OK(ksync_options_new(&options));
    if (m->has_mailboxes)
        OK(ksync_options_set_queues(options, KSYNC_QUEUES_MAILBOXES));
    if (m->is_weakly_fair)
        OK(ksync_options_set_fairness(options, KSYNC_FAIRNESS_WEAK));
    for (int i = 0; i < m->actor_count; i++)
        if (m->actors[i].is_excused)
            OK(ksync_options_allow_unread_by(options, NAME('a', i)));
    return options;
}

static void append_handler(char **text, const char *cause, int number, const plain_handler *h) {
    static const char *const endings[] = {"becomes", "stops in", "fails", "defers", "stashes"};
    for (const plain_outcome *o = h->outcomes; o < h->outcomes + h->count; o++) {
        append(text, "    %s%d:", cause, number);
        for (const plain_post *p = o->posts; p < o->posts + o->post_count; p++)
            append(text, " a%d!%d (network %d),", p->receiver, p->message, p->network);
        for (int i = 0; i < o->event_count; i++)
            append(text, " announces %d,", o->events[i]);
        if (o->watches)
            append(text, " watches %#x,", o->watches);
        append(text, " %s %d\n", endings[o->ending], o->state);
    }
}

static void append_actor(char **text, const plain_model *m, const plain_actor *actor) {
    append(text, "a%d: fragile %d, excused %d, waits %#x, timings %d %d\n",
           (int)(actor - m->actors), actor->is_fragile, actor->is_excused, actor->waits,
           actor->timings[0], actor->timings[1]);
    for (int s = 0; s < MOST_STATES; s++) {
        append(text, "  state %d, restarts in %d\n", s, actor->restarts_in[s]);
        append_handler(text, "start in ", s, &actor->on_start[s]);
        for (int a = 0; a < actor->action_count; a++)
            append_handler(text, "t", a, &actor->on_action[s][a]);
        for (int from = 0; from < m->actor_count; from++)
            for (int message = 0; message <= NOTICE; message++)
                append_handler(text, (const char[]){'a', (char)('0' + from), '?', 0}, message,
                               &actor->on_message[s][from][message]);
    }
}

char *text_of_tables(const plain_model *m) {
    char *text = NULL;
    append(&text,
           "network %d, crashes %d, restarts %d, mailboxes %d, weakly fair %d, monitors %d\n",
           m->network, m->most_crashes, m->restarts, m->has_mailboxes, m->is_weakly_fair,
           m->monitor_count);
    for (int i = 0; i < m->actor_count; i++)
        append_actor(&text, m, &m->actors[i]);
    for (int i = 0; i < m->property_count; i++) {
        const plain_property *p = &m->properties[i];
        append(&text, "p%d: modality %d, negated %d", i, p->modality, p->is_negated);
        for (const plain_term *t = p->terms; t < p->terms + p->term_count; t++)
            append(&text, ", (kind %d, a%d, %d, %#x)", t->kind, t->actor, t->number, t->among);
        append(&text, "\n");
    }
    return text;
}
