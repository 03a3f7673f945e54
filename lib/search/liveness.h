/* Which channels can still carry a matched message. Every answer errs towards "can". */
#ifndef KS_LIVENESS_H
#define KS_LIVENESS_H

#include "search/config.h"

struct ks_worker;

/* The peers that a process has a send to, or a receive from, in the states that it can get to. */
typedef struct {
    ks_mask sends, receives;
} ks_prospect;

typedef struct {
    ks_mask heard;
    uint32_t place; /* the process and the state; 0 in an unused entry */
    ks_prospect prospect;
} ks_remembered_prospect;

typedef struct {
    KS_VECTOR(ks_remembered_prospect) memo; /* direct-mapped, so it never grows */
    ks_indices seen, pending;
    uint32_t stamp;
} ks_prospects;

/* The prospect of a process that only gets messages from those in `heard`. */
ks_prospect ksync__prospect_of(struct ks_worker *worker, uint32_t process, uint32_t state,
                               ks_mask heard);
void ksync__prospects_release(ks_budget *budget, ks_prospects *prospects);

typedef struct {
    ks_prospect prospect[KS_MAX_GROUP];
    ks_mask offered[KS_MAX_GROUP]; /* by mailbox: who can still send to it before its cut */
} ks_liveness;

/* Who can still send a matched message to a process. */
static inline ks_mask ks_live_senders(const ks_liveness *live, size_t receiver) {
    return live->offered[receiver] & live->prospect[receiver].receives;
}

void ksync__find_liveness(struct ks_worker *worker, const ks_config *config, ks_liveness *live);

#endif
