#include "oracle/queues.h"

#include <stdlib.h>
#include <string.h>

int queue_between(const small_system *system, int sender, int peer) {
    return system->kind == PAIRS ? sender * SMALL_PROCESSES + peer : peer;
}

int owner_of(const small_system *system, int queue) {
    if (system->kind != CHANNELS)
        return queue % SMALL_PROCESSES;
    int owner = ANYONE;
    for (const plain_transition *t = system->transitions;
         t < system->transitions + system->transition_count; t++)
        if (t->action == RECEIVE && t->peer == queue)
            owner = owner == ANYONE || owner == t->process ? t->process : NOBODY;
    return owner == ANYONE ? NOBODY : owner;
}

static int head_of(const configuration *c, int queue) {
    for (int i = 0; i < c->count; i++)
        if (c->mail[i].queue == queue)
            return i;
    return NO_EVENT;
}

int length_of(const configuration *c, int queue) {
    int length = 0;
    for (int i = 0; i < c->count; i++)
        length += c->mail[i].queue == queue;
    return length;
}

static int source_queue(const small_system *system, const plain_transition *receive, int sender) {
    return system->kind == CHANNELS ? receive->peer
                                    : queue_between(system, sender, receive->process);
}

static bool allows(const small_system *system, const plain_transition *receive, int sender) {
    return system->kind == CHANNELS || receive->peer == ANYONE || receive->peer == sender;
}

static bool has_move(const small_system *system, const configuration *c, int process, int actions) {
    for (const plain_transition *t = system->transitions;
         t < system->transitions + system->transition_count; t++)
        if (t->process == process && t->source == c->states[process] && (actions >> t->action & 1))
            return true;
    return false;
}

static bool decides(const small_system *system, const configuration *c, int process) {
    int choice = system->choice[process][c->states[process]];
    return choice ? choice == DECIDES : !has_move(system, c, process, 1 << RECEIVE);
}

static int ways_to_send(const small_system *system, const configuration *c, int index,
                        small_move *moves) {
    const plain_transition *send = &system->transitions[index];
    int queue = queue_between(system, send->process, send->peer);
    int length = length_of(c, queue);
    int count = 0;
    if (!system->has_capacities || length < system->greatest[queue])
        moves[count++] = (small_move){index, .doubtful = system->has_capacities &&
                                                         length >= system->promised[queue]};
    for (int i = 0; system->has_capacities && !system->promised[queue] && !length &&
                    i < system->transition_count;
         i++) {
        const plain_transition *t = &system->transitions[i];
        if (t->action == RECEIVE && t->process != send->process && !c->picks[t->process] &&
            t->source == c->states[t->process] && t->message == send->message &&
            allows(system, t, send->process) && source_queue(system, t, send->process) == queue)
            moves[count++] = (small_move){index, .taker = i + 1};
    }
    return count;
}

int enabled_moves(const small_system *system, const configuration *c, small_move *moves) {
    int count = 0;
    for (int i = 0; i < system->transition_count; i++) {
        const plain_transition *t = &system->transitions[i];
        if (c->picks[t->process] == i + 1)
            count += ways_to_send(system, c, i, moves + count);
        if (c->states[t->process] != t->source || c->picks[t->process])
            continue;
        if (t->action == SILENT)
            moves[count++] = (small_move){i};
        else if (t->action == SEND && system->has_capacities && decides(system, c, t->process))
            moves[count++] = (small_move){i, .picks = true};
        else if (t->action == SEND)
            count += ways_to_send(system, c, i, moves + count);
        if (t->action == SEND && system->kind == CHANNELS && system->lossy[t->peer])
            moves[count++] = (small_move){i, .loses = true};
        for (int sender = 0; t->action == RECEIVE && sender < system->process_count; sender++) {
            int head = head_of(c, source_queue(system, t, sender));
            if (allows(system, t, sender) && head != NO_EVENT && c->mail[head].sender == sender &&
                c->mail[head].message == t->message)
                moves[count++] = (small_move){i, sender};
        }
    }
    return count;
}

int make_move(const small_system *system, configuration *c, small_move move) {
    const plain_transition *t = &system->transitions[move.transition];
    c->picks[t->process] = (uint8_t)(move.picks ? move.transition + 1 : 0);
    c->states[t->process] = (uint8_t)(move.picks ? t->source : t->target);
    if (move.taker) {
        const plain_transition *receive = &system->transitions[move.taker - 1];
        c->states[receive->process] = (uint8_t)receive->target;
    }
    if (t->action == SILENT || move.loses || move.picks || move.taker)
        return NO_EVENT;
    if (t->action == RECEIVE) {
        int head = head_of(c, source_queue(system, t, move.sender));
        memmove(&c->mail[head], &c->mail[head + 1], (size_t)(--c->count - head) * sizeof(letter));
        return head;
    }
    int queue = queue_between(system, t->process, t->peer);
    int place = c->count++;
    for (; place && c->mail[place - 1].queue > queue; place--)
        c->mail[place] = c->mail[place - 1];
    c->mail[place] = (letter){(uint8_t)queue, (uint8_t)t->process, (uint8_t)t->message};
    return place;
}

static bool waits(const small_system *system, const configuration *c, int process) {
    return has_move(system, c, process, 1 << RECEIVE) &&
           !has_move(system, c, process, 1 << SEND | 1 << SILENT);
}

/* If it never moves again. */
static bool hangs(const small_system *system, const configuration *c, int process) {
    return c->picks[process] ||
           (has_move(system, c, process, ~0) && !system->final[process][c->states[process]]);
}

static bool is_sent(const small_system *system, int sender, int receiver, int message) {
    for (const plain_transition *t = system->transitions;
         t < system->transitions + system->transition_count; t++)
        if (t->action == SEND && t->process == sender && t->peer == receiver &&
            t->message == message)
            return true;
    return false;
}

/* On pairs, a receive from anyone is one from each process that sends its message, if any does. */
static bool is_blocked(const small_system *system, const configuration *c,
                       const plain_transition *t) {
    bool has_queue = false;
    for (int sender = 0; sender < system->process_count; sender++) {
        int queue = source_queue(system, t, sender);
        if (!allows(system, t, sender) || (system->kind == PAIRS && t->peer == ANYONE &&
                                           !is_sent(system, sender, t->process, t->message)))
            continue;
        int head = head_of(c, queue);
        if (head == NO_EVENT || owner_of(system, queue) != t->process ||
            (c->mail[head].message == t->message && allows(system, t, c->mail[head].sender)))
            return false;
        has_queue = true;
    }
    return has_queue;
}

static bool refuses(const small_system *system, const configuration *c, int process) {
    for (const plain_transition *t = system->transitions;
         t < system->transitions + system->transition_count; t++)
        if (t->process == process && t->source == c->states[process] &&
            (t->action != RECEIVE || !is_blocked(system, c, t)))
            return false;
    return waits(system, c, process);
}

static void note_halts(const small_system *system, const configuration *c, bool halted,
                       exploration *e) {
    bool clean = true;
    for (int p = 0; p < system->process_count; p++) {
        e->faults.of[p] |= system->error[p][c->states[p]] ? BAD_STATE : 0;
        if (refuses(system, c, p)) {
            e->faults.of[p] |= UNSPECIFIED_RECEPTION;
            halted = false;
        }
    }
    for (int p = 0; halted && p < system->process_count; p++) {
        if (hangs(system, c, p)) {
            e->faults.of[p] |= DEADLOCK;
            clean = false;
        }
    }
    for (int i = 0; halted && clean && i < c->count; i++)
        e->faults.of[owner_of(system, c->mail[i].queue)] |= ORPHAN_MESSAGE;
    e->halts |= halted;
    e->halts_cleanly |= halted && clean;
}

/* What some sure continuation does: a bit for each process that moves other than in vain, and each
 * queue that is read. */
typedef uint64_t future;
static const future UNSEEN = (future)1 << 63;
static const future ANY_MOVE = (future)1 << 62;

static void note_hangs(const small_system *system, const configuration *c, future ahead,
                       fault_set *faults) {
    for (int p = 0; p < system->process_count; p++)
        if (!(ahead >> p & 1) && hangs(system, c, p))
            faults->of[p] |= STUCK_PROCESS;
    for (int i = 0; i < c->count; i++)
        if (!(ahead >> (SMALL_PROCESSES + c->mail[i].queue) & 1))
            faults->of[owner_of(system, c->mail[i].queue)] |= UNREAD_MESSAGE;
}

static size_t size_of(const configuration *c) {
    return offsetof(configuration, mail) + c->count * sizeof(letter);
}

static uint64_t hash_of(uint64_t hash, const void *data, size_t size) {
    for (const uint8_t *byte = data; size--; byte++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): it misreads bytes. */
        hash = (hash ^ *byte) * 0x9fb21c651e98df25U + 1;
        hash ^= hash >> 29;
    }
    return hash;
}

/* `slots` has 2 * `most` numbers, which count from 1. Gives NO_EVENT if there is no room. */
static int number_of(exploration *e, int *slots, int most, const configuration *c) {
    size_t slot = hash_of(0, c, size_of(c)) % (2 * (size_t)most);
    while (slots[slot] && (e->configurations[slots[slot] - 1].count != c->count ||
                           memcmp(&e->configurations[slots[slot] - 1], c, size_of(c)) != 0))
        slot = (slot + 1) % (2 * (size_t)most);
    if (!slots[slot] && e->count < most) {
        e->configurations[e->count] = *c;
        slots[slot] = ++e->count;
    }
    return slots[slot] - 1;
}

typedef struct {
    int from, to;
} arc;

static void spread_futures(future *ahead, const arc *arcs, size_t count) {
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = count; i--;) {
            grew |= (ahead[arcs[i].to] & ~ahead[arcs[i].from]) != 0;
            ahead[arcs[i].from] |= ahead[arcs[i].to];
        }
    }
}

static bool awaits(const small_system *system, int process, int state) {
    configuration c;
    c.states[process] = (uint8_t)state;
    return system->awaits[process][state] && !system->final[process][state] &&
           has_move(system, &c, process, ~0);
}

static future deeds_of(const small_system *system, small_move move) {
    const plain_transition *t = &system->transitions[move.transition];
    bool in_vain = t->action != RECEIVE && awaits(system, t->process, t->source) &&
                   (move.picks || awaits(system, t->process, t->target));
    future deeds = ANY_MOVE | (future)!in_vain << t->process;
    if (move.taker)
        deeds |= (future)1 << system->transitions[move.taker - 1].process;
    if (t->action == RECEIVE)
        deeds |= (future)1 << (SMALL_PROCESSES + source_queue(system, t, move.sender));
    return deeds;
}

exploration explore(const small_system *system, const configuration *start, int growth, int most) {
    enum {
        ARCS_PER_CONFIGURATION = 16
    };
    exploration e = {.configurations = calloc((size_t)most, sizeof(configuration)),
                     .complete = true};
    int *slots = calloc(2 * (size_t)most, sizeof *slots);
    future *ahead = calloc((size_t)most, sizeof *ahead);
    arc *arcs = malloc((size_t)most * ARCS_PER_CONFIGURATION * sizeof *arcs);
    size_t arc_count = 0;
    small_move moves[MOST_MOVES];
    (void)number_of(&e, slots, most, start);
    for (int i = 0; i < e.count; i++) {
        const configuration *here = &e.configurations[i];
        int count = enabled_moves(system, here, moves);
        for (const small_move *move = moves; move < moves + count; move++) {
            configuration next = *here;
            int place = make_move(system, &next, *move);
            int queue = next.count > here->count ? next.mail[place].queue : 0;
            int length = length_of(&next, queue);
            bool fits = length <= length_of(start, queue) + growth && next.count < MOST_MAIL &&
                        arc_count < (size_t)most * ARCS_PER_CONFIGURATION;
            int to = fits ? number_of(&e, slots, most, &next) : NO_EVENT;
            e.peaks[queue] = length > e.peaks[queue] ? length : e.peaks[queue];
            e.complete &= to != NO_EVENT;
            if (move->doubtful)
                continue;
            ahead[i] |= deeds_of(system, *move) | (to == NO_EVENT ? UNSEEN : 0);
            if (to != NO_EVENT)
                arcs[arc_count++] = (arc){i, to};
        }
        note_halts(system, here, !ahead[i], &e);
        if (!i) /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): as below. */
            e.at_start = e.faults;
    }
    spread_futures(ahead, arcs, arc_count);
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): the configurations go to the caller. */
    for (int i = 0; i < e.count; i++)
        if (!(ahead[i] & UNSEEN))
            note_hangs(system, &e.configurations[i], ahead[i], &e.faults);
    note_hangs(system, start, ahead[0], &e.at_start);
    free(slots);
    free(ahead);
    free(arcs);
    return e;
}

/* An execution that is being extended. Each process's line is kept as a hash. */
typedef struct {
    configuration c;
    int event_count;
    plain_event events[MOST_MAIL / 8];
    uint8_t sends[MOST_MAIL / 8]; /* by place in the mail */
    uint64_t lines[SMALL_PROCESSES];
} run;

static void extend(const small_system *system, run *r, small_move move) {
    const plain_transition *t = &system->transitions[move.transition];
    int place = make_move(system, &r->c, move);
    if (place == NO_EVENT)
        return;
    int own = r->event_count++;
    int code[] = {t->action, t->action == SEND ? t->peer : move.sender, t->message, t->peer};
    r->lines[t->process] = hash_of(r->lines[t->process], code, sizeof code);
    if (t->action == SEND) {
        memmove(&r->sends[place + 1], &r->sends[place], (size_t)(r->c.count - 1 - place));
        r->sends[place] = (uint8_t)own;
        r->events[own] = (plain_event){SEND, t->process, t->process, t->message, NO_EVENT};
        return;
    }
    int send = r->sends[place];
    int earlier = 0;
    for (int i = 0; i < send; i++)
        earlier += process_of(&r->events[i]) == move.sender;
    r->lines[t->process] = hash_of(r->lines[t->process], &earlier, sizeof earlier);
    memmove(&r->sends[place], &r->sends[place + 1], (size_t)(r->c.count - place));
    r->events[send].partner = own;
    r->events[send].receiver = t->process;
    r->events[own] = (plain_event){RECEIVE, move.sender, t->process, t->message, send};
}

static bool is_new_run(uint64_t *seen, size_t size, const run *r) {
    uint64_t hash = hash_of(hash_of(0, &r->c, size_of(&r->c)), r->lines, sizeof r->lines) | 1;
    size_t slot = hash % size;
    while (seen[slot] && seen[slot] != hash)
        slot = (slot + 1) % size;
    bool is_new = !seen[slot];
    seen[slot] = hash;
    return is_new;
}

int worst_degree(const small_system *system, int most_events, int most_visits, bool *complete) {
    size_t size = 2 * (size_t)most_visits + 1;
    uint64_t *seen = calloc(size, sizeof *seen);
    run *runs = calloc((size_t)most_visits, sizeof *runs);
    small_move moves[MOST_MOVES];
    int degree = 1;
    int visits = 1;
    *complete = true;
    for (int waiting = 1; waiting && degree != NOT_SYNCHRONOUS;) {
        run here = runs[--waiting];
        if (here.event_count && here.events[here.event_count - 1].action == RECEIVE) {
            int own = chart_degree(&(plain_chart){here.event_count, here.events}, NULL);
            degree = own == NOT_SYNCHRONOUS || own > degree ? own : degree;
        }
        for (int i = enabled_moves(system, &here.c, moves); i--;) {
            if (here.event_count == most_events || visits == most_visits) {
                *complete = false;
                break;
            }
            runs[waiting] = here;
            extend(system, &runs[waiting], moves[i]);
            if (is_new_run(seen, size, &runs[waiting])) {
                waiting++;
                visits++;
            }
        }
    }
    *complete |= degree == NOT_SYNCHRONOUS;
    free(seen);
    free(runs);
    return degree;
}
