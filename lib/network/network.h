/*
 * One group, compiled for the engines that run its moves one by one. Processes, states, queues and
 * labels are numbered from 0 within it, and what no question can tell apart is merged.
 */
#ifndef KS_NETWORK_NETWORK_H
#define KS_NETWORK_NETWORK_H

#include "model/resolve.h"
#include "network/partition.h"
#include "support/bits.h"

/* Engines keep flags above the number of a move. */
enum {
    KS_MOST_MOVES = 1 << 29
};

static inline uint32_t ks_bare(uint32_t move) {
    return move % KS_MOST_MOVES;
}

/* What a network is made of, and what it must keep. */
typedef struct {
    const ks_wiring *wiring;
    const ks_partition *partition;
    uint32_t group;
    /* With any, only what is possible matters, not what is sure. */
    const ks_resolved_target *targets;
    uint32_t target_count;
    ks_trait errors; /* the states to take for error states, or KS_TRAIT_COUNT for none */
    bool merges, pools;
} ks_blueprint;

typedef struct {
    uint32_t process, source, target;
    uint32_t queue, label; /* KSYNC_NONE for a silent move */
    ksync_action action;
    /* It holds until anything is merged. A loss or a pick is silent, with that of its send. */
    uint32_t wired;
    uint32_t past; /* the end of its stretch: its state's moves with this action and queue */
} ks_net_move;

typedef struct {
    ks_span moves; /* by action, then label */
    uint32_t process;
    uint32_t original; /* one of the system's states that it stands for */
    bool waits, is_error;
    bool rests;   /* it may stay here for ever, though it has moves */
    bool awaits;  /* see ks_is_in_vain() */
    bool is_pick; /* added after `original`, with the one send that was decided on there */

    /* Its strongly connected component in the machine, and a bit for each one that lies ahead. */
    uint32_t component;
    ks_mask ahead;
} ks_net_state;

typedef struct {
    ks_span states;
    uint32_t initial;
    bool is_named; /* by a target */
} ks_net_process;

/* That a process has moves of some sort, and in which components. */
typedef struct {
    uint32_t process, lowest;
    ks_mask components;
} ks_use;

typedef struct {
    uint32_t queue;
    uint32_t wired;  /* one of the labels that it stands for */
    ks_span senders; /* in `uses` */
} ks_net_label;

typedef struct {
    ks_span labels;
    ks_span writers, readers;    /* in `uses` */
    uint32_t owner;              /* the number of processes if it has none */
    uint32_t pooled;             /* how many more queues it stands for */
    uint32_t promised, greatest; /* as in the wiring, but KSYNC_UNBOUNDED if it cannot fill */
    bool has_one_message;        /* only one of its labels is ever sent */
} ks_net_queue;

/* What a target asks of one process. */
typedef struct {
    uint32_t process;
    size_t flags; /* where its states start in `allowed` */
} ks_demand;

typedef struct ks_network {
    KS_VECTOR(ks_net_process) processes;
    KS_VECTOR(ks_net_state) states;
    KS_VECTOR(ks_net_move) moves;
    KS_VECTOR(ks_net_queue) queues;
    KS_VECTOR(ks_net_label) labels;
    KS_VECTOR(ks_use) uses;
    /* For conditions: the one that holds its messages, or KSYNC_NONE. */
    ks_indices queue_of_channel;
    bool has_capacities;

    KS_VECTOR(ks_span) targets; /* in `demands` */
    KS_VECTOR(ks_demand) demands;
    ks_bytes allowed;

    /* The network before merging, or NULL, and what became of its states and labels. */
    struct ks_network *unmerged;
    ks_indices state_of, label_of;
    bool has_merged, has_pooled;
} ks_network;

/* Once its parts are there: sorts the moves, drops repeats, and finds the states' moves. */
bool ksync__index_moves(ks_budget *budget, ks_network *network);

void ksync__network_free(ks_network *network);

static inline ks_span ks_moves_of_process(const ks_network *network, uint32_t process) {
    ks_span states = network->processes.at[process].states;
    return (ks_span){network->states.at[states.first].moves.first,
                     network->states.at[states.end - 1].moves.end};
}

static inline const ks_wired_label *ks_wired_label_of(const ks_wiring *wiring,
                                                      const ks_network *network, uint32_t label) {
    return &wiring->labels.at[network->labels.at[label].wired];
}

/* Whether staying in this state for ever would be a fault. */
static inline bool ks_hangs(const ks_net_state *state) {
    return state->moves.first < state->moves.end && !state->rests;
}

/* All that the faults can tell of a state, other than its moves. */
static inline uint32_t ks_nature_of(const ks_net_state *state) {
    return state->is_error + 2U * ks_hangs(state) + 4U * state->waits + 8U * state->awaits;
}

/* A process that awaits a message is no less stuck for sending, or moving silently, meanwhile. */
static inline bool ks_is_in_vain(const ks_network *network, const ks_net_move *move) {
    return move->action != KSYNC_ACTION_RECEIVE && network->states.at[move->source].awaits &&
           network->states.at[move->target].awaits;
}

static inline bool ks_is_limited(const ks_net_queue *queue) {
    return queue->promised != KSYNC_UNBOUNDED;
}

/* The receives of a label in a state. */
ks_span ksync__receives_of(const ks_network *network, uint32_t state, uint32_t label);

/* Goes through a state's moves in a time that depends on its queues, not on its messages. */
#define KS_EACH_STRETCH(move, network, state)                                                      \
    for (uint32_t move = (network)->states.at[state].moves.first;                                  \
         (move) < (network)->states.at[state].moves.end; (move) = (network)->moves.at[move].past)

/* The receives in the stretch that starts at `move` which take this first label of their queue. */
static inline ks_span ks_receives_from(const ks_network *network, uint32_t move, uint32_t head) {
    const ks_net_move *first = &network->moves.at[move];
    return first->past == move + 1 || head == KSYNC_NONE
               ? (ks_span){move, move + (head == first->label)}
               : ksync__receives_of(network, first->source, head);
}

/* The moves of the stretch that starts at `move` which the first labels of the queues allow. */
static inline ks_span ks_allowed_from(const ks_network *network, const uint32_t *heads,
                                      uint32_t move) {
    const ks_net_move *first = &network->moves.at[move];
    return first->action == KSYNC_ACTION_RECEIVE
               ? ks_receives_from(network, move, heads[first->queue])
               : (ks_span){move, first->past};
}

/* False only if the process, in these states, can never again make such a move. */
static inline bool ks_can_still(const ks_network *network, const uint32_t *states,
                                const ks_use *use) {
    const ks_net_state *state = &network->states.at[states[use->process]];
    return state->component >= use->lowest && (state->ahead & use->components);
}

/* The one process among these uses, or KSYNC_NONE, or KS_SEVERAL. */
static inline uint32_t ks_sole_user(const ks_network *network, ks_span uses) {
    return uses.first == uses.end      ? KSYNC_NONE
           : uses.first + 1 < uses.end ? KS_SEVERAL
                                       : network->uses.at[uses.first].process;
}

static inline uint32_t ks_reader_of(const ks_network *network, uint32_t queue) {
    return ks_sole_user(network, network->queues.at[queue].readers);
}

static inline bool ks_meets(const ks_network *network, ks_demand demand, uint32_t state) {
    return network->allowed
        .at[demand.flags + state - network->processes.at[demand.process].states.first];
}

/* Whether the states, by process, are those of a target. */
static inline bool ks_meets_target(const ks_network *network, const uint32_t *states,
                                   uint32_t target) {
    KS_EACH (i, network->targets.at[target])
        if (!ks_meets(network, network->demands.at[i], states[network->demands.at[i].process]))
            return false;
    return true;
}

#endif
