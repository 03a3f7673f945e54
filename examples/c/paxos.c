/*
 * Paxos keeps one register on three servers, over a network that reorders. Each client writes once,
 * and then reads from the next server. A monitor checks that what they see is linearizable.
 *
 *     paxos [CLIENTS [mistake]]
 *
 * With the mistake, a leader pushes its own value, whatever the others have accepted.
 *
 * States, messages and events are structs of bytes. They have no padding, so equal ones have equal
 * bytes.
 */
#include <libksync.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The servers are actors 0 to 2, and the clients follow. A client writes its own number. */
enum {
    SERVERS = 3,
    MAJORITY = 2,
    MOST_ACTORS = SERVERS + 8,
    NO_VALUE = 0
};

typedef enum {
    WRITE = 1,
    WRITTEN,
    READ,
    VALUE,
    PREPARE,
    PROMISE,
    ACCEPT,
    ACCEPTED,
    DECIDED
} subject;

/* A ballot is its round times SERVERS, plus its leader. */
typedef struct {
    uint8_t ballot, value;
} vote;

/* What clients announce to the monitor are the first four of these too. */
typedef struct {
    uint8_t subject, ballot, value;
    uint8_t earlier_ballot; /* in which the value of a promise was accepted */
} message;

static void tell(ksync_turn *turn, uint32_t receiver, message m) {
    ksync_turn_send(turn, receiver, &m, sizeof m, 0);
}

/* ---- Servers */

typedef struct {
    uint8_t ballot, proposal;
    vote accepted, promises[SERVERS];
    bool has_promised[SERVERS], is_backer[SERVERS], has_decided;
} server;

static void tell_peers(ksync_turn *turn, uint32_t self, message m) {
    for (uint32_t peer = 0; peer < SERVERS; peer++)
        if (peer != self)
            tell(turn, peer, m);
}

static bool is_majority(const bool *group) {
    return group[0] + group[1] + group[2] == MAJORITY;
}

static void lead(server *s, uint32_t self, uint8_t value, ksync_turn *turn) {
    s->proposal = value;
    s->ballot = (uint8_t)((s->ballot / SERVERS + 1) * SERVERS + self);
    s->has_promised[self] = true;
    s->promises[self] = s->accepted;
    tell_peers(turn, self, (message){PREPARE, s->ballot});
}

static void propose(server *s, uint32_t self, bool has_mistake, ksync_turn *turn) {
    vote newest = {0};
    for (int i = 0; i < SERVERS; i++)
        if (s->promises[i].ballot > newest.ballot)
            newest = s->promises[i];
    if (newest.ballot && !has_mistake)
        s->proposal = newest.value;
    s->accepted = (vote){s->ballot, s->proposal};
    s->is_backer[self] = true;
    tell_peers(turn, self, (message){ACCEPT, s->ballot, s->proposal});
}

static void agree(server *s, uint32_t self, uint32_t sender, message m, bool has_mistake,
                  ksync_turn *turn) {
    if (m.subject == WRITE && s->proposal == NO_VALUE) {
        lead(s, self, m.value, turn);
    } else if (m.subject == PREPARE && m.ballot > s->ballot) {
        s->ballot = m.ballot;
        tell(turn, sender, (message){PROMISE, m.ballot, s->accepted.value, s->accepted.ballot});
    } else if (m.subject == PROMISE && m.ballot == s->ballot) {
        s->has_promised[sender] = true;
        s->promises[sender] = (vote){m.earlier_ballot, m.value};
        if (is_majority(s->has_promised))
            propose(s, self, has_mistake, turn);
    } else if (m.subject == ACCEPT && m.ballot >= s->ballot) {
        s->ballot = m.ballot;
        s->accepted = (vote){m.ballot, m.value};
        tell(turn, sender, (message){ACCEPTED, m.ballot});
    } else if (m.subject == ACCEPTED && m.ballot == s->ballot) {
        s->is_backer[sender] = true;
        s->has_decided = is_majority(s->is_backer);
        if (s->has_decided) {
            tell_peers(turn, self, (message){DECIDED, s->ballot, s->proposal});
            tell(turn, s->proposal, (message){WRITTEN});
        }
    } else if (m.subject == DECIDED) {
        s->ballot = m.ballot;
        s->accepted = (vote){m.ballot, m.value};
        s->has_decided = true;
    }
}

static ksync_status run_server(void *has_mistake, uint32_t self, const void *state, uint64_t size,
                               ksync_cause cause, uint32_t sender, const void *bytes,
                               uint64_t message_size, ksync_turn *turn) {
    server s = *(const server *)state;
    const message *m = bytes;
    (void)message_size;
    if (cause != KSYNC_CAUSE_MESSAGE)
        return KSYNC_OK;
    if (m->subject == READ && !s.has_decided)
        return ksync_turn_defer(turn);
    if (m->subject == READ)
        tell(turn, sender, (message){VALUE, .value = s.accepted.value});
    else if (!s.has_decided)
        agree(&s, self, sender, *m, *(const bool *)has_mistake, turn);
    return ksync_turn_become(turn, &s, size, 0);
}

/* ---- Clients. The state is the subject of the reply that it expects, or DONE. */

enum {
    DONE = 0
};

static ksync_status run_client(void *data, uint32_t self, const void *state, uint64_t size,
                               ksync_cause cause, uint32_t sender, const void *bytes,
                               uint64_t message_size, ksync_turn *turn) {
    uint8_t expects = *(const uint8_t *)state;
    const message *m = bytes;
    (void)data;
    (void)sender;
    if (cause == KSYNC_CAUSE_START) {
        tell(turn, self % SERVERS, (message){WRITE, .value = (uint8_t)self});
    } else if (m->subject == expects) {
        ksync_turn_announce(turn, m, message_size);
        expects = expects == WRITTEN ? VALUE : DONE;
        if (expects == VALUE) {
            ksync_turn_announce(turn, &(message){READ}, sizeof(message));
            tell(turn, (self + 1) % SERVERS, (message){READ});
        }
    }
    return ksync_turn_become(turn, &expects, size, 0);
}

static ksync_status has_read(void *data, ksync_world *world, ksync_bool *holds) {
    const void *state = NULL;
    uint64_t size = 0;
    ksync_status status = ksync_world_state(world, SERVERS, &state, &size);
    (void)data;
    *holds = !status && *(const uint8_t *)state == DONE;
    return status;
}

/* ---- The monitor. Its state is a sorted list of all ways to explain the history so far. */

/* A client's call is WRITE or READ while it is open, and its reply once it has taken effect. */
typedef struct {
    uint8_t value;
    struct {
        uint8_t subject, value;
    } calls[MOST_ACTORS];
} way;

enum {
    MOST_WAYS = 4096
};

typedef struct {
    size_t count;
    way at[MOST_WAYS];
} ways;

static bool add_way(ways *all, way w) {
    size_t at = 0;
    while (at < all->count && memcmp(&all->at[at], &w, sizeof w) != 0)
        at++;
    if (at == all->count && at < MOST_WAYS)
        all->at[all->count++] = w;
    return at < MOST_WAYS;
}

static bool is_open(const way *w, uint32_t client) {
    return w->calls[client].subject == WRITE || w->calls[client].subject == READ;
}

static way with_effect(way w, uint32_t client) {
    bool writes = w.calls[client].subject == WRITE;
    w.value = writes ? (uint8_t)client : w.value;
    w.calls[client].subject = writes ? WRITTEN : VALUE;
    w.calls[client].value = writes ? NO_VALUE : w.value;
    return w;
}

/* The call that returns must have taken effect, perhaps after any of the others. */
static bool explain_reply(ways *all, uint32_t client, const message *reply) {
    size_t kept = 0;
    for (size_t i = 0; i < all->count; i++)
        for (uint32_t other = SERVERS; other < MOST_ACTORS; other++)
            if (is_open(&all->at[i], client) && is_open(&all->at[i], other) &&
                !add_way(all, with_effect(all->at[i], other)))
                return false;
    for (size_t i = 0; i < all->count; i++) {
        way w = all->at[i];
        if (w.calls[client].subject == reply->subject && w.calls[client].value == reply->value) {
            w.calls[client].subject = w.calls[client].value = 0;
            all->at[kept++] = w;
        }
    }
    all->count = kept;
    return true;
}

static int compare_ways(const void *a, const void *b) {
    return memcmp(a, b, sizeof(way));
}

static ksync_status run_monitor(void *scratch, uint32_t self, const void *state, uint64_t size,
                                ksync_cause cause, uint32_t client, const void *bytes,
                                uint64_t event_size, ksync_turn *turn) {
    ways *all = scratch;
    const message *event = bytes;
    (void)self;
    (void)cause;
    (void)event_size;
    all->count = size / sizeof(way);
    memcpy(all->at, state, size);
    if (event->subject == READ)
        for (size_t i = 0; i < all->count; i++)
            all->at[i].calls[client].subject = READ;
    else if (!explain_reply(all, client, event))
        return ksync_turn_refuse(turn, "the history has too many explanations");
    if (!all->count)
        return ksync_turn_fail(turn, "not linearizable");
    qsort(all->at, all->count, sizeof(way), compare_ways);
    return ksync_turn_become(turn, all->at, all->count * sizeof(way), 0);
}

/* ---- The model */

static const char *describe(void *data, ksync_subject what, uint32_t owner, const void *bytes,
                            uint64_t size) {
    static const char *const subjects[] = {"nothing", "write",   "written", "read",     "value",
                                           "prepare", "promise", "accept",  "accepted", "decided"};
    static char text[80];
    const server *s = bytes;
    const message *m = bytes;
    (void)data;
    if (what == KSYNC_SUBJECT_MONITOR)
        (void)snprintf(text, sizeof text, "ways=%d", (int)(size / sizeof(way)));
    else if (what != KSYNC_SUBJECT_STATE)
        (void)snprintf(text, sizeof text, "%s(ballot=%d, value=%d)", subjects[m->subject],
                       m->ballot, m->value);
    else if (owner < SERVERS)
        (void)snprintf(text, sizeof text, "ballot=%d, proposal=%d, accepted=%d, decided=%d",
                       s->ballot, s->proposal, s->accepted.value, s->has_decided);
    else
        (void)snprintf(text, sizeof text, "expects=%s", subjects[*(const uint8_t *)bytes]);
    return text;
}

static ksync_status build(ksync_model *model, uint32_t clients, bool *has_mistake) {
    static ways scratch;
    way all_writing = {0};
    ksync_status status = ksync_model_set_network(model, KSYNC_NETWORK_UNORDERED);
    for (uint32_t i = 0; !status && i < SERVERS; i++)
        status = ksync_model_add_actor(model, (char[]){'s', (char)('0' + i), 0}, &(server){0},
                                       sizeof(server), 0, run_server, has_mistake, NULL);
    for (uint32_t i = 0; !status && i < clients; i++) {
        all_writing.calls[SERVERS + i].subject = WRITE;
        status = ksync_model_add_actor(model, (char[]){'c', (char)('0' + i), 0},
                                       &(uint8_t){WRITTEN}, 1, 0, run_client, NULL, NULL);
    }
    if (!status)
        status = ksync_model_add_monitor(model, "history", &all_writing, sizeof all_writing, 0,
                                         run_monitor, &scratch, NULL);
    if (!status)
        status = ksync_model_add_property(model, "a value is read", KSYNC_SOMETIMES, has_read, NULL,
                                          NULL);
    return status ? status : ksync_model_set_describer(model, describe, NULL);
}

int main(int argc, char **argv) {
    long clients = argc > 1 ? strtol(argv[1], NULL, 10) : 2;
    bool has_mistake = argc > 2 && strcmp(argv[2], "mistake") == 0;
    if (clients < 1 || clients > MOST_ACTORS - SERVERS || argc > 2 + has_mistake) {
        (void)fprintf(stderr, "usage: paxos [CLIENTS [mistake]], with 1 to 8 clients\n");
        return 2;
    }

    ksync_model *model = NULL;
    ksync_options *options = NULL;
    ksync_result *result = NULL;
    ksync_error *error = NULL;
    char *report = NULL;
    ksync_status status = ksync_model_new(&model);
    if (!status)
        status = build(model, (uint32_t)clients, &has_mistake);
    if (!status)
        status = ksync_options_new(&options);
    /* Leaders can get in each other's way for good, and a read then stays unanswered. */
    if (!status)
        status = ksync_options_set_allow_unread(options, true);
    if (!status)
        status = ksync_verify_model(model, options, &result, &error);
    if (!status)
        status = ksync_result_report(result, KSYNC_STYLE_TEXT, &report);
    if (!status)
        printf("%s", report);
    else
        (void)fprintf(stderr, "%s\n",
                      error ? ksync_error_message(error) : ksync_status_message(status));

    ksync_string_free(report);
    ksync_error_free(error);
    ksync_result_free(result);
    ksync_options_free(options);
    ksync_model_free(model);
    return status;
}
