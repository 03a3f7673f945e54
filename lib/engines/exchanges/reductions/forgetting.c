#include "engines/exchanges/reductions/forgetting.h"

void ksync__forget_idle(ks_context *context, ks_config *config, const ks_traffic *traffic) {
    ks_mask idle = ks_low_bits(context->group->size) &
                   ~(traffic->busy | ks_head_owner(config) | context->goal->pinned);
    KS_EACH_BIT (p, idle) {
        if (config->state[p] != context->group->machines[p].gone)
            context->fired |= KS_REDUCE_FORGETTING;
        config->state[p] = (uint16_t)context->group->machines[p].gone;
    }
    KS_EACH_BIT (r, config->open)
        config->rows[r].senders &= ~idle;
}
