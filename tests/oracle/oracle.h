/*
 * The brute-force oracle. It shares no code with the library, and does not even include its header:
 * it runs real queues, and judges each chart by the definitions.
 */
#ifndef ORACLE_H
#define ORACLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SEND,
    RECEIVE,
    SILENT
};
enum {
    ANYONE = -1,
    NO_EVENT = -1,
    NOT_SYNCHRONOUS = 0,
    MAX_PROCESSES = 130
};
enum {
    DEADLOCK = 1,
    ORPHAN_MESSAGE = 2,
    UNSPECIFIED_RECEPTION = 4
};

typedef struct {
    int process, source, action, peer, message, target;
} plain_transition;

typedef struct {
    int process_count, transition_count;
    int initial[MAX_PROCESSES], state_count[MAX_PROCESSES];
    plain_transition *transitions;
} plain_system;

typedef struct {
    int action, sender, receiver, message;
    int partner;
} plain_event;

/* Events in an order that respects each process. */
typedef struct {
    int count;
    plain_event *events;
} plain_chart;

static inline int process_of(const plain_event *event) {
    return event->action == SEND ? event->sender : event->receiver;
}

/* The least k for which the chart is k-synchronous, or NOT_SYNCHRONOUS. `factor_of` may be NULL. */
int chart_degree(const plain_chart *chart, int *factor_of);

/* Tries every order of the events, so the chart must be small. */
bool chart_is_causal(const plain_chart *chart);

/* Whether the chart is some chart followed by `suffix`. */
bool chart_ends_with(const plain_chart *chart, const plain_chart *suffix);

/* The oldest unreceived message for a process, or NO_EVENT. */
int mailbox_head(const plain_chart *execution, int process);

/* The faults of the configuration that an execution leaves, with these local states. */
int faults_of(const plain_system *system, const plain_chart *execution, const int *states);

/* Whether nobody can move there, and whether everybody has ended with nothing left unread. */
bool is_halted(const plain_system *system, const plain_chart *execution, const int *states);
bool is_clean_end(const plain_system *system, const plain_chart *execution, const int *states);

/*
 * Whether the system can run the events in this order. It fills in the partners. Unless it is NULL,
 * `ends` gets a flag for each process and state that the execution can end in, `stride` per
 * process.
 */
bool replay(const plain_system *system, plain_chart *execution, bool *ends, int stride);

typedef void (*execution_visitor)(void *data, const plain_chart *execution, const int *states);

/* Visits every configuration and chart of up to `max_events` events. True if that was all. */
bool visit_executions(const plain_system *system, int max_events, int max_visits,
                      execution_visitor visit, void *data);

#endif
