/* How an engine shows what it found: as the moves of an execution, or as exchanges. */
#ifndef KS_NETWORK_PATH_H
#define KS_NETWORK_PATH_H

#include "support/vector.h"

typedef enum {
    /* An exchange lists its messages, each as some move that sends it. */
    KS_STEP_MATCHED,
    KS_STEP_UNMATCHED,
    KS_STEP_HEAD, /* unmatched, and the first that is left in its mailbox */
    KS_STEP_END,  /* of an exchange: the receives of its matched messages come here */
    KS_STEP_RECEIVE_HEAD,

    KS_STEP_MOVE,
    KS_STEP_LOSS, /* a send whose message is lost */
    KS_STEP_PICK, /* a send that its process decides on, and then waits for room for */
} ks_step_kind;

typedef struct {
    uint32_t move; /* of the wiring */
    uint8_t kind, marks;
} ks_step;

typedef KS_VECTOR(ks_step) ks_path;

static inline bool ks_is_of_exchanges(const ks_path *path) {
    return path->count && path->at[0].kind < KS_STEP_MOVE;
}

#endif
