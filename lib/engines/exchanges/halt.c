#include "engines/exchanges/halt.h"

#include "engines/exchanges/last_run.h"
#include "engines/exchanges/machine_facts.h"

/* Who ends in a halt, and who makes it a fault by hanging or by a last send. */
typedef struct {
    ks_mask finishing, hanging, sending;
} halt_attempt;

static bool finish(ks_context *context, const ks_config *node, halt_attempt attempt, uint32_t p,
                   ks_indices *steps) {
    const ks_goal *goal = context->goal;
    const ks_bytes *tables = ks_has(attempt.finishing, p) ? goal->end
                             : ks_has(attempt.hanging, p) ? goal->hang
                                                          : goal->finish;
    return ksync__find_last_run(context,
                                (ks_last_run){p, node->state[p], tables[p].at, attempt.finishing,
                                              ks_has(attempt.sending, p)},
                                steps);
}

/* The more processes end, the more mailboxes may be written to, so this is a greatest fixpoint. */
static bool try_halt(ks_context *context, const ks_config *node, halt_attempt attempt,
                     ks_indices *steps) {
    const ks_goal *goal = context->goal;
    attempt.finishing = goal->pinned & ~goal->drained & ~attempt.hanging;
    for (ks_mask before = 0; before != attempt.finishing;) {
        before = attempt.finishing;
        KS_EACH_BIT (p, before) {
            if (!finish(context, node, attempt, p, NULL))
                attempt.finishing &= ~ks_bit(p);
        }
    }
    if (node->must_end & ~attempt.finishing)
        return false;
    KS_EACH_BIT (p, goal->pinned & ~attempt.finishing) {
        if (!finish(context, node, attempt, p, NULL))
            return false;
    }
    KS_EACH_BIT (p, goal->pinned)
        (void)finish(context, node, attempt, p, steps);
    return true;
}

bool ksync__test_halt(ks_context *context, const ks_config *node, ks_indices *steps,
                      uint32_t *hanging) {
    const ks_goal *goal = context->goal;
    uint8_t ways = goal->matched_only ? KS_FINISH_HERE : KS_FINISH_ALONE;
    KS_EACH_BIT (p, goal->pinned) {
        if (!(goal->finish[p].at[node->state[p]] & ways))
            return false;
    }
    bool must_send = goal->needs_leftover && !node->leftover;
    if (!goal->needs_hang && !must_send)
        return try_halt(context, node, (halt_attempt){0}, steps);
    KS_EACH_BIT (p, goal->pinned) {
        uint32_t state = node->state[p];
        *hanging = p;
        if (must_send ? (goal->finish[p].at[state] & KS_FINISH_BY_SENDS) &&
                            try_halt(context, node, (halt_attempt){.sending = ks_bit(p)}, steps)
                      : (goal->hang[p].at[state] & ways) && !ks_has(node->must_end, p) &&
                            try_halt(context, node, (halt_attempt){.hanging = ks_bit(p)}, steps))
            return true;
    }
    return false;
}
