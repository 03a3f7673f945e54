/* A group of processes, as compile.c prepares it for the search. */
#ifndef KS_EXCHANGES_GROUP_H
#define KS_EXCHANGES_GROUP_H

#include "chart/label.h"
#include "engines/question.h"
#include "support/bits.h"
#include "support/table.h"

enum {
    KS_MAX_GROUP = KS_MASK_BITS
};

/* A send or a receive, with any silent moves before it. */
typedef struct {
    uint32_t label;
    uint16_t target;
    uint8_t peer;
} ks_move;

/* The masks hold peers. A run is any number of sends, or of receives. */
typedef struct {
    uint32_t sends, receives, end; /* ranges of moves, each sorted by label */
    uint16_t run_entry;            /* a state whose runs of sends end where this one's do */
    bool waits;                    /* it has receives and nothing else */
    bool may_wait;                 /* silent moves lead to a waiting state */
    ks_mask sends_now, sends_in_run, sends_ever;
    ks_mask receives_now, receives_in_run, receives_after_sends, receives_ever;
    ks_mask refuses_ever; /* senders of a message that some later waiting state cannot receive */
} ks_state;

typedef struct {
    const ks_process *process;
    uint32_t index; /* in the system */
    uint32_t state_count;
    uint32_t width; /* bits per state */
    KS_VECTOR(ks_state) states;
    KS_VECTOR(ks_move) moves;
    ks_graph incoming; /* from each state to the process's transitions into it */
} ks_machine;

typedef struct {
    uint32_t size;
    ks_machine machines[KS_MAX_GROUP];
    ks_table labels;    /* all that can be sent */
    ks_indices senders; /* by label: a move of the wiring that sends it */
    uint64_t ceiling;   /* no exchange has more messages; UINT64_MAX if sends can loop */
    bool has_rs_edges;  /* some process can send after it has received */
} ks_group;

/* Labels of a group number its processes within the group, and its messages as the system does. */
static inline uint64_t ks_label_key(ks_label label) {
    return ks_pair(label.sender << 8 | label.receiver, label.message);
}

static inline ks_label ks_label_at(const ks_group *group, uint32_t label) {
    uint64_t key = *ks_table_key(&group->labels, label);
    return (ks_label){ks_high(key) >> 8, ks_high(key) & 0xff, ks_low(key)};
}

static inline const ks_state *ks_state_at(const ks_group *group, size_t process, uint32_t state) {
    return &group->machines[process].states.at[state];
}

typedef struct {
    const ks_move *at, *end;
} ks_moves;

static inline ks_moves ks_sends_of(const ks_group *group, size_t process, uint32_t state) {
    const ks_state *from = ks_state_at(group, process, state);
    const ks_move *moves = group->machines[process].moves.at;
    return (ks_moves){moves + from->sends, moves + from->receives};
}

static inline ks_moves ks_receives_of(const ks_group *group, size_t process, uint32_t state,
                                      uint32_t label) {
    const ks_state *from = ks_state_at(group, process, state);
    const ks_move *moves = group->machines[process].moves.at;
    uint32_t low = from->receives;
    for (uint32_t high = from->end; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (moves[middle].label < label)
            low = middle + 1;
        else
            high = middle;
    }
    uint32_t end = low;
    while (end < from->end && moves[end].label == label)
        end++;
    return (ks_moves){moves + low, moves + end};
}

#endif
