#include <stdlib.h>
#include <string.h>

#include "oracle/oracle.h"

int mailbox_head(const plain_chart *execution, int process) {
    for (int i = 0; i < execution->count; i++)
        if (execution->events[i].receiver == process && execution->events[i].partner == NO_EVENT)
            return i;
    return NO_EVENT;
}

static bool takes(const plain_transition *transition, const plain_event *message) {
    return transition->action == RECEIVE && transition->message == message->message &&
           (transition->peer == ANYONE || transition->peer == message->sender);
}

int faults_of(const plain_system *system, const plain_chart *execution, const int *states) {
    int faults = 0;
    bool all_empty = true;
    bool waiting_empty = true;
    bool all_terminal = true;
    bool all_resting = true;
    for (int p = 0; p < system->process_count; p++) {
        int head = mailbox_head(execution, p);
        bool terminal = true;
        bool only_receives = true;
        bool takes_head = false;
        for (int i = 0; i < system->transition_count; i++) {
            const plain_transition *transition = &system->transitions[i];
            if (transition->process != p || transition->source != states[p])
                continue;
            terminal = false;
            only_receives &= transition->action == RECEIVE;
            takes_head |= head != NO_EVENT && takes(transition, &execution->events[head]);
        }
        if (!terminal && only_receives && head != NO_EVENT && !takes_head)
            faults |= UNSPECIFIED_RECEPTION;
        all_empty &= head == NO_EVENT;
        waiting_empty &= terminal || head == NO_EVENT;
        all_terminal &= terminal;
        all_resting &= only_receives;
    }
    if (waiting_empty && all_resting && !all_terminal)
        faults |= DEADLOCK;
    if (all_terminal && !all_empty)
        faults |= ORPHAN_MESSAGE;
    return faults;
}

static bool can_fire(const plain_transition *move, const plain_chart *execution,
                     const int *states) {
    if (states[move->process] != move->source)
        return false;
    int head = move->action == RECEIVE ? mailbox_head(execution, move->process) : NO_EVENT;
    return move->action != RECEIVE || (head != NO_EVENT && takes(move, &execution->events[head]));
}

bool is_halted(const plain_system *system, const plain_chart *execution, const int *states) {
    for (int i = 0; i < system->transition_count; i++)
        if (can_fire(&system->transitions[i], execution, states))
            return false;
    return true;
}

bool is_clean_end(const plain_system *system, const plain_chart *execution, const int *states) {
    for (int i = 0; i < system->transition_count; i++)
        if (states[system->transitions[i].process] == system->transitions[i].source)
            return false;
    for (int i = 0; i < execution->count; i++)
        if (execution->events[i].partner == NO_EVENT)
            return false;
    return true;
}

static void add_silent_moves(const plain_system *system, int process, bool *states) {
    for (bool grew = true; grew;) {
        grew = false;
        for (int i = 0; i < system->transition_count; i++) {
            const plain_transition *move = &system->transitions[i];
            if (move->process == process && move->action == SILENT && states[move->source] &&
                !states[move->target])
                grew = states[move->target] = true;
        }
    }
}

static bool replay_process(const plain_system *system, const plain_chart *execution, int process,
                           bool *states) {
    size_t count = (size_t)system->state_count[process];
    bool *before = calloc(count, sizeof *before);
    bool alive = true;
    memset(states, 0, count * sizeof *states);
    states[system->initial[process]] = true;
    add_silent_moves(system, process, states);
    for (int e = 0; alive && e < execution->count; e++) {
        const plain_event *event = &execution->events[e];
        if (process_of(event) != process)
            continue;
        memcpy(before, states, count * sizeof *states);
        memset(states, 0, count * sizeof *states);
        alive = false;
        for (int i = 0; i < system->transition_count; i++) {
            const plain_transition *move = &system->transitions[i];
            bool fits = event->action == RECEIVE
                            ? takes(move, event)
                            : move->action == SEND && move->peer == event->receiver &&
                                  move->message == event->message;
            if (move->process == process && fits && before[move->source])
                alive = states[move->target] = true;
        }
        add_silent_moves(system, process, states);
    }
    free(before);
    return alive;
}

bool replay(const plain_system *system, plain_chart *execution, bool *ends, int stride) {
    for (int i = 0; i < execution->count; i++) {
        plain_event *event = &execution->events[i];
        event->partner = NO_EVENT;
        if (event->action == SEND)
            continue;
        int head = mailbox_head(&(plain_chart){i, execution->events}, event->receiver);
        if (head == NO_EVENT || execution->events[head].sender != event->sender ||
            execution->events[head].message != event->message)
            return false;
        event->partner = head;
        execution->events[head].partner = i;
    }
    bool ok = true;
    for (int p = 0; ok && p < system->process_count; p++) {
        bool *states = calloc((size_t)system->state_count[p], sizeof *states);
        ok = replay_process(system, execution, p, states);
        if (ends)
            memcpy(ends + (size_t)p * (size_t)stride, states,
                   (size_t)system->state_count[p] * sizeof *states);
        free(states);
    }
    return ok;
}

/* A depth-first walk. Two executions with the same states, lines and queues are visited once. */
typedef struct {
    const plain_system *system;
    plain_chart execution;
    int states[MAX_PROCESSES];
    uint64_t *seen;
    size_t seen_size;
} walk;

static uint64_t mix(uint64_t hash, int value) {
    hash = (hash + 0x9e3779b97f4a7c15U) * 0x9fb21c651e98df25U;
    hash = (hash ^ hash >> 32 ^ (uint64_t)value) * 0x9fb21c651e98df25U;
    return hash ^ hash >> 29;
}

static bool is_new(walk *w) {
    uint64_t hash = 1;
    for (int p = 0; p < w->system->process_count; p++) {
        uint64_t line = mix(1, w->states[p]);
        uint64_t queue = 2;
        for (int i = 0; i < w->execution.count; i++) {
            const plain_event *event = &w->execution.events[i];
            int code = ((event->message * MAX_PROCESSES + event->sender) * MAX_PROCESSES +
                        event->receiver) *
                           2 +
                       event->action;
            if (process_of(event) == p)
                line = mix(line, code);
            if (event->receiver == p && event->partner == NO_EVENT)
                queue = mix(queue, code);
        }
        hash = mix(mix(hash + line, p) + queue, p);
    }
    size_t slot = hash % w->seen_size;
    while (w->seen[slot] && w->seen[slot] != hash)
        slot = (slot + 1) % w->seen_size;
    bool fresh = !w->seen[slot];
    w->seen[slot] = hash;
    return fresh;
}

static void fire(walk *w, const plain_transition *move) {
    plain_chart *execution = &w->execution;
    w->states[move->process] = move->target;
    if (move->action == SEND) {
        execution->events[execution->count++] =
            (plain_event){SEND, move->process, move->peer, move->message, NO_EVENT};
    } else if (move->action == RECEIVE) {
        int head = mailbox_head(execution, move->process);
        execution->events[head].partner = execution->count;
        execution->events[execution->count++] = (plain_event){
            RECEIVE, execution->events[head].sender, move->process, move->message, head};
    }
}

static void undo(walk *w, const plain_transition *move) {
    w->states[move->process] = move->source;
    if (move->action != SILENT)
        w->execution.count--;
    if (move->action == RECEIVE)
        w->execution.events[w->execution.events[w->execution.count].partner].partner = NO_EVENT;
}

bool visit_executions(const plain_system *system, int max_events, int max_visits,
                      execution_visitor visit, void *data) {
    walk w = {.system = system, .seen_size = 2 * (size_t)max_visits + 1};
    w.execution.events = calloc((size_t)max_events, sizeof *w.execution.events);
    w.seen = calloc(w.seen_size, sizeof *w.seen);
    int *path =
        calloc((size_t)max_visits + 1, sizeof *path); /* the transition tried at each depth */
    memcpy(w.states, system->initial, sizeof w.states);
    (void)is_new(&w);
    visit(data, &w.execution, w.states);
    bool complete = true;
    int visits = 1;
    for (int depth = 0; depth >= 0 && visits < max_visits;) {
        if (path[depth] == system->transition_count) {
            if (--depth >= 0)
                undo(&w, &system->transitions[path[depth]++]);
            continue;
        }
        const plain_transition *move = &system->transitions[path[depth]];
        bool enabled = can_fire(move, &w.execution, w.states);
        if (enabled && (move->action == SILENT || w.execution.count < max_events)) {
            fire(&w, move);
            if (is_new(&w)) {
                visits++;
                visit(data, &w.execution, w.states);
                path[++depth] = 0;
                continue;
            }
            undo(&w, move);
        } else if (enabled) {
            complete = false;
        }
        path[depth]++;
    }
    free(w.execution.events);
    free(w.seen);
    free(path);
    return complete && visits < max_visits;
}
