/* What one call of a callback answers in. */
#ifndef KS_UNFOLD_MOVES_H
#define KS_UNFOLD_MOVES_H

#include "unfold/unfolding.h"

struct ksync_moves {
    ks_unfolding *unfolding;
    ks_unfolded *machine;
    ks_transition move; /* its source and place; for a receive, all but the target */
    bool is_trial;      /* nothing is added, since the call is only to be compared */
    bool is_compared;
    uint64_t digest; /* of the answers, in any order */
};

#endif
