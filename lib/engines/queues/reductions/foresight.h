/*
 * Foresight. A process waits at an empty queue, and its one writer can only send one label there
 * next. Waiting states that do the same with that label are then as good as one:
 *
 *     voted yes:  commit -> done, abort -> done       once the boss is bound to abort,
 *     voted no:                   abort -> done       who voted what can be forgotten
 */
#ifndef KS_QUEUES_REDUCTIONS_FORESIGHT_H
#define KS_QUEUES_REDUCTIONS_FORESIGHT_H

#include "engines/queues/configuration.h"

typedef struct {
    uint32_t queue, writer, reader;
    size_t next; /* where the writer's states start in `next_label` */
} ks_forecast;

typedef struct {
    KS_VECTOR(ks_forecast) forecasts;
    ks_indices next_label; /* that the writer sends there: one, KS_SEVERAL or KSYNC_NONE */
    ks_indices twin;       /* by receive: the first state that does the same with its label */
} ks_foresight;

bool ksync__find_foresight(ks_budget *budget, const ks_network *network, ks_foresight *foresight);

/* Changes states in `node`, which `move` leads to, leaving `contents`. True if it changed any. */
bool ksync__foresee(const ks_foresight *foresight, const ks_configuration *c,
                    const ks_net_move *move, const ks_contents *contents, uint8_t *node);

#endif
