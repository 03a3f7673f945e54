/*
 * Stubborn processes. Start from one that has a sure move, and for each move out of a member's
 * state add:
 *
 *     a send on c                              those that can still send on c
 *     the same, where c is full                also those that can still receive from c
 *     a receive of m from c, which is empty    those that can still send m on c
 *     a receive from c, which is not           those that can still receive from c
 *
 * Whatever the others do then commutes with the members' moves and enables none, so only the
 * members need move first. Sends are left out where their order cannot matter: on a closed queue,
 * on one that has one message and so is only a count (pooling), and to a collector that takes all.
 *
 * A target must not be passed by. So a member that could leave a state that the target asks for
 * brings in a process that has yet to reach its own. Likewise a receive from a queue whose peak is
 * measured brings in its writers.
 */
#ifndef KS_QUEUES_REDUCTIONS_STUBBORN_PROCESSES_H
#define KS_QUEUES_REDUCTIONS_STUBBORN_PROCESSES_H

#include "engines/queues/configuration.h"
#include "engines/queues/reductions/collecting.h"
#include "engines/reductions.h"
#include "support/worklist.h"

typedef struct {
    uint32_t longest; /* queue that its sends make; the most there is for a doubtful one */
    uint32_t choices;
    uint32_t first_need; /* the last entry of `needs` for it, or KSYNC_NONE */
    bool is_restless;    /* it has left its initial state, or has mail */
    bool was_tried;
    const ks_collector *collector; /* if it takes all */
} ks_candidate;

typedef struct {
    KS_VECTOR(ks_candidate) candidates; /* by process */
    ks_arcs needs;                      /* from a process that is brought in to the entry before */
    ks_worklist members, best;
    ks_indices moves; /* the result */
    uint32_t reductions, fired;
    uint32_t measured; /* a queue, or KSYNC_NONE */
    const ks_collectors *collectors;
    uint64_t work;
} ks_chooser;

/* For a send on a full queue, once moves were chosen. */
bool ksync__must_buffer(const ks_configuration *c, ks_chooser *chooser, const ks_net_move *send);

bool ksync__chooser_start(ks_budget *budget, const ks_network *network, ks_chooser *chooser);

/*
 * Lists the enabled moves of the cheapest set; of all processes if that reduction is off, or none
 * has a sure move. Unless `excused` is NULL, sets start only from the processes that it does not
 * flag.
 */
bool ksync__choose_moves(ks_budget *budget, const ks_configuration *c, const uint8_t *excused,
                         ks_chooser *chooser);

#endif
