/*
 * A system on one kind of queues: which queue each move uses, and what it puts there or takes.
 * Engines and writers see only this, so they serve all three kinds alike.
 */
#ifndef KS_NETWORK_WIRING_H
#define KS_NETWORK_WIRING_H

#include "model/system.h"
#include "support/table.h"

/* In place of a process, where KSYNC_NONE is nobody. */
#define KS_SEVERAL (UINT32_MAX - 1)

typedef struct {
    uint32_t sender, receiver; /* that it is for; KSYNC_NONE where the kind of queues names none */
    uint32_t channel;          /* likewise */
    uint32_t writer, reader;   /* that have a move on it */
    bool lossy;

    /* A send is sure below the first length and possible below the second. See capacities.h. */
    uint32_t promised, greatest;
    uint32_t most_sent; /* in any execution, or KSYNC_UNBOUNDED if that is not known */
} ks_wired_queue;

/* What one place in a queue can hold. */
typedef struct {
    uint32_t queue;
    uint32_t sender; /* KSYNC_NONE on a channel, and for a crowd */
    uint32_t message;
    uint32_t channel, channel_message; /* in a system with channels, whatever the queues */
    bool sent;
} ks_wired_label;

/* A transition, once for each sender that it allows. */
typedef struct {
    uint32_t process;
    uint32_t transition;
    uint32_t label; /* KSYNC_NONE for a silent move */
} ks_wired_move;

typedef struct {
    const ksync_system *system;
    ksync_queues kind;
    KS_VECTOR(ks_wired_queue) queues;
    KS_VECTOR(ks_wired_label) labels;
    KS_VECTOR(ks_wired_move) moves; /* by process, then source */
    ks_indices first_state;         /* by process: where its states start in `first_move` */
    ks_indices first_move;
    bool acts_as_mailboxes; /* if that is known */
    bool has_crowds;
    bool has_promises, has_bounds; /* some queue can fill; and some then takes no more */
} ks_wiring;

/*
 * This may make queues that no format could name. The crowds that save so many moves are each wired
 * as one sender, or with 0, none.
 */
bool ksync__wire_for_query(ks_budget *budget, const ksync_system *system, ksync_queues kind,
                           uint64_t least_saved, ks_wiring *wiring);

bool ksync__wire(ks_budget *budget, const ksync_system *system, ksync_queues kind,
                 ks_wiring *wiring);

void ksync__wiring_release(ks_wiring *wiring);

static inline ks_span ks_wired_moves(const ks_wiring *wiring, uint32_t process, uint32_t state) {
    const uint32_t *first = wiring->first_move.at + wiring->first_state.at[process] + state;
    return (ks_span){first[0], first[1]};
}

static inline ks_span ks_all_moves_of(const ks_wiring *wiring, uint32_t process) {
    const uint32_t *first = wiring->first_move.at + wiring->first_state.at[process];
    return (ks_span){first[0], first[ks_state_count(&wiring->system->processes.at[process])]};
}

static inline const ks_transition *ks_wired_transition(const ks_wiring *wiring, uint32_t move) {
    ks_wired_move wired = wiring->moves.at[move];
    return &wiring->system->processes.at[wired.process].transitions.at[wired.transition];
}

/* Of a move that is not silent. */
static inline uint32_t ks_queue_of(const ks_wiring *wiring, uint32_t move) {
    return wiring->labels.at[wiring->moves.at[move].label].queue;
}

/* The receiver of a send or the sender of a receive, under mailboxes or pairs. */
static inline uint32_t ks_wired_peer(const ks_wiring *wiring, uint32_t move) {
    const ks_transition *transition = ks_wired_transition(wiring, move);
    return transition->action == KSYNC_ACTION_SEND
               ? transition->peer
               : wiring->labels.at[wiring->moves.at[move].label].sender;
}

/* Whether a sender may ever have to wait. */
static inline bool ks_can_fill(const ks_wired_queue *queue) {
    return queue->promised < queue->most_sent;
}

/* Who is to blame for what stays in a queue, or KSYNC_NONE if no one process is. */
static inline uint32_t ks_owner_of(const ks_wired_queue *queue) {
    return queue->channel == KSYNC_NONE  ? queue->receiver
           : queue->reader == KS_SEVERAL ? KSYNC_NONE
                                         : queue->reader;
}

/* Whether the system behaves on these queues just as it does on the other kind. */
bool ksync__acts_as(ks_budget *budget, const ks_wiring *wiring, ksync_queues other, bool *same);

#endif
