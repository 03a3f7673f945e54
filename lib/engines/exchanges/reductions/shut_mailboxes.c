#include "engines/exchanges/reductions/shut_mailboxes.h"

void ksync__shut_mailboxes(ks_context *context, ks_config *config, const ks_traffic *traffic) {
    ks_mask addressed = 0;
    for (uint32_t p = 0; p < context->group->size; p++)
        addressed |= traffic->live->ahead[p].sends;
    config->shut = ks_low_bits(context->group->size) & ~traffic->listening;
    if (config->open & config->shut)
        context->fired |= KS_REDUCE_SHUT_MAILBOXES;
    KS_EACH_BIT (r, config->open) {
        if (ks_has(config->shut, r))
            config->rows[r] = (ks_row){0};
        config->rows[r].mailboxes &= addressed;
    }
    config->open &= ~config->shut;
    config->precede_head &= ~config->shut;
    ks_mask watched = traffic->busy | ks_head_owner(config);
    config->touched &= watched;
    config->received &= watched;
    config->crossed &= watched;
}
