/* Systems as users describe them. The search compiles its own form from this one. */
#ifndef KS_SYSTEM_H
#define KS_SYSTEM_H

#include "model/target.h"

enum {
    KS_MAX_STATES = 65535,
    KS_MAX_PROCESSES = 65535,
    KS_MAX_TRANSITIONS = 1 << 24
};

typedef struct {
    uint32_t source, target;
    ksync_action action;
    uint32_t peer;    /* KSYNC_NONE for any sender, and for a silent move */
    uint32_t message; /* KSYNC_NONE for a silent move */
} ks_transition;

typedef struct {
    ks_intern states;
    uint32_t initial;
    KS_VECTOR(ks_transition) transitions;
    ks_indices
        first; /* once sealed, state s has the transitions from first[s] up to first[s + 1] */
} ks_process;

typedef struct {
    ksync_target target;
    bool checkable;
    uint32_t line;
} ks_bad_state;

struct ksync_system {
    ks_intern process_names, messages, notes;
    KS_VECTOR(ks_process) processes;
    KS_VECTOR(ks_bad_state) bad_states;
    size_t transition_count;
};

static inline uint32_t ks_process_count(const ksync_system *system) {
    return (uint32_t)system->processes.count;
}
static inline uint32_t ks_state_count(const ks_process *process) {
    return ks_intern_count(&process->states);
}

static inline bool ks_is_terminal(const ks_process *process, uint32_t state) {
    return process->first.at[state] == process->first.at[state + 1];
}

static inline char ks_action_mark(ksync_action action) {
    return action == KSYNC_ACTION_SEND ? '!' : '?';
}

/* Whether a state has receives and nothing else. */
bool ksync__is_waiting(const ks_process *process, uint32_t state);

static inline bool ks_receives(const ks_transition *transition, uint32_t sender, uint32_t message) {
    return transition->action == KSYNC_ACTION_RECEIVE && transition->message == message &&
           (transition->peer == sender || transition->peer == KSYNC_NONE);
}

/* Whether a transition is a silent move, or the send or the receive of this message, as asked. */
static inline bool ks_performs(const ks_transition *transition, ksync_action action,
                               uint32_t sender, uint32_t receiver, uint32_t message) {
    if (action == KSYNC_ACTION_RECEIVE)
        return ks_receives(transition, sender, message);
    return transition->action == action &&
           (action == KSYNC_ACTION_SILENT ||
            (transition->peer == receiver && transition->message == message));
}

/* Whether a state itself, without silent moves, can receive this message. */
bool ksync__accepts(const ks_process *process, uint32_t state, uint32_t sender, uint32_t message);

/* Makes the graph of a process's states under its silent moves, and its sends if asked. */
bool ksync__silent_graph(ks_budget *budget, const ks_process *process, bool with_sends,
                         ks_graph *graph);

void ksync__system_release(ksync_system *system);

#endif
