/* One test of whether the roles follow one protocol. It has a fixed effort. */
#ifndef KS_PROTOCOL_CHECK_H
#define KS_PROTOCOL_CHECK_H

#include "semantics/replay.h"

/* A send or a receive, by roles of the protocol. */
typedef struct {
    ks_point_kind kind;
    uint32_t role, peer, message;
} ks_act;

typedef KS_VECTOR(ks_act) ks_acts;

typedef struct {
    ks_budget *budget;
    const ks_wiring *wiring;
    const ks_global *global;
    uint64_t effort; /* that is left */
    ks_path witness; /* it belongs to no budget */
    bool has_witness;
} ks_protocol_check;

/* Charges some work. False once the effort or a limit is used up. */
static inline bool ks_spend(ks_protocol_check *check, uint64_t work) {
    uint64_t before = check->effort;
    check->effort -= work < before ? work : before;
    return check->effort && ks_status_of(check->budget) == KSYNC_OK &&
           (before >> 16 == check->effort >> 16 || ksync__budget_poll(check->budget));
}

/* Adds a node of one word to a search. If it is new, `came_by` learns how it was reached. */
static inline bool ks_arrive(ks_budget *budget, ks_table *nodes, ks_arcs *came_by, uint64_t key,
                             ks_arc way) {
    uint32_t node = ksync__table_add(budget, nodes, &key);
    return node != KSYNC_NONE && (node < came_by->count || KS_PUSH(budget, came_by, way));
}

/* Of a move that is not silent. */
static inline ks_act ks_act_of(const ks_protocol_check *check, uint32_t move) {
    const ks_wiring *wiring = check->wiring;
    const ks_transition *transition = ks_wired_transition(wiring, move);
    uint32_t first = check->global->first_process;
    return (ks_act){transition->action == KSYNC_ACTION_SEND ? KS_SENDS : KS_RECEIVES,
                    wiring->moves.at[move].process - first, transition->peer - first,
                    transition->message};
}

static inline bool ks_same_act(ks_act a, ks_act b) {
    return a.kind == b.kind && a.role == b.role && a.peer == b.peer && a.message == b.message;
}

#endif
