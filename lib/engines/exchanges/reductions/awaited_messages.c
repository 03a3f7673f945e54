#include "engines/exchanges/reductions/awaited_messages.h"

bool ksync__is_awaited(ks_context *context, const ks_config *config, uint32_t sender, ks_move send,
                       uint32_t state) {
    const ks_state *waiting = ks_state_at(context->group, send.peer, state);
    if (!ks_reduces(context, KS_REDUCE_AWAITED_MESSAGES) ||
        ks_has(context->goal->pinned | ks_head_owner(config), send.peer) ||
        (context->goal->kind == KS_GOAL_REFUSAL && !ks_has_head(config)) || waiting->sends_now ||
        waiting->receives_now != ks_bit(sender) || !ks_can_match(config, sender, send.peer))
        return false;
    /* Matched, a send from behind a cut would put the unmatched ones to its mailbox there too. */
    if (ks_has(ksync__late_senders(config), sender))
        return false;
    ks_moves receives = ks_receives_of(context->group, send.peer, state, send.label);
    if (receives.at < receives.end)
        context->fired |= KS_REDUCE_AWAITED_MESSAGES;
    return receives.at < receives.end;
}
