#include "support/sketch.h"

enum {
    MOST_CLASSES = 3,
    MOST_MEMBERS = 5,
    STATES = 3,
    SELDOM_SENT = 1
};

typedef struct {
    int first, count;
} class;

/* A move of each member, with each member of another class. */
static void add_rule(dice *d, small_system *s, class own, class peers, int states) {
    int action = chance(d, 15) ? SILENT : roll(d, 2);
    int source = roll(d, states);
    int target = chance(d, 65) ? source + 1 : roll(d, states);
    int message = chance(d, action == RECEIVE ? 35 : 10) ? SELDOM_SENT : 0;
    for (int p = own.first; p < own.first + own.count; p++)
        for (int peer = peers.first; peer < peers.first + peers.count; peer++)
            if (action == SILENT ? peer == peers.first : peer != p)
                add_transition(s, (plain_transition){p, source, action, peer, message, target});
}

static void add_class_traits(dice *d, small_system *s, class own) {
    for (int state = 0; state <= STATES; state++) {
        bool is_final = chance(d, 55);
        bool awaits = chance(d, 30);
        int choice = chance(d, 40) ? SELECTS : chance(d, 15) ? DECIDES : BY_DEFAULT;
        for (int p = own.first; p < own.first + own.count; p++) {
            s->final[p][state] = is_final;
            s->awaits[p][state] = awaits;
            s->choice[p][state] = (uint8_t)choice;
        }
    }
}

/* Each of these changes who waits, rests or has ended, and little else. */
static void tell_apart(dice *d, small_system *s) {
    int p = roll(d, s->process_count);
    int state = roll(d, s->state_count[p]);
    int peer = (p + 1 + roll(d, s->process_count - 1)) % s->process_count;
    int how = roll(d, 7);
    if (how == 0)
        s->final[p][state] ^= true;
    else if (how == 1)
        s->awaits[p][state] ^= true;
    else if (how == 2)
        s->choice[p][state] = s->choice[p][state] == SELECTS ? DECIDES : SELECTS;
    else if (how == 3)
        add_transition(s, (plain_transition){p, state, SILENT, 0, 0, state});
    else if (how == 4 && s->transition_count) {
        plain_transition *dropped = &s->transitions[roll(d, s->transition_count)];
        *dropped = s->transitions[--s->transition_count];
    } else
        add_transition(s, (plain_transition){p, state, RECEIVE, peer, SELDOM_SENT + 1, state});
}

/* Each receiver gets two channels, and the senders are shared out among them. */
static void put_on_channels(dice *d, small_system *s) {
    int sides = roll(d, 1 << s->process_count);
    for (plain_transition *t = s->transitions; t < s->transitions + s->transition_count; t++) {
        int sender = t->action == SEND ? t->process : t->peer;
        int receiver = t->action == SEND ? t->peer : t->process;
        if (t->action == SILENT)
            continue;
        t->peer = receiver + (receiver < 2 && (sides >> sender & 1) ? MOST_MEMBERS : 0);
        s->channel_count = t->peer >= s->channel_count ? t->peer + 1 : s->channel_count;
    }
    s->kind = s->channel_count ? CHANNELS : PAIRS;
}

void sketch_lookalikes(dice *d, small_system *s) {
    class classes[MOST_CLASSES];
    int count = 0;
    *s = (small_system){(int[]){MAILBOXES, MAILBOXES, PAIRS, CHANNELS}[roll(d, 4)]};
    for (int wanted = 2 + roll(d, 2); count < wanted && s->process_count < MOST_MEMBERS; count++) {
        int most = MOST_MEMBERS - s->process_count;
        classes[count] = (class){s->process_count, 1 + roll(d, most < 3 ? most : 2 + !count)};
        s->process_count += classes[count].count;
    }
    for (int p = 0; p < SMALL_PROCESSES; p++)
        s->state_count[p] = 1;
    for (int i = 0; i < count; i++) {
        for (int states = 1 + roll(d, STATES), rules = roll(d, 2 + states); rules--;)
            add_rule(d, s, classes[i],
                     classes[(i + chance(d, 90) * (1 + roll(d, count - 1))) % count], states);
        add_class_traits(d, s, classes[i]);
    }
    while (chance(d, 55))
        tell_apart(d, s);
    if (s->kind == CHANNELS)
        put_on_channels(d, s);
}
