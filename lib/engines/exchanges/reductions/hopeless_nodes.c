#include "engines/exchanges/reductions/hopeless_nodes.h"

#include "engines/exchanges/machine_facts.h"

/* The processes that live channels, taken in either direction, connect to `start`. */
static ks_mask connected_to(const ks_traffic *traffic, ks_mask start) {
    for (ks_mask before = 0; before != start;) {
        before = start;
        KS_EACH_BIT (q, traffic->listening) {
            ks_mask star = ks_live_senders(traffic->live, q) | ks_bit(q);
            if (star & start)
                start |= star;
        }
    }
    return start;
}

/* A forest has fewer edges than vertices in each of its parts. */
static bool channels_have_cycle(const ks_traffic *traffic) {
    uint32_t channels = 0;
    KS_EACH_BIT (q, traffic->listening)
        channels += ks_count_bits(ks_live_senders(traffic->live, q));
    for (ks_mask rest = traffic->busy; rest; channels++) {
        if (channels >= ks_count_bits(traffic->busy))
            return true;
        rest &= ~connected_to(traffic, ks_bit(ks_lowest(rest)));
    }
    return channels > ks_count_bits(traffic->busy);
}

static bool head_has_future(ks_heads *heads, const ks_config *config, const ks_traffic *traffic) {
    uint32_t owner = config->head_owner;
    uint8_t finish = ksync__head_finish(heads, config->head, config->state[owner]);
    if (ksync__head_ends_goal(heads->context->goal, config, finish))
        return true;
    if (!(finish & KS_FINISH_EVER) || !ks_has(traffic->busy, owner))
        return false;
    ks_mask around = connected_to(traffic, ks_bit(owner));
    if (!(around & config->touched))
        return false;
    if (heads->context->goal->kind == KS_GOAL_REFUSAL)
        return true;
    if (!ks_has(traffic->live->ahead[owner].receives,
                ks_label_at(heads->context->group, config->head).sender))
        return false;
    ks_mask crossing = around & config->crossed;
    KS_EACH_BIT (p, around & (config->received | traffic->listening))
        crossing |= traffic->live->ahead[p].sends;
    return crossing != 0;
}

bool ksync__has_future(ks_heads *heads, const ks_config *config, const ks_traffic *traffic) {
    const ks_goal *goal = heads->context->goal;
    if (ks_has_head(config))
        return head_has_future(heads, config, traffic);
    if (goal->kind == KS_GOAL_CYCLE)
        return channels_have_cycle(traffic);
    if (goal->kind == KS_GOAL_REFUSAL)
        return traffic->refusing != 0;
    KS_EACH_BIT (p, goal->pinned) {
        const ks_bytes *tables = ks_has(config->must_end, p) ? goal->end : goal->finish;
        if (!(tables[p].at[config->state[p]] &
              (ks_has(traffic->busy, p) ? KS_FINISH_EVER : KS_FINISH_ALONE)))
            return false;
    }
    return true;
}
