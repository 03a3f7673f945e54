#include "support/sketch.h"

enum {
    MESSAGES = 2,
    PHASES = 3, /* in the last, a process remembers whose message led there */
    HUB = 0
};

typedef enum {
    NOTHING,
    REPLY,
    TO_HUB,
    TO_ALL,
    TO_REMEMBERED,
    OUTPUTS
} output;

typedef struct {
    bool exists;
    int phase, message;
    output output;
} rule;

typedef struct {
    rule start;
    rule on[PHASES][2][MESSAGES]; /* by phase, whether the hub sent it, and message */
    bool final[PHASES], error[PHASES];
} role;

/* Phases mostly go up and message numbers down, so that most executions end. */
static rule random_rule(dice *d, int phase, int message, int liveliness) {
    bool goes_on = phase + 1 < PHASES && chance(d, 55);
    rule made = {true, goes_on ? phase + 1 : chance(d, liveliness) ? roll(d, PHASES) : phase};
    if (goes_on ? chance(d, 55) : chance(d, message ? 35 : liveliness))
        made.output = 1 + roll(d, OUTPUTS - 1);
    made.message = goes_on || chance(d, liveliness) ? roll(d, MESSAGES) : 0;
    return made;
}

static role random_role(dice *d, int receptiveness, int liveliness) {
    role made = {{chance(d, 75), roll(d, 4) ? 1 : 0, roll(d, MESSAGES), TO_HUB + roll(d, 2)}};
    made.start.phase |= !liveliness;
    for (int phase = 0; phase < PHASES; phase++) {
        bool only_counts = chance(d, 50);
        rule first = random_rule(d, phase, 0, liveliness);
        for (int i = 0; i < 2 * MESSAGES; i++) {
            rule *r = &made.on[phase][i / MESSAGES][i % MESSAGES];
            *r = only_counts ? first : random_rule(d, phase, i % MESSAGES, liveliness);
            r->exists = chance(d, receptiveness);
        }
        made.final[phase] = chance(d, 70);
        made.error[phase] = phase && chance(d, 6);
    }
    return made;
}

static int state_for(int phase, int remembered) {
    return phase + (phase == PHASES - 1 ? remembered : 0);
}

static void add_rule(small_system *s, plain_transition t, rule r, int remembered) {
    int sender = t.action == RECEIVE ? t.peer : t.process;
    int next = state_for(r.phase, remembered == ANYONE ? sender : remembered);
    for (int peer = 0; r.exists && peer < s->process_count; peer++) {
        if (!(r.output == REPLY           ? peer == sender
              : r.output == TO_HUB        ? peer == HUB
              : r.output == TO_REMEMBERED ? peer == remembered
                                          : r.output == TO_ALL) ||
            peer == t.process)
            continue;
        t.target = s->state_count[t.process];
        add_transition(s, t);
        t = (plain_transition){t.process, t.target, SEND, peer, r.message};
    }
    t.target = next;
    if (r.exists)
        add_transition(s, t);
}

static void play(small_system *s, int process, const role *part) {
    s->state_count[process] = state_for(PHASES - 1, s->process_count);
    add_rule(s, (plain_transition){process, 0, SILENT}, part->start, ANYONE);
    for (int state = 0; state < state_for(PHASES - 1, s->process_count); state++) {
        int phase = state < PHASES ? state : PHASES - 1;
        int remembered = phase == PHASES - 1 ? state - phase : ANYONE;
        s->final[process][state] = part->final[phase];
        s->error[process][state] = part->error[phase];
        for (int i = 0; remembered != process && i < s->process_count * MESSAGES; i++)
            if (i / MESSAGES != process)
                add_rule(s, (plain_transition){process, state, RECEIVE, i / MESSAGES, i % MESSAGES},
                         part->on[phase][i / MESSAGES == HUB][i % MESSAGES], remembered);
    }
}

/* Something small, so that a symmetry or a commutation only nearly holds. */
static void spoil(dice *d, small_system *s) {
    plain_transition *t = &s->transitions[roll(d, s->transition_count)];
    int how = roll(d, 5);
    if (how == 0)
        s->final[t->process][t->source] ^= true;
    else if (how == 1)
        s->error[t->process][t->target] = t->target > 0;
    else if (how == 2)
        t->target = roll(d, PHASES);
    else if (how == 3)
        t->message = roll(d, MESSAGES + 1);
    else
        add_transition(s, (plain_transition){t->process, t->source, t->action, t->peer, t->message,
                                             roll(d, PHASES)});
}

static void put_on_channels(small_system *s, bool by_pair) {
    for (plain_transition *t = s->transitions; t < s->transitions + s->transition_count; t++) {
        int sender = t->action == SEND ? t->process : t->peer;
        int receiver = t->action == SEND ? t->peer : t->process;
        if (t->action == SILENT)
            continue;
        t->peer = by_pair ? sender * s->process_count + receiver : receiver;
        s->channel_count = t->peer >= s->channel_count ? t->peer + 1 : s->channel_count;
    }
    s->kind = s->channel_count ? CHANNELS : PAIRS;
}

void sketch_actors(dice *d, small_system *s) {
    int receptiveness = (int[]){100, 100, 90, 70}[roll(d, 4)];
    int liveliness = (int[]){0, 0, 15, 40}[roll(d, 4)];
    bool are_alike = chance(d, 65);
    *s = (small_system){(int[]){MAILBOXES, PAIRS, PAIRS, CHANNELS}[roll(d, 4)], 3 + chance(d, 25)};
    role part;
    for (int p = 0; p < s->process_count; p++) {
        if (p < 2 || !are_alike)
            part = random_role(d, receptiveness, liveliness);
        play(s, p, &part);
    }
    while (s->transition_count && chance(d, 30))
        spoil(d, s);
    if (s->kind == CHANNELS)
        put_on_channels(s, s->process_count == 3 && chance(d, 60));
}
