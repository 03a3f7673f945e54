#include "support/sketch.h"

enum {
    MESSAGES = 3,
    TWIN = MESSAGES /* added to a message, gives one that may be treated alike */
};

void add_transition(small_system *s, plain_transition t) {
    int *count = &s->state_count[t.process];
    if (s->transition_count == SMALL_TRANSITIONS || t.source >= SMALL_STATES ||
        t.target >= SMALL_STATES)
        return;
    *count = t.source >= *count ? t.source + 1 : *count;
    *count = t.target >= *count ? t.target + 1 : *count;
    s->transitions[s->transition_count++] = t;
}

static int other_than(dice *d, const small_system *s, int process) {
    return chance(d, 4) ? process
                        : (process + 1 + roll(d, s->process_count - 1)) % s->process_count;
}

static plain_transition random_move(dice *d, const small_system *s, int messages) {
    int p = roll(d, s->process_count);
    return (plain_transition){p,
                              roll(d, s->state_count[p]),
                              chance(d, 8) ? SILENT : roll(d, 2),
                              s->kind == CHANNELS ? roll(d, s->channel_count) : other_than(d, s, p),
                              roll(d, messages),
                              roll(d, s->state_count[p])};
}

static void make_tiny_loops(dice *d, small_system *s) {
    int messages = 1 + roll(d, 2);
    s->process_count = 2 + roll(d, 2);
    for (int p = 0; p < s->process_count; p++)
        s->state_count[p] = 1 + roll(d, 3);
    for (int count = 3 + roll(d, 5 * s->process_count); count--;)
        add_transition(s, random_move(d, s, messages));
}

static void extend_line(small_system *s, configuration *c, plain_transition t, int sender) {
    t.source = s->state_count[t.process] - 1;
    t.target = t.source + 1;
    add_transition(s, t);
    (void)make_move(s, c, (small_move){s->transition_count - 1, sender});
}

/* Each process does its part of one random execution, in which all mail is read. */
static void trace(dice *d, small_system *s, bool in_bursts) {
    configuration c = {0};
    int messages = 1 + roll(d, MESSAGES);
    int patience = in_bursts ? 85 : 25 * roll(d, 4);
    bool shares_channels = chance(d, 30);
    for (int sends = (in_bursts ? 6 : 2) + roll(d, 6); sends || c.count;) {
        plain_transition t = random_move(d, s, messages);
        if (sends && (!c.count || chance(d, patience))) {
            t.action = SEND;
            extend_line(s, &c, t, 0);
            sends--;
            continue;
        }
        int head = roll(d, c.count);
        while (head && c.mail[head - 1].queue == c.mail[head].queue)
            head--;
        letter l = c.mail[head];
        t = (plain_transition){s->kind == CHANNELS && shares_channels
                                   ? t.process
                                   : l.queue % SMALL_PROCESSES % s->process_count,
                               0, RECEIVE,
                               s->kind == CHANNELS ? l.queue
                               : chance(d, 10)     ? ANYONE
                                                   : l.sender,
                               l.message};
        extend_line(s, &c, t, l.sender);
    }
}

static void trace_run(dice *d, small_system *s) {
    trace(d, s, false);
}

static void trace_bursts(dice *d, small_system *s) {
    s->process_count = 2 + roll(d, 2);
    trace(d, s, true);
}

static void close_loops(dice *d, small_system *s, int percent) {
    for (int p = 0; p < s->process_count; p++) {
        if (s->state_count[p] == 1 || !chance(d, percent))
            continue;
        s->state_count[p]--;
        for (plain_transition *t = s->transitions; t < s->transitions + s->transition_count; t++)
            t->target = t->process == p && t->target == s->state_count[p] ? 0 : t->target;
    }
}

/* Process 0 hears from the others in any order. It may have asked them, and may go on to answer. */
static void make_star(dice *d, small_system *s) {
    int spokes = s->process_count - 1;
    int depth = chance(d, 70) ? spokes : 1 + roll(d, spokes + 1);
    int messages = 1 + roll(d, 2);
    bool asks = chance(d, 70);
    int first = asks ? spokes : 0;
    for (int p = 1; p <= spokes; p++) {
        if (asks) {
            add_transition(s, (plain_transition){0, p - 1, SEND, p, 2, p});
            add_transition(s, (plain_transition){p, 0, RECEIVE, 0, 2, 1});
        }
        for (int m = 0; m < messages; m++) {
            add_transition(s, (plain_transition){p, asks, SEND, 0, m, asks + 1});
            for (int i = 0; i < depth; i++)
                add_transition(s, (plain_transition){0, first + i, RECEIVE, p, m, first + i + 1});
        }
    }
    s->state_count[0] = first + messages * depth + 1;
    /* A second track remembers that some message was m1. */
    for (int i = s->transition_count; messages > 1 && i--;) {
        plain_transition *t = &s->transitions[i];
        plain_transition copy = *t;
        if (t->process || t->action != RECEIVE)
            continue;
        copy.source += depth;
        copy.target += depth;
        t->target += t->message * depth;
        if (t->source > first)
            add_transition(s, copy);
    }
    if (messages > 1)
        add_transition(s, (plain_transition){0, first + depth, chance(d, 50) ? SILENT : SEND, 1,
                                             roll(d, MESSAGES), s->state_count[0] - 1});
}

/* Process 0 takes whatever comes. The others send it several messages, and perhaps one elsewhere.
 */
static void make_fan_in(dice *d, small_system *s) {
    int depth = roll(d, 3) / 2;
    s->process_count = 2 + roll(d, 2);
    for (int p = 1; p < s->process_count; p++) {
        for (int i = 0, count = 1 + roll(d, 2); i < count; i++, depth++)
            add_transition(
                s, (plain_transition){p, i, SEND, 0, chance(d, 80) ? i : roll(d, 2), i + 1});
        int peer = roll(d, s->process_count);
        if (peer != p && chance(d, 25)) {
            add_transition(
                s, (plain_transition){p, s->state_count[p] - 1, SEND, peer, 2, s->state_count[p]});
            add_transition(s, (plain_transition){peer, 0, RECEIVE, p, 2, 0});
        }
    }
    for (int i = 0; i < depth; i++)
        for (int p = 1; p < s->process_count; p++)
            for (int m = 0; m < 2; m++)
                add_transition(s, (plain_transition){0, i, RECEIVE, p, m, i + 1});
}

/* Process 0 gets a channel for each sender or for each message, and any other process just one. */
static void put_on_channels(dice *d, small_system *s) {
    bool by_message = chance(d, 70);
    for (plain_transition *t = s->transitions; t < s->transitions + s->transition_count; t++) {
        int sender = t->action == SEND ? t->process : t->peer;
        int receiver = t->action == SEND ? t->peer : t->process;
        t->peer = receiver ? 1 + receiver : (by_message ? t->message : sender) % 2;
    }
}

static bool is_partner(const small_system *s, const plain_transition *send,
                       const plain_transition *t) {
    return t->action == RECEIVE && t->message == send->message &&
           (s->kind == CHANNELS
                ? t->peer == send->peer
                : t->process == send->peer && (t->peer == send->process || t->peer == ANYONE));
}

/* Copies a send and its receives: as a twin beside them, or as a stream before or after them. */
static void copy_message(dice *d, small_system *s) {
    plain_transition send = s->transitions[roll(d, s->transition_count)];
    int style = roll(d, 5);
    for (int i = send.action == SEND && send.message < TWIN ? s->transition_count : 0; i--;) {
        plain_transition t = s->transitions[i];
        if (memcmp(&t, &send, sizeof t) != 0 && !is_partner(s, &send, &t))
            continue;
        t.message += style % 2 ? 0 : TWIN;
        if (style > 2)
            t.source = t.target;
        else if (style)
            t.target = t.source;
        add_transition(s, t);
    }
}

/* A move also leads to a copy of its target, which lacks some of that state's moves. */
static void copy_state(dice *d, small_system *s) {
    plain_transition entry = s->transitions[roll(d, s->transition_count)];
    int original = entry.target;
    entry.target = s->state_count[entry.process];
    for (int i = s->transition_count; i--;) {
        plain_transition t = s->transitions[i];
        bool is_copied = t.process == entry.process && t.source == original && chance(d, 75);
        t.source = entry.target;
        if (is_copied)
            add_transition(s, t);
    }
    entry.message += entry.message < TWIN && chance(d, 20) ? TWIN : 0;
    add_transition(s, entry);
}

/* Voters that remember their vote, and a boss that tells each the outcome. Some of it is wrong. */
static void make_vote(dice *d, small_system *s) {
    int voters = s->process_count - 1;
    for (int p = 1; p <= voters; p++) {
        for (int vote = 0; vote < 2; vote++) {
            add_transition(s, (plain_transition){p, 0, SEND, 0, vote, 1 + vote});
            for (int outcome = 0; outcome < 2; outcome++) {
                int heard = 2 * (p - 1) + outcome;
                int told = 2 * voters + heard;
                if (chance(d, outcome < vote ? 20 : 95))
                    add_transition(
                        s, (plain_transition){p, 1 + vote, RECEIVE, 0, outcome, 3 + chance(d, 10)});
                add_transition(s, (plain_transition){0, heard, RECEIVE, p, vote,
                                                     2 * p + (chance(d, 95) ? outcome | vote : 0)});
                if (!vote || chance(d, 5))
                    add_transition(s, (plain_transition){0, told, SEND, p, outcome ^ vote,
                                                         p < voters ? told + 2 : 4 * voters});
            }
        }
    }
}

static void add_branch(dice *d, small_system *s) {
    plain_transition t =
        chance(d, 60) ? s->transitions[roll(d, s->transition_count)] : random_move(d, s, MESSAGES);
    t.source = chance(d, 60) ? roll(d, s->state_count[t.process]) : t.source;
    t.target = chance(d, 60) ? roll(d, s->state_count[t.process] + 1) : t.target;
    add_transition(s, t);
}

void sketch(dice *d, small_system *s, bool in_bursts) {
    int shape = in_bursts ? 7 : roll(d, 12);
    *s = (small_system){1 + roll(d, 3), 2 + roll(d, 3), 1 + roll(d, MOST_CHANNELS)};
    for (int p = 0; p < SMALL_PROCESSES; p++)
        s->state_count[p] = 1;
    if (shape < 3) {
        make_tiny_loops(d, s);
    } else {
        s->process_count += shape < 5;
        (shape < 5   ? make_star
         : shape < 6 ? make_vote
         : shape < 7 ? make_fan_in
         : in_bursts ? trace_bursts
                     : trace_run)(d, s);
        if (shape < 7 && s->kind == CHANNELS)
            put_on_channels(d, s);
        close_loops(d, s, (int[]){0, 60, 100, 100}[roll(d, 4)]);
        for (int count = roll(d, 4); count--;)
            copy_message(d, s);
        if (chance(d, 20))
            copy_state(d, s);
        for (int count = chance(d, 55) ? 1 + roll(d, 3) : 0; count--;)
            add_branch(d, s);
    }
    int finals = (int[]){0, 0, 30, 100}[roll(d, 4)];
    for (int p = 0; p < s->process_count; p++)
        for (int state = 0; state < s->state_count[p]; state++)
            s->final[p][state] = chance(d, finals);
    bool has_channel = false;
    int channels = 0;
    for (const plain_transition *t = s->transitions; t < s->transitions + s->transition_count;
         t++) {
        has_channel |= t->action != SILENT;
        channels = t->action != SILENT && t->peer >= channels ? t->peer + 1 : channels;
    }
    s->kind = has_channel ? s->kind : PAIRS;
    s->channel_count = s->kind == CHANNELS ? channels : 0;
    for (int channel = 0; channel < s->channel_count; channel++)
        s->lossy[channel] = chance(d, 15);
}

bool is_written_to(const small_system *s, int queue) {
    for (const plain_transition *t = s->transitions; t < s->transitions + s->transition_count; t++)
        if (t->action == SEND && queue_between(s, t->process, t->peer) == queue)
            return true;
    return false;
}

void add_traits(dice *d, small_system *s) {
    int errors = (int[]){0, 0, 0, 15}[roll(d, 4)];
    int choices = (int[]){0, 0, 30}[roll(d, 3)];
    for (int p = 0; p < s->process_count; p++) {
        for (int state = 0; state < s->state_count[p]; state++) {
            s->error[p][state] = state && chance(d, errors);
            s->choice[p][state] = chance(d, choices) ? DECIDES + roll(d, 2) : BY_DEFAULT;
        }
    }
}

void add_awaiting(dice *d, small_system *s) {
    int percent = (int[]){0, 0, 50, 100}[roll(d, 4)];
    for (int p = 0; p < s->process_count; p++)
        for (int state = 0; state < s->state_count[p]; state++)
            s->awaits[p][state] = chance(d, percent);
}

void add_capacities(dice *d, small_system *s) {
    bool alike = chance(d, 50);
    int size = 0;
    bool or_more = false;
    s->has_capacities = true;
    for (int queue = 0; queue < SMALL_QUEUES; queue++) {
        if (!queue || !alike) {
            size = (int[]){0, 0, 0, 1, 1, 2, 3, ENDLESS}[roll(d, 8)];
            or_more = chance(d, 50);
        }
        s->promised[queue] = size;
        s->greatest[queue] = or_more ? ENDLESS : size;
    }
}

void add_crowds(dice *d, small_system *s) {
    bool has_one_message = chance(d, 60);
    for (plain_transition *t = s->transitions; t < s->transitions + s->transition_count; t++) {
        bool is_heard = t->action == RECEIVE && !t->process;
        if (is_heard && chance(d, 95))
            t->peer = ANYONE;
        if ((is_heard || (t->action == SEND && !t->peer)) && has_one_message && chance(d, 90))
            t->message = 0;
    }
}
