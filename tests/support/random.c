#include "support/random.h"

enum {
    MOST_PROCESSES = 8,
    MOST_TRANSITIONS = 128,
    NAME_SIZE = 16,
    MATCHED = 0
};

int roll(dice *d, int bound) {
    uint64_t value = d->state += 0x9e3779b97f4a7c15U;
    value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9U;
    value = (value ^ value >> 27) * 0x94d049bb133111ebU;
    return bound > 0 ? (int)((value ^ value >> 31) % (uint64_t)bound) : 0;
}

typedef struct {
    dice *d;
    int processes, messages;
    bool self_sends;
    int last_state[MOST_PROCESSES];
    int count;
    plain_transition transitions[MOST_TRANSITIONS];
} sketch;

static int random_peer(sketch *k, int process) {
    if (k->self_sends && chance(k->d, 20))
        return process;
    return (process + 1 + roll(k->d, k->processes - 1)) % k->processes;
}

static void extend_line(sketch *k, int process, int action, int peer, int message) {
    int source = k->last_state[process]++;
    k->transitions[k->count++] =
        (plain_transition){process, source, action, peer, message, source + 1};
}

/* `patience` is the chance that a process sends although it has a message to receive. */
static void trace_run(sketch *k, int events) {
    plain_event log[MOST_TRANSITIONS];
    plain_chart run = {0, log};
    int patience = (int[]){0, 10, 40, 70}[roll(k->d, 4)];
    bool drain = chance(k->d, 70);
    int unreceived = 0;
    while (k->count + (drain ? unreceived : 0) < events || (drain && unreceived)) {
        int p = roll(k->d, k->processes);
        int head = mailbox_head(&run, p);
        bool must_receive = drain && k->count + unreceived >= events;
        if (head != NO_EVENT && (must_receive || !chance(k->d, patience))) {
            log[head].partner = MATCHED;
            unreceived--;
            extend_line(k, p, RECEIVE, chance(k->d, 8) ? ANYONE : log[head].sender,
                        log[head].message);
        } else if (!must_receive && (!unreceived || chance(k->d, 5 + 2 * patience))) {
            plain_event send = {SEND, p, random_peer(k, p), roll(k->d, k->messages), NO_EVENT};
            log[run.count++] = send;
            unreceived++;
            extend_line(k, p, SEND, send.receiver, send.message);
        }
    }
}

static void close_loops(sketch *k, int percent) {
    for (int p = 0; p < k->processes; p++) {
        if (!k->last_state[p] || !chance(k->d, percent))
            continue;
        int back = chance(k->d, 70) ? 0 : roll(k->d, k->last_state[p]);
        for (int i = 0; i < k->count; i++)
            if (k->transitions[i].process == p && k->transitions[i].target == k->last_state[p])
                k->transitions[i].target = back;
        k->last_state[p]--;
    }
}

/* Most branches copy an existing move, since a new one rarely finds a partner. */
static void add_branch(sketch *k, bool loops, bool silent) {
    int p = roll(k->d, k->processes);
    plain_transition branch = {p, 0, roll(k->d, 2), random_peer(k, p), roll(k->d, k->messages), 0};
    if (k->count && chance(k->d, 60))
        branch = k->transitions[roll(k->d, k->count)];
    if (silent && chance(k->d, 50))
        branch.action = SILENT;
    int *last = &k->last_state[branch.process];
    if (chance(k->d, 70))
        branch.source = roll(k->d, *last + 1);
    if (loops && chance(k->d, 50))
        branch.target = chance(k->d, 50) ? branch.source : roll(k->d, *last + 1);
    else if (branch.source < *last && chance(k->d, 70))
        branch.target = branch.source + 1 + roll(k->d, *last - branch.source);
    else
        branch.target = ++*last;
    k->transitions[k->count++] = branch;
}

/* Lets a message of the run be sent, and received, any number of times. */
static void add_stream(sketch *k) {
    plain_transition receive = k->transitions[roll(k->d, k->count)];
    for (int i = 0; receive.action == RECEIVE && i < k->count; i++) {
        plain_transition send = k->transitions[i];
        if (send.action != SEND || send.process != receive.peer || send.peer != receive.process ||
            send.message != receive.message)
            continue;
        send.target = send.source;
        receive.target = receive.source;
        k->transitions[k->count++] = send;
        k->transitions[k->count++] = receive;
        return;
    }
}

static const char *numbered(char *name, char prefix, int number) {
    (void)snprintf(name, NAME_SIZE, "%c%d", prefix, number);
    return name;
}

static ksync_system *build(const sketch *k) {
    ksync_builder *builder = NULL;
    ksync_system *system = NULL;
    char names[5][NAME_SIZE];
    OK(ksync_builder_new(&builder));
    for (int p = 0; p < k->processes; p++)
        OK(ksync_builder_add_process(builder, numbered(names[0], 'p', p), "s0", NULL));
    for (const plain_transition *t = k->transitions; t < k->transitions + k->count; t++) {
        const char *process = numbered(names[0], 'p', t->process);
        const char *source = numbered(names[1], 's', t->source);
        const char *peer = t->peer == ANYONE ? NULL : numbered(names[2], 'p', t->peer);
        const char *message = numbered(names[3], 'm', t->message);
        const char *target = numbered(names[4], 's', t->target);
        if (t->action == SEND)
            OK(ksync_builder_add_send(builder, process, source, peer, message, target, NULL));
        else if (t->action == RECEIVE)
            OK(ksync_builder_add_receive(builder, process, source, peer, message, target, NULL));
        else
            OK(ksync_builder_add_silent(builder, process, source, target, NULL));
    }
    OK(ksync_builder_build(builder, &system, NULL));
    ksync_builder_free(builder);
    return system;
}

subject random_subject(dice *d, int max_processes, int max_events) {
    sketch k = {.d = d};
    k.processes = 2 + roll(d, max_processes - 1);
    k.messages = 1 + roll(d, 2);
    k.self_sends = chance(d, 20);
    bool loops = chance(d, 55);
    bool silent = chance(d, 30);
    bool uniform = chance(d, 10);
    if (!uniform)
        trace_run(&k, 4 + roll(d, max_events - 3));
    if (loops && !uniform && chance(d, 35))
        add_stream(&k);
    else if (loops)
        close_loops(&k, chance(d, 50) ? 100 : 40);
    for (int branches = uniform ? 4 + roll(d, 8) : roll(d, 5); branches; branches--)
        add_branch(&k, loops, silent);
    return subject_of(build(&k));
}

enum {
    TIGHT_EVENTS = 26
};

/* With `overtaking`, a process may take the oldest message of any one sender. */
static int next_message(dice *d, const plain_chart *chart, int process, bool overtaking) {
    int found = mailbox_head(chart, process);
    bool passed[MOST_PROCESSES] = {0};
    for (int i = found; overtaking && found != NO_EVENT && i < chart->count; i++) {
        const plain_event *send = &chart->events[i];
        if (send->receiver != process || send->partner != NO_EVENT || passed[send->sender])
            continue;
        passed[send->sender] = true;
        if (chance(d, 40))
            found = i;
    }
    return found;
}

/* Stops at the first cycle with an RS edge, and tells whether it did. */
static bool grow_chart(sketch *k, plain_chart *chart, bool overtaking) {
    int size = 8 + roll(k->d, TIGHT_EVENTS - 7);
    int eagerness = 30 + roll(k->d, 60);
    for (chart->count = 0; chart->count < size;) {
        int p = roll(k->d, k->processes);
        int send = chance(k->d, eagerness) ? next_message(k->d, chart, p, overtaking) : NO_EVENT;
        if (send != NO_EVENT) {
            plain_event *sent = &chart->events[send];
            sent->partner = chart->count;
            chart->events[chart->count++] =
                (plain_event){RECEIVE, sent->sender, p, sent->message, send};
            if (chart_degree(chart, NULL) == NOT_SYNCHRONOUS)
                return true;
        } else if (chance(k->d, 50)) {
            int peer = random_peer(k, p);
            chart->events[chart->count++] =
                (plain_event){SEND, p, peer, roll(k->d, k->messages), NO_EVENT};
        }
    }
    return false;
}

/* Some unmatched messages get a receive, to tempt the reductions that add receives. */
static void follow_chart(sketch *k, const plain_chart *chart, int *ends) {
    for (const plain_event *e = chart->events; e < chart->events + chart->count; e++)
        extend_line(k, process_of(e), e->action, e->action == SEND ? e->receiver : e->sender,
                    e->message);
    for (int p = 0; p < k->processes; p++)
        ends[p] = chance(k->d, 70) ? k->last_state[p] : ANYONE;
    for (int p = 0; p < k->processes; p++) {
        int head = next_message(k->d, chart, p, true);
        if (head == NO_EVENT || chance(k->d, 40))
            continue;
        extend_line(k, p, RECEIVE, chart->events[head].sender, chart->events[head].message);
        if (chance(k->d, 25))
            k->transitions[k->count - 1].source = roll(k->d, k->last_state[p]);
    }
}

/* Two more processes that talk for ever, to tempt the stubborn sets.  */
static void add_chatter(sketch *k, int *ends) {
    int talker = k->processes++;
    int listener = k->processes++;
    k->transitions[k->count++] = (plain_transition){talker, 0, SEND, listener, 0, 0};
    k->transitions[k->count++] = (plain_transition){listener, 0, RECEIVE, talker, 0, 0};
    k->transitions[k->count++] = (plain_transition){talker, 1, SEND, 0, 0, 1};
    ends[talker] = ends[listener] = ANYONE;
}

subject tight_subject(dice *d, int *ends) {
    sketch k = {.d = d, .messages = 2};
    plain_event events[TIGHT_EVENTS];
    plain_chart chart = {0, events};
    k.processes = 3 + roll(d, 4);
    k.self_sends = chance(d, 10);
    bool overtaking = chance(d, 40);
    bool wants_cycle = chance(d, 50);
    while (!grow_chart(&k, &chart, overtaking) && wants_cycle) {
    }
    follow_chart(&k, &chart, ends);
    if (chance(d, 15))
        add_chatter(&k, ends);
    return subject_of(build(&k));
}

plain_chart chart_of_letters(plain_event *events, int length) {
    plain_chart chart = {length, events};
    for (int i = 0; i < length; i++) {
        if (events[i].partner == NO_EVENT)
            continue;
        events[i].partner = chart.count;
        events[chart.count++] =
            (plain_event){RECEIVE, events[i].sender, events[i].receiver, events[i].message, i};
    }
    return chart;
}

plain_chart random_word(dice *d, int processes, int max_length, plain_event *events) {
    int length = roll(d, max_length + 1);
    for (int i = 0; i < length; i++) {
        events[i] = (plain_event){SEND, roll(d, processes)};
        events[i].receiver = chance(d, 10)
                                 ? events[i].sender
                                 : (events[i].sender + 1 + roll(d, processes - 1)) % processes;
        events[i].message = roll(d, 2);
        events[i].partner = chance(d, 75) ? MATCHED : NO_EVENT;
    }
    return chart_of_letters(events, length);
}

char *word_text(const plain_chart *word) {
    char *text = NULL;
    append(&text, "%s", "");
    for (const plain_event *send = word->events;
         send < word->events + word->count && send->action == SEND; send++)
        append(&text, "%sp%d->p%d!%sm%d", *text ? " " : "", send->sender, send->receiver,
               send->partner == NO_EVENT ? "" : "?", send->message);
    return text;
}

typedef struct {
    dice *d;
    int seen, length;
    plain_event *letters;
} sampler;

/* Takes the sends of the last few factors. They need not be an exchange, only a likely word. */
static void sample_suffix(void *data, const plain_chart *execution, const int *states) {
    sampler *s = data;
    int factor_of[MAX_WORD_EVENTS];
    (void)states;
    if (roll(s->d, ++s->seen) != 0)
        return;
    (void)chart_degree(execution, factor_of);
    int last = 0;
    for (int i = 0; i < execution->count; i++)
        last = factor_of[i] > last ? factor_of[i] : last;
    int first = last - roll(s->d, 3);
    s->length = 0;
    for (int i = 0; i < execution->count; i++)
        if (factor_of[i] >= first && execution->events[i].action == SEND)
            s->letters[s->length++] = execution->events[i];
}

plain_chart likely_word(dice *d, const subject *s, plain_event *events) {
    sampler sample = {.d = d, .letters = events};
    (void)visit_executions(&s->plain, 12, 200, sample_suffix, &sample);
    if (sample.length && chance(d, 50)) {
        plain_event *letter = &events[roll(d, sample.length)];
        plain_event first = events[0];
        if (chance(d, 60)) {
            letter->partner = letter->partner == NO_EVENT ? MATCHED : NO_EVENT;
        } else {
            events[0] = *letter;
            *letter = first;
        }
    }
    return chart_of_letters(events, sample.length);
}
