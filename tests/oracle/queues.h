/* The oracle for all three kinds of queues and all faults, with capacities, on small systems. */
#ifndef ORACLE_QUEUES_H
#define ORACLE_QUEUES_H

#include "oracle/oracle.h"

enum {
    MAILBOXES = 1,
    PAIRS,
    CHANNELS
};
enum {
    STUCK_PROCESS = 8,
    UNREAD_MESSAGE = 16,
    BAD_STATE = 32,
    FAULT_KINDS = 6
};
enum {
    SMALL_PROCESSES = 6,
    SMALL_STATES = 64,
    SMALL_TRANSITIONS = 255,
    MOST_MOVES = 4096,
    SMALL_QUEUES = SMALL_PROCESSES * SMALL_PROCESSES,
    MOST_MAIL = 250,
    NOBODY = SMALL_PROCESSES /* owns a channel that has not exactly one reader */
};

enum {
    ENDLESS = 1000
};
enum {
    BY_DEFAULT,
    DECIDES,
    SELECTS
};

/* State 0 is initial. On channels, the peer of a transition is its channel. */
typedef struct {
    int kind, process_count, channel_count, transition_count;
    int state_count[SMALL_PROCESSES];
    bool final[SMALL_PROCESSES][SMALL_STATES];
    bool error[SMALL_PROCESSES][SMALL_STATES];
    bool awaits[SMALL_PROCESSES][SMALL_STATES]; /* own moves among these are in vain */
    uint8_t choice[SMALL_PROCESSES][SMALL_STATES];
    bool lossy[SMALL_QUEUES];
    bool has_capacities;
    int promised[SMALL_QUEUES], greatest[SMALL_QUEUES]; /* or ENDLESS */
    plain_transition transitions[SMALL_TRANSITIONS];
} small_system;

typedef struct {
    uint8_t queue, sender, message;
} letter;

/* The mail is sorted by queue, and oldest first within each. */
typedef struct {
    uint8_t states[SMALL_PROCESSES];
    uint8_t picks[SMALL_PROCESSES]; /* one more than the send that a process has decided on, or 0 */
    uint8_t count;
    letter mail[MOST_MAIL];
} configuration;

/* A transition, and for a receive whose message it takes. A send may lose its message. */
typedef struct {
    int transition, sender;
    bool loses;
    bool picks;    /* the send is only decided on */
    bool doubtful; /* it goes beyond the promised room */
    int taker;     /* one more than the receive that it is handed over to, or 0 */
} small_move;

int queue_between(const small_system *system, int sender, int peer);
int owner_of(const small_system *system, int queue);

int length_of(const configuration *c, int queue);

/* Fills `moves` with those that are enabled, and gives their number. */
int enabled_moves(const small_system *system, const configuration *c, small_move *moves);

/* Gives the place in the mail that it adds or takes, or NO_EVENT. */
int make_move(const small_system *system, configuration *c, small_move move);

/* Fault bits by process, and then for NOBODY. */
typedef struct {
    int of[SMALL_PROCESSES + 1];
} fault_set;

typedef struct {
    int count;
    configuration *configurations; /* the first is the start */
    bool complete;
    fault_set faults;   /* that were seen for sure */
    fault_set at_start; /* that no configuration that was visited speaks against */
    bool halts, halts_cleanly;
    int peaks[SMALL_QUEUES]; /* the greatest lengths that were seen */
} exploration;

/* Breadth first, while no queue is longer by more than `growth` than at the start. */
exploration explore(const small_system *system, const configuration *start, int growth, int most);

/* The worst degree of the executions with up to `most_events` events, or NOT_SYNCHRONOUS. */
int worst_degree(const small_system *system, int most_events, int most_visits, bool *complete);

#endif
