#include "support/random_models.h"

enum {
    WITH_NETWORKS = 1 << 0,
    WITH_MAILBOXES = 1 << 1,
    WITH_DEFER = 1 << 2,
    WITH_STASH = 1 << 3,
    WITH_CHOICES = 1 << 4,
    WITH_STOP = 1 << 5,
    WITH_WATCH = 1 << 6,
    WITH_CRASHES = 1 << 7,
    WITH_ACTIONS = 1 << 8,
    WITH_TIMERS = 1 << 9,
    WITH_WAITS = 1 << 10,
    WITH_MONITORS = 1 << 11,
    WITH_PROPERTIES = 1 << 12,
    WITH_MAIL_READ = 1 << 13,
    WITH_WEAK_FAIRNESS = 1 << 14,
    WITH_LOOPS = 1 << 15,
    WITH_ASSERTIONS = 1 << 16,
    ALL_FEATURES = (1 << 17) - 1,
    WITH_ROUNDS = 1 << 17,
    WITH_FLOODS = 1 << 18
};

enum {
    MOST_ROUNDS = 3 /* the request of a round is that number, and its reply is 3 more */
};

/* A model has all features of the first set, and about half of the second. */
static const int FEATURES[SORT_COUNT][2] = {
    [SORT_EVERYTHING] = {0, ALL_FEATURES},
    [SORT_NETWORKS] = {WITH_NETWORKS, WITH_MAILBOXES | WITH_DEFER | WITH_WAITS | WITH_ASSERTIONS},
    [SORT_SELECTIVE] = {WITH_STASH, WITH_DEFER | WITH_CHOICES | WITH_MAILBOXES | WITH_NETWORKS |
                                        WITH_WAITS | WITH_LOOPS},
    [SORT_FAILURES] = {WITH_CRASHES | WITH_WATCH, WITH_STOP | WITH_MAILBOXES | WITH_NETWORKS |
                                                      WITH_WAITS | WITH_PROPERTIES | WITH_TIMERS},
    [SORT_TIMERS] = {WITH_TIMERS | WITH_WAITS,
                     WITH_ACTIONS | WITH_NETWORKS | WITH_LOOPS | WITH_DEFER | WITH_STOP},
    [SORT_FAIRNESS] = {WITH_WEAK_FAIRNESS | WITH_LOOPS | WITH_WAITS | WITH_CHOICES,
                       ALL_FEATURES & ~WITH_ASSERTIONS},
    [SORT_PROPERTIES] = {WITH_PROPERTIES, WITH_MONITORS | WITH_MAIL_READ | WITH_CRASHES |
                                              WITH_NETWORKS | WITH_LOOPS | WITH_MAILBOXES},
    [SORT_ROUNDS] = {WITH_ROUNDS, WITH_NETWORKS | WITH_MAILBOXES | WITH_ASSERTIONS | WITH_WAITS |
                                      WITH_DEFER | WITH_STOP},
    [SORT_WATCHED_ROUNDS] = {WITH_ROUNDS | WITH_MONITORS,
                             WITH_PROPERTIES | WITH_MAIL_READ | WITH_TIMERS | WITH_WAITS},
    [SORT_FAILING_ROUNDS] = {WITH_ROUNDS | WITH_CRASHES,
                             WITH_WATCH | WITH_STOP | WITH_WAITS | WITH_PROPERTIES | WITH_TIMERS},
    [SORT_ROUNDS_OF_EVERYTHING] = {WITH_ROUNDS, ALL_FEATURES},
    [SORT_GROWING] = {WITH_FLOODS | WITH_WAITS, ALL_FEATURES & ~WITH_ASSERTIONS},
};

typedef struct {
    dice *d;
    plain_model *m;
    int features, states, messages;
} maker;

static bool sometimes(maker *k, int feature, int percent) {
    return k->features & feature && chance(k->d, percent);
}

static uint8_t below(maker *k, int bound) {
    return (uint8_t)roll(k->d, bound);
}

static uint8_t random_network(maker *k) {
    uint8_t network = chance(k->d, 50) ? UNORDERED : 0;
    network |= chance(k->d, 25) ? LOSSY : 0;
    return chance(k->d, 20) ? network | DUPLICATING : network;
}

static uint8_t other_than(maker *k, int actor) {
    int count = k->m->actor_count;
    return (uint8_t)(chance(k->d, 8) ? actor : (actor + 1 + roll(k->d, count - 1)) % count);
}

static void add_post(maker *k, plain_outcome *o, int receiver, int message) {
    uint8_t network = 0;
    if (sometimes(k, WITH_NETWORKS, 20))
        network = random_network(k) | chance(k->d, 50) * OWN_NETWORK;
    o->posts[o->post_count++] = (plain_post){(uint8_t)receiver, (uint8_t)message, network};
}

static void add_trimmings(maker *k, int actor, plain_outcome *o, int percent) {
    while (o->event_count < MOST_EVENTS && sometimes(k, WITH_MONITORS, percent))
        o->events[o->event_count++] = below(k, MOST_EVENTS);
    for (int i = sometimes(k, WITH_WATCH, percent) ? 2 : 0; i > 0; i--)
        o->watches |= 1 << other_than(k, actor);
    if (sometimes(k, WITH_STOP, o->state == k->states - 1 ? percent : percent / 6))
        o->ending = STOPS;
}

/*
 * So that most models are finite, a step that makes no progress sends at most one message for the
 * one that it takes, and without loops a later one. `taken` is that message, or -1.
 */
static plain_outcome random_outcome(maker *k, int actor, int state, int taken) {
    plain_outcome o = {.state = (uint8_t)state};
    bool loops = k->features & WITH_LOOPS;
    if (sometimes(k, WITH_ASSERTIONS, 3))
        return (plain_outcome){.ending = FAILS};
    if (sometimes(k, WITH_DEFER, 15))
        return (plain_outcome){.ending = DEFERS};
    if (sometimes(k, WITH_STASH, 20))
        return (plain_outcome){.ending = STASHES};
    if (sometimes(k, WITH_LOOPS, 40))
        o.state = below(k, k->states);
    else if (state + 1 < k->states && chance(k->d, 60))
        o.state = (uint8_t)(state + 1 + (chance(k->d, 70) ? 0 : roll(k->d, k->states - state - 1)));
    if (o.state > state && (!loops || (taken < 0 && chance(k->d, 30))))
        for (int i = roll(k->d, loops ? 2 : 3); i > 0; i--)
            add_post(k, &o, other_than(k, actor), below(k, k->messages));
    else if (taken >= 0 && loops && chance(k->d, 70))
        add_post(k, &o, other_than(k, actor), below(k, k->messages));
    else if (taken >= 0 && taken + 1 < k->messages && chance(k->d, 50))
        add_post(k, &o, other_than(k, actor), taken + 1);
    add_trimmings(k, actor, &o, o.state == state ? 8 : 30);
    return o;
}

static plain_handler random_handler(maker *k, int actor, int state, int taken) {
    plain_handler h = {.count = 1 + sometimes(k, WITH_CHOICES, 30)};
    for (int i = 0; i < h.count; i++)
        h.outcomes[i] = random_outcome(k, actor, state, taken);
    return h;
}

static plain_handler random_start(maker *k, int actor, int state) {
    plain_handler h = random_handler(k, actor, state, -1);
    plain_outcome *o = h.outcomes;
    if (o->ending > STOPS && chance(k->d, 90))
        *o = (plain_outcome){.state = (uint8_t)state};
    if (!o->post_count && chance(k->d, actor ? 50 : 100))
        for (int i = roll(k->d, 2); i >= 0; i--)
            add_post(k, o, other_than(k, actor), below(k, k->messages));
    return h;
}

static void add_random_action(maker *k, int actor, int timing) {
    plain_actor *a = &k->m->actors[actor];
    if (a->action_count == MOST_ACTIONS)
        return;
    for (int s = 0; s < k->states; s++) {
        plain_handler *h = &a->on_action[s][a->action_count];
        if (chance(k->d, k->features & WITH_ROUNDS ? 20 : 50))
            *h = random_handler(k, actor, s, timing == WHEN_IDLE ? 0 : -1);
    }
    a->timings[a->action_count++] = (uint8_t)timing;
}

static void fill_at_random(maker *k, int actor) {
    plain_actor *a = &k->m->actors[actor];
    for (int s = 0; s < k->states; s++) {
        a->on_start[s] = random_start(k, actor, s);
        for (int message = 0; message < k->messages; message++) {
            plain_handler h = {0};
            for (int from = 0; from < k->m->actor_count; from++) {
                if (chance(k->d, from ? 20 : 75))
                    h = random_handler(k, actor, s, message);
                a->on_message[s][from][message] = h;
            }
        }
    }
}

static plain_handler ask_all(maker *k, int actor, int round, int state) {
    plain_handler h = {1, {{.state = (uint8_t)state}}};
    for (int other = 0; other < k->m->actor_count && round < (k->states - 1) / 2; other++)
        if (other != actor && chance(k->d, 90))
            add_post(k, h.outcomes, other, round);
    add_trimmings(k, actor, h.outcomes, 25);
    return h;
}

/* In round r it is in state 2r, and in 2r + 1 if it has one reply and needs another. */
static void make_asker(maker *k, int actor) {
    plain_actor *a = &k->m->actors[actor];
    bool needs_two = k->m->actor_count > 2 && chance(k->d, 40);
    bool retries = sometimes(k, WITH_TIMERS, 50);
    for (int s = 0; s < k->states - 1; s++) {
        a->on_start[s] = ask_all(k, actor, s / 2, s);
        plain_handler next = needs_two && s % 2 == 0
                                 ? (plain_handler){1, {{.state = (uint8_t)(s + 1)}}}
                                 : ask_all(k, actor, s / 2 + 1, s / 2 * 2 + 2);
        for (int from = 0; from < k->m->actor_count; from++)
            a->on_message[s][from][MOST_ROUNDS + s / 2] = next;
        if (retries)
            a->on_action[s][0] = a->on_start[s];
    }
    a->action_count = retries;
    a->timings[0] = WHEN_IDLE;
}

/* One that remembers is in the state of the latest round that it has seen, and may ignore others.
 */
static void make_answerer(maker *k, int actor, bool remembers) {
    bool ignores_old = remembers && chance(k->d, 50);
    for (int from = 0; from < k->m->actor_count; from++)
        for (int round = 0; round < MOST_ROUNDS; round++) {
            plain_outcome o = {0};
            add_post(k, &o, from, MOST_ROUNDS + round);
            for (int s = 0; s < k->states; s++) {
                o.state =
                    (uint8_t)(remembers && round >= s && round + 1 < k->states ? round + 1 : s);
                if (!ignores_old || round + 1 >= s)
                    k->m->actors[actor].on_message[s][from][round] = (plain_handler){1, {o}};
            }
        }
}

/* A few entries are spoilt, so that a message which seems not to matter sometimes does. */
static void fill_with_rounds(maker *k, int actor) {
    bool asks = !actor || chance(k->d, k->m->actor_count > 3 ? 10 : 35);
    make_answerer(k, actor, !asks && chance(k->d, 50));
    if (asks)
        make_asker(k, actor);
    for (int i = roll(k->d, 5); i > 0; i--) {
        int state = roll(k->d, asks ? k->states : 3);
        int message = roll(k->d, k->states / 2) + (asks && chance(k->d, 70)) * MOST_ROUNDS;
        k->m->actors[actor].on_message[state][other_than(k, actor)][message] =
            random_handler(k, actor, state, message);
    }
}

static void fill_actor(maker *k, int actor) {
    plain_actor *a = &k->m->actors[actor];
    int durability = roll(k->d, 3);
    (k->features & WITH_ROUNDS ? fill_with_rounds : fill_at_random)(k, actor);
    if (sometimes(k, WITH_ACTIONS | WITH_WEAK_FAIRNESS, 50))
        add_random_action(k, actor, chance(k->d, 70) ? SPONTANEOUS : MISHAP);
    if (sometimes(k, WITH_TIMERS, 50))
        add_random_action(k, actor, WHEN_IDLE);
    for (int s = 0; s < k->states; s++) {
        a->restarts_in[s] = (uint8_t)(durability == 2 ? s : durability * (s & ~1));
        a->waits |= sometimes(k, WITH_WAITS, s + 1 < k->states ? 40 : 5) << s;
        for (int from = 0; from < k->m->actor_count; from++)
            if (sometimes(k, WITH_WATCH, 50))
                a->on_message[s][from][NOTICE] = random_handler(k, actor, s, NOTICE);
    }
    a->is_fragile = sometimes(k, WITH_CRASHES, 45);
    a->is_excused = chance(k->d, 25);
}

static void add_flood(maker *k) {
    int actor = roll(k->d, k->m->actor_count);
    plain_actor *a = &k->m->actors[actor];
    plain_outcome o = {0};
    add_post(k, &o, other_than(k, actor), below(k, k->messages));
    a->action_count = a->action_count ? a->action_count : 1;
    a->timings[0] = SPONTANEOUS;
    for (; o.state < k->states; o.state++)
        if (chance(k->d, 80))
            a->on_action[o.state][0] = (plain_handler){1, {o}};
}

static void add_monitor(maker *k) {
    plain_monitor *monitor = &k->m->monitors[k->m->monitor_count++];
    int states = 2 + roll(k->d, 3);
    for (int s = 0; s < states; s++) {
        monitor->waits |= sometimes(k, WITH_WAITS, 25) << s;
        for (int from = 0; from < MOST_ACTORS; from++)
            for (int event = 0; event < MOST_EVENTS; event++)
                monitor->on_event[s][from][event] = s + 1 == states && chance(k->d, 12)
                                                        ? MONITOR_FAILS
                                                        : (chance(k->d, 50) ? s : below(k, states));
    }
}

static plain_term random_term(maker *k) {
    plain_term term = {STATE_AMONG, below(k, k->m->actor_count), below(k, 2), below(k, 256)};
    if (sometimes(k, WITH_MAIL_READ, 50))
        term.kind = MAIL_AMONG;
    else if (sometimes(k, WITH_CRASHES, 25))
        term.kind = HAS_CRASHED;
    else if (chance(k->d, 50))
        term.kind = FIELD_AMONG;
    return term;
}

static void add_random_property(maker *k) {
    plain_property *p = &k->m->properties[k->m->property_count++];
    p->modality = chance(k->d, 40) ? EVENTUALLY : below(k, 3);
    p->is_negated = chance(k->d, p->modality == SOMETIMES ? 15 : 85);
    for (int i = roll(k->d, 2) + (p->modality == ALWAYS); i >= 0; i--)
        p->terms[p->term_count++] = random_term(k);
}

/* A property of states that few executions reach, so that missing one changes the answer. */
static void add_sharp_property(maker *k, const plain_world *rare) {
    plain_property *p = &k->m->properties[k->m->property_count++];
    p->is_negated = chance(k->d, 25);
    p->modality = p->is_negated ? ALWAYS : SOMETIMES;
    for (uint8_t i = 0; i < k->m->actor_count; i++)
        if (rare->locals[i].mode == CRASHED && chance(k->d, 50))
            p->terms[p->term_count++] = (plain_term){HAS_CRASHED, i};
        else if (chance(k->d, 75))
            p->terms[p->term_count++] =
                (plain_term){STATE_AMONG, i, 0, (uint8_t)(1 << rare->locals[i].state)};
}

/* Excuses just what is at fault, so that the model is only barely safe, or barely not. */
static void mend(maker *k, const plain_faults *f) {
    plain_model *m = k->m;
    for (int i = 0; i < m->actor_count; i++) {
        m->actors[i].is_excused |= f->neglectful >> i & 1 && chance(k->d, 85);
        if (f->starving >> i & 1)
            m->actors[i].waits &= chance(k->d, 70) ? 0 : below(k, 256);
    }
    for (int i = 0; i < m->property_count; i++)
        if ((f->unsettled | (properties_of(m, SOMETIMES) & ~f->reached)) >> i & 1 &&
            chance(k->d, 60))
            m->properties[i].is_negated ^= true;
}

plain_faults random_model(dice *d, model_sort sort, int most_nodes, plain_model *m) {
    maker k = {d, m, FEATURES[sort][0] | (FEATURES[sort][1] & roll(d, ALL_FEATURES + 1))};
    bool has_rounds = k.features & WITH_ROUNDS;
    k.states = has_rounds ? 3 + 2 * roll(d, MOST_ROUNDS) : 2 + roll(d, 4);
    k.messages = has_rounds ? 2 * MOST_ROUNDS : 1 + roll(d, 3);
    *m = (plain_model){.actor_count = (uint8_t)(2 + chance(d, 60) + chance(d, 15))};
    m->network =
        sometimes(&k, WITH_NETWORKS, 70) ? random_network(&k) : has_rounds && chance(d, 50);
    m->has_mailboxes = sometimes(&k, WITH_MAILBOXES, 70);
    m->is_weakly_fair = k.features & WITH_WEAK_FAIRNESS;
    m->most_crashes = k.features & WITH_CRASHES ? 1 + chance(d, 20) : 0;
    m->restarts = sometimes(&k, WITH_CRASHES, 50);
    for (int i = 0; i < m->actor_count; i++)
        fill_actor(&k, i);
    if (k.features & WITH_FLOODS)
        add_flood(&k);
    while (m->monitor_count < MOST_MONITORS &&
           sometimes(&k, WITH_MONITORS, m->monitor_count ? 25 : 100))
        add_monitor(&k);
    while (m->property_count + 1 < MOST_PROPERTIES && sometimes(&k, WITH_PROPERTIES, 60))
        add_random_property(&k);
    plain_faults faults = faults_of_model(m, most_nodes);
    if (!faults.is_complete)
        return faults;
    if (chance(d, 60))
        mend(&k, &faults);
    if (chance(d, 50))
        add_sharp_property(&k, &faults.rarest);
    return faults_of_model(m, most_nodes);
}
