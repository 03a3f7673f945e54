#include "engines/exchanges/reductions/live_channels.h"

enum {
    SMALL_MEMO = 1 << 8,
    LARGE_MEMO = 1 << 14,
    TICKS_BEFORE_LARGE_MEMO = 1 << 12
};

static ks_peers_ahead walk(ks_peer_cache *cache, uint32_t process, uint32_t start, ks_mask heard,
                           ks_peers_ahead most) {
    const ks_machine *machine = &cache->context->group->machines[process];
    if (cache->seen.count < machine->states.count || !++cache->stamp) {
        size_t size =
            cache->seen.count > machine->states.count ? cache->seen.count : machine->states.count;
        if (!KS_RESERVE(cache->context->budget, &cache->pending, size) ||
            !KS_FILL(cache->context->budget, &cache->seen, size, 0))
            return most;
        cache->stamp = 1;
    }
    ks_peers_ahead found = {0};
    size_t count = 0;
    cache->pending.at[count++] = start;
    cache->seen.at[start] = cache->stamp;
    while (count && (found.sends != most.sends || found.receives != most.receives)) {
        const ks_state *state = &machine->states.at[cache->pending.at[--count]];
        if (!ks_tick(cache->context->budget, cache->context->ticks++))
            return most;
        found.sends |= state->sends_now;
        found.receives |= state->receives_now;
        for (uint32_t i = state->sends; i < state->end; i++) {
            ks_move move = machine->moves.at[i];
            if (cache->seen.at[move.target] == cache->stamp ||
                (i >= state->receives && !ks_has(heard, move.peer)))
                continue;
            cache->seen.at[move.target] = cache->stamp;
            cache->pending.at[count++] = move.target;
        }
    }
    return found;
}

ks_peers_ahead ksync__peers_ahead(ks_peer_cache *cache, uint32_t process, uint32_t state,
                                  ks_mask heard) {
    const ks_state *at = ks_state_at(cache->context->group, process, state);
    ks_peers_ahead most = {at->sends_ever, at->receives_ever};
    heard &= at->receives_ever;
    if (heard == at->receives_ever)
        return most;
    if (!at->sends_now && !(heard & at->receives_now))
        return (ks_peers_ahead){0, at->receives_now};

    if (!(heard & at->receives_after_sends))
        return (ks_peers_ahead){at->sends_in_run, at->receives_after_sends};

    size_t size = cache->context->ticks < TICKS_BEFORE_LARGE_MEMO ? SMALL_MEMO : LARGE_MEMO;
    if (cache->memo.count < size && !KS_FILL(cache->context->budget, &cache->memo, size, 0))
        return most;
    uint32_t place = (process + 1) << 16 | state;
    uint64_t mixed = (heard * 0x9e3779b97f4a7c15U + place) * 0xff51afd7ed558ccdU;
    ks_cached_peers *entry = &cache->memo.at[(mixed >> 40) & (size - 1)];
    if (entry->place != place || entry->heard != heard)
        *entry = (ks_cached_peers){heard, place, walk(cache, process, state, heard, most)};
    return entry->ahead;
}

/* A least fixpoint: nobody is heard at first, and each send that can be reached opens a channel. */
void ksync__find_live_channels(ks_peer_cache *cache, const ks_config *config,
                               ks_live_channels *live) {
    const ks_group *group = cache->context->group;
    ks_mask all = ks_low_bits(group->size);
    bool analyse = ks_reduces(cache->context, KS_REDUCE_SHUT_MAILBOXES | KS_REDUCE_HOPELESS_NODES);
    ks_mask assumed = analyse ? 0 : all;
    for (uint32_t p = 0; p < group->size; p++) {
        live->offered[p] = assumed;
        live->ahead[p] = (ks_peers_ahead){assumed, assumed};
    }
    for (ks_mask pending = all & ~assumed; pending;) {
        KS_EACH_BIT (p, pending) {
            pending &= ~ks_bit(p);
            ks_peers_ahead ahead = ksync__peers_ahead(cache, p, config->state[p], live->offered[p]);
            ks_mask opened = ahead.sends & ~live->ahead[p].sends;
            live->ahead[p] = ahead;
            KS_EACH_BIT (q, opened) {
                if (!ks_can_match(config, p, q))
                    continue;
                live->offered[q] |= ks_bit(p);
                pending |= ks_has(live->ahead[q].receives, p) ? ks_bit(q) : 0;
            }
        }
    }
}

ks_traffic ksync__find_traffic(const ks_context *context, const ks_config *config,
                               const ks_live_channels *live) {
    bool wants_refusals = context->goal->kind == KS_GOAL_REFUSAL && !ks_has_head(config);
    ks_traffic traffic = {live};
    for (uint32_t q = 0; q < context->group->size; q++) {
        ks_mask refused =
            wants_refusals
                ? live->offered[q] & ks_state_at(context->group, q, config->state[q])->refuses_ever
                : 0;
        ks_mask senders = ks_live_senders(live, q) | refused;
        if (refused)
            traffic.refusing |= ks_bit(q);
        if (senders)
            traffic.listening |= ks_bit(q);
        traffic.busy |= senders;
    }
    traffic.busy |= traffic.listening;
    return traffic;
}
