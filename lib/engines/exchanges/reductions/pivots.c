/*
 * Join the two halves of each process, and the halves at the ends of each channel that the next
 * exchange can use. A conflict cycle must get back from a pivot's receiving half to its sending
 * half by another way, so a pivot lies on a cycle of this graph. Peeling off leaves keeps cycles.
 */
#include "engines/exchanges/reductions/pivots.h"

ks_mask ksync__possible_pivots(ks_context *context, const ks_config *node,
                               const ks_live_channels *live) {
    const ks_group *group = context->group;
    ks_mask from[KS_MAX_GROUP];
    ks_mask to[KS_MAX_GROUP];
    ks_mask senders = 0;
    ks_mask receivers = 0;
    memset(from, 0, group->size * sizeof *from);
    memset(to, 0, group->size * sizeof *to);
    for (uint32_t p = 0; p < group->size; p++) {
        KS_EACH_BIT (q, ks_state_at(group, p, node->state[p])->sends_in_run) {
            if (!ks_has(ks_live_senders(live, q) &
                            ks_state_at(group, q, node->state[q])->receives_after_sends,
                        p))
                continue;
            to[p] |= ks_bit(q);
            from[q] |= ks_bit(p);
            senders |= ks_bit(p);
            receivers |= ks_bit(q);
        }
    }
    if (ks_has_head(node) && !(node->touched & (senders | receivers)))
        return 0;
    ks_mask unpeeled = senders & receivers;
    if (!ks_reduces(context, KS_REDUCE_PIVOTS))
        return unpeeled;
    for (bool peeled = true; peeled && (senders & receivers);) {
        ks_mask sending_leaves = 0;
        ks_mask receiving_leaves = 0;
        KS_EACH_BIT (p, senders)
            sending_leaves |=
                ks_count_bits(to[p] & receivers) + ks_has(receivers, p) < 2 ? ks_bit(p) : 0;
        KS_EACH_BIT (q, receivers)
            receiving_leaves |=
                ks_count_bits(from[q] & senders) + ks_has(senders, q) < 2 ? ks_bit(q) : 0;
        senders &= ~sending_leaves;
        receivers &= ~receiving_leaves;
        peeled = sending_leaves | receiving_leaves;
    }
    if (unpeeled != (senders & receivers))
        context->fired |= KS_REDUCE_PIVOTS;
    return senders & receivers;
}
