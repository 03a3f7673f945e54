/* Systems as users describe them. The search compiles its own form from this one. */
#ifndef KS_SYSTEM_H
#define KS_SYSTEM_H

#include "model/protocol.h"
#include "model/target.h"
#include "support/capacities.h"

enum {
    KS_MAX_STATES = 1 << 28,
    KS_MAX_SHORT_STATES = 65535, /* for the paper's automata and the search over exchanges */
    KS_MAX_PROCESSES = 65535,
    KS_MAX_TRANSITIONS = 1 << 28
};

typedef struct {
    uint32_t source, target;
    ksync_action action;
    uint32_t peer;    /* KSYNC_NONE for any sender, and for a silent move */
    uint32_t message; /* KSYNC_NONE for a silent move */
    uint32_t line;    /* or 0 */
    uint32_t import;  /* one more than the file of that line, or 0 for its process's file */
    uint32_t remark;  /* one more than the system's remark on what a silent move does, or 0 */

    /* In a system with channels, `peer` and `message` say what becomes of it under mailboxes. */
    uint32_t channel, channel_message;
} ks_transition;

/* What the user can say of a state. */
typedef enum {
    KS_FINAL,
    KS_ERROR,
    KS_DECIDES, /* these two override who chooses there */
    KS_SELECTS,
    KS_AWAITS,   /* the process's own moves among such states do not keep it from being stuck */
    KS_FRONTIER, /* its moves are not known, so an answer holds only if it is out of reach */
    KS_TRAIT_COUNT
} ks_trait;

typedef struct {
    ks_intern states;
    uint32_t initial;
    KS_VECTOR(ks_transition) transitions;
    ks_indices first; /* once sealed, state s has the transitions from first[s] to first[s + 1] */
    ks_indices having[KS_TRAIT_COUNT]; /* the states with each trait, sorted once sealed */

    ks_place place;         /* of its name */
    ks_indices state_lines; /* where each was first named; empty if the reader made them up */
    ks_intern variables;    /* other names for states, such as those of a 'rec' */
    bool is_unfolded;       /* so its states are spelt as fields */
    ks_words causes;        /* error states with their remarks, sorted */
    ks_arcs bindings;       /* from those to their states */
} ks_process;

typedef struct {
    ksync_target target; /* without the condition */
    ks_text condition;   /* as a target's */
    bool opaque;         /* it has a guard, or a condition that cannot be read */
    bool is_errors;      /* it stands for the error states of one process; these come last */
    uint32_t line;
} ks_bad_state;

/* Why a system with channels cannot run on other queues. */
typedef struct {
    ks_text cause; /* empty if it can */
    uint32_t line, column;
} ks_obstacle;

struct ksync_system {
    ks_budget *budget; /* that a draft grows within; NULL once it is sealed */
    ks_intern process_names, messages, files, remarks;
    KS_VECTOR(ks_process) processes;
    KS_VECTOR(ks_bad_state) bad_states;
    size_t transition_count;
    ksync_queues own_queues;
    ks_capacities capacities;
    bool is_complete;  /* its frontier is out of reach on those queues, with those capacities */
    bool is_cut_short; /* its unfolding met an error state and did not end, so it is within reach */
    bool needs_fifo;   /* its unfolding left out what only other networks can reach */

    KS_VECTOR(ks_global) protocols;
    ks_intern protocol_names;
    uint32_t ignored; /* ks_extension bits */

    ks_intern notes;
    ks_span mailbox_notes; /* those that say how channels became mailboxes */
    ks_warnings warnings;

    uint32_t channel_count;
    ks_indices lossy;     /* sorted once sealed */
    uint32_t added_count; /* the last processes, which only own channels that nobody reads */
    ks_obstacle obstacle;
};

static inline bool ks_has_channels(const ksync_system *system) {
    return system->own_queues == KSYNC_QUEUES_CHANNELS;
}

static inline bool ks_has_mailboxes(const ksync_system *system) {
    return !system->obstacle.cause.bytes.count;
}

static inline bool ks_is_final(const ks_process *process, uint32_t state) {
    return ks_set_has(&process->having[KS_FINAL], state);
}

static inline bool ks_is_error(const ks_process *process, uint32_t state) {
    return ks_set_has(&process->having[KS_ERROR], state);
}

static inline ks_place ks_place_of(const ks_process *process, const ks_transition *transition) {
    return (ks_place){transition->import ? transition->import - 1 : process->place.file,
                      transition->line};
}

/* A receive from a channel stands in the system once for each writer, and these are neighbours. */
static inline bool ks_repeats_receive(const ks_transition *move, const ks_transition *before) {
    return move->action == KSYNC_ACTION_RECEIVE && before->action == move->action &&
           before->source == move->source && before->target == move->target &&
           before->channel == move->channel && before->channel_message == move->channel_message;
}

/* The state of the frontier to which a message leads where its program was not asked about it. */
#define KS_GAP "(not-unfolded)"

/* The directive that gives states a trait in an fsa file. */
static inline const char *ks_trait_word(ks_trait trait) {
    return (const char *[]){
        ".final", ".error", ".decide", ".select", ".awaits", ".frontier"}[trait];
}

/* Whether a bad state says nothing that its target leaves out. */
static inline bool ks_is_plain(const ks_bad_state *bad) {
    return !bad->opaque && !bad->condition.bytes.count;
}

/* Adds the notes that hold on these queues. */
bool ksync__copy_notes(const ksync_system *system, ksync_queues queues, ks_intern *notes);

/* Fails with KSYNC_ERROR_UNSUPPORTED, and the place, if the system cannot run on such queues. */
ksync_status ksync__require_queues(const ksync_system *system, ksync_queues queues,
                                   ksync_error **error);

static inline uint32_t ks_process_count(const ksync_system *system) {
    return (uint32_t)system->processes.count;
}
static inline uint32_t ks_state_count(const ks_process *process) {
    return ks_intern_count(&process->states);
}

static inline bool ks_is_terminal(const ks_process *process, uint32_t state) {
    return process->first.at[state] == process->first.at[state + 1];
}

static inline bool ks_awaits(const ks_process *process, uint32_t state) {
    return ks_set_has(&process->having[KS_AWAITS], state) && !ks_is_final(process, state) &&
           !ks_is_terminal(process, state);
}

static inline char ks_action_mark(ksync_action action) {
    return action == KSYNC_ACTION_SEND ? '!' : '?';
}

/* A state whose name the reader made up is known by the line of its first move. Else 0. */
static inline uint32_t ks_line_of_state(const ks_process *process, uint32_t state) {
    return process->state_lines.count || ks_is_terminal(process, state) ||
                   process->transitions.at[process->first.at[state]].import
               ? 0
               : process->transitions.at[process->first.at[state]].line;
}

static inline bool ks_has_short_states(const ksync_system *system) {
    for (size_t i = 0; i < system->processes.count; i++)
        if (ks_state_count(&system->processes.at[i]) > KS_MAX_SHORT_STATES)
            return false;
    return true;
}

/* The first process that has a state with this trait, or KSYNC_NONE. */
uint32_t ksync__first_with(const ksync_system *system, ks_trait trait);

/* Why a state is an error, or NULL. */
const char *ksync__cause_of(const ksync_system *system, uint32_t process, uint32_t state);

/* Whether a state has receives and nothing else. */
bool ksync__is_waiting(const ks_process *process, uint32_t state);

/* Whether the process picks a send there before it knows if there is room. */
bool ksync__decides(const ks_process *process, uint32_t state);

/* Whether the process may stay there for ever. One that has picked a send may not. */
static inline bool ks_rests(const ks_process *process, uint32_t state) {
    return ks_is_terminal(process, state) ||
           (ks_is_final(process, state) &&
            (ksync__is_waiting(process, state) || !ksync__decides(process, state)));
}

/* For the calls that take mailboxes by default. A system's capacities name its own queues. */
static inline ksync_queues ks_usual_queues(const ksync_system *system) {
    return system->capacities.all.count ? system->own_queues : KSYNC_QUEUES_MAILBOXES;
}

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

/* Marks a state, and all that it leads to through states that had no mark. */
bool ksync__mark_states_from(ks_budget *budget, const ks_process *process, uint32_t start,
                             uint8_t *marks);

void ksync__system_release(ksync_system *system);

#endif
