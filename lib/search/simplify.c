/* R2, shut mailboxes; R3, nothing left to find; R6, forgotten processes. */
#include "search/simplify.h"

#include "search/goal.h"
#include "search/outlook.h"

typedef struct {
    ks_liveness *live;
    ks_mask refusing;  /* mailboxes that can still get a head that their owner refuses */
    ks_mask listening; /* mailboxes that can still get that, or a matched message */
    ks_mask busy;      /* processes at either end of such a message */
} future;

static void look_ahead(ks_worker *worker, const ks_config *config, future *ahead) {
    bool wants_refusals = worker->search->goal->kind == KS_GOAL_REFUSAL && !ks_has_head(config);
    ksync__find_liveness(worker, config, ahead->live);
    ahead->refusing = ahead->listening = ahead->busy = 0;
    for (uint32_t q = 0; q < worker->group->size; q++) {
        ks_mask refused = wants_refusals
                              ? ahead->live->offered[q] &
                                    ks_state_at(worker->group, q, config->state[q])->refuses_ever
                              : 0;
        ks_mask senders = ks_live_senders(ahead->live, q) | refused;
        if (refused)
            ahead->refusing |= ks_bit(q);
        if (senders)
            ahead->listening |= ks_bit(q);
        ahead->busy |= senders;
    }
    ahead->busy |= ahead->listening;
}

/* The processes that live channels, taken in either direction, connect to `start`. */
static ks_mask connected_to(const future *ahead, ks_mask start) {
    for (ks_mask before = 0; before != start;) {
        before = start;
        KS_EACH_BIT (q, ahead->listening) {
            ks_mask star = ks_live_senders(ahead->live, q) | ks_bit(q);
            if (star & start)
                start |= star;
        }
    }
    return start;
}

/* A forest has fewer edges than vertices in each of its parts. */
static bool channels_have_cycle(const future *ahead) {
    uint32_t channels = 0;
    KS_EACH_BIT (q, ahead->listening)
        channels += ks_count_bits(ks_live_senders(ahead->live, q));
    for (ks_mask rest = ahead->busy; rest; channels++) {
        if (channels >= ks_count_bits(ahead->busy))
            return true;
        rest &= ~connected_to(ahead, ks_bit(ks_lowest(rest)));
    }
    return channels > ks_count_bits(ahead->busy);
}

static bool head_has_future(ks_worker *worker, const ks_config *config, const future *ahead) {
    uint32_t owner = config->head_owner;
    uint8_t finish = ksync__head_finish(worker, config->head, config->state[owner]);
    if (ksync__head_ends_goal(worker, config, finish))
        return true;
    if (!(finish & KS_FINISH_EVER) || !ks_has(ahead->busy, owner))
        return false;
    ks_mask around = connected_to(ahead, ks_bit(owner));
    if (!(around & config->touched))
        return false;
    if (worker->search->goal->kind == KS_GOAL_REFUSAL)
        return true;
    if (!ks_has(ahead->live->prospect[owner].receives,
                ks_label_at(worker->group, config->head).sender))
        return false;
    ks_mask crossing = around & config->crossed;
    KS_EACH_BIT (p, around & (config->received | ahead->listening))
        crossing |= ahead->live->prospect[p].sends;
    return crossing != 0;
}

static bool has_future(ks_worker *worker, const ks_config *config, const future *ahead) {
    const ks_goal *goal = worker->search->goal;
    if (ks_has_head(config))
        return head_has_future(worker, config, ahead);
    if (goal->kind == KS_GOAL_CYCLE)
        return channels_have_cycle(ahead);
    if (goal->kind == KS_GOAL_REFUSAL)
        return ahead->refusing != 0;
    KS_EACH_BIT (p, goal->pinned) {
        const ks_bytes *tables = ks_has(config->must_end, p) ? goal->end : goal->finish;
        if (!(tables[p].at[config->state[p]] &
              (ks_has(ahead->busy, p) ? KS_FINISH_EVER : KS_FINISH_ALONE)))
            return false;
    }
    return true;
}

static void shut_mailboxes(ks_worker *worker, ks_config *config, const future *ahead) {
    ks_mask addressed = 0;
    for (uint32_t p = 0; p < worker->group->size; p++)
        addressed |= ahead->live->prospect[p].sends;
    config->shut = ks_low_bits(worker->group->size) & ~ahead->listening;
    if (config->open & config->shut)
        worker->fired |= KS_REDUCE_SHUT;
    KS_EACH_BIT (r, config->open) {
        if (ks_has(config->shut, r))
            config->rows[r] = (ks_row){0};
        config->rows[r].mailboxes &= addressed;
    }
    config->open &= ~config->shut;
    config->precede_head &= ~config->shut;
    ks_mask watched = ahead->busy | ks_head_owner(config);
    config->touched &= watched;
    config->received &= watched;
    config->crossed &= watched;
}

static void forget_idle(ks_worker *worker, ks_config *config, const future *ahead) {
    ks_mask idle = ks_low_bits(worker->group->size) &
                   ~(ahead->busy | ks_head_owner(config) | worker->search->goal->pinned);
    KS_EACH_BIT (p, idle) {
        if (config->state[p] != worker->group->machines[p].gone)
            worker->fired |= KS_REDUCE_FORGET;
        config->state[p] = (uint16_t)worker->group->machines[p].gone;
    }
    KS_EACH_BIT (r, config->open)
        config->rows[r].senders &= ~idle;
}

bool ksync__simplify(ks_worker *worker, ks_config *config, ks_liveness *live) {
    future ahead = {.live = live};
    look_ahead(worker, config, &ahead);
    if (ks_reduces(worker, KS_REDUCE_HOPELESS) && !has_future(worker, config, &ahead)) {
        worker->fired |= KS_REDUCE_HOPELESS;
        return false;
    }
    if (ksync__starves(&worker->search->supply, worker->group, config, config->state, config->state,
                       worker->search->goal->pinned)) {
        worker->fired |= KS_REDUCE_SUPPLY;
        return false;
    }
    if (ks_reduces(worker, KS_REDUCE_SHUT))
        shut_mailboxes(worker, config, &ahead);
    if (ks_reduces(worker, KS_REDUCE_FORGET))
        forget_idle(worker, config, &ahead);
    return true;
}
