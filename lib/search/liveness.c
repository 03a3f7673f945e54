#include "search/liveness.h"

#include "search/worker.h"

enum {
    SMALL_MEMO = 1 << 8,
    LARGE_MEMO = 1 << 14,
    TICKS_BEFORE_LARGE_MEMO = 1 << 12
};

static ks_prospect walk(ks_worker *worker, uint32_t process, uint32_t start, ks_mask heard,
                        ks_prospect most) {
    const ks_machine *machine = &worker->group->machines[process];
    ks_prospects *scratch = &worker->prospects;
    if (scratch->seen.count < machine->states.count || !++scratch->stamp) {
        size_t size = scratch->seen.count > machine->states.count ? scratch->seen.count
                                                                  : machine->states.count;
        if (!KS_RESERVE(worker->budget, &scratch->pending, size) ||
            !KS_FILL(worker->budget, &scratch->seen, size, 0))
            return most;
        scratch->stamp = 1;
    }
    ks_prospect found = {0};
    size_t count = 0;
    scratch->pending.at[count++] = start;
    scratch->seen.at[start] = scratch->stamp;
    while (count && (found.sends != most.sends || found.receives != most.receives)) {
        const ks_state *state = &machine->states.at[scratch->pending.at[--count]];
        if (!ks_tick(worker->budget, worker->ticks++))
            return most;
        found.sends |= state->sends_now;
        found.receives |= state->receives_now;
        for (uint32_t i = state->sends; i < state->end; i++) {
            ks_move move = machine->moves.at[i];
            if (scratch->seen.at[move.target] == scratch->stamp ||
                (i >= state->receives && !ks_has(heard, move.peer)))
                continue;
            scratch->seen.at[move.target] = scratch->stamp;
            scratch->pending.at[count++] = move.target;
        }
    }
    return found;
}

ks_prospect ksync__prospect_of(ks_worker *worker, uint32_t process, uint32_t state, ks_mask heard) {
    const ks_state *at = ks_state_at(worker->group, process, state);
    ks_prospect most = {at->sends_ever, at->receives_ever};
    heard &= at->receives_ever;
    if (heard == at->receives_ever)
        return most;
    if (!at->sends_now && !(heard & at->receives_now))
        return (ks_prospect){0, at->receives_now};

    if (!(heard & at->receives_after_sends))
        return (ks_prospect){at->sends_in_run, at->receives_after_sends};

    size_t size = worker->ticks < TICKS_BEFORE_LARGE_MEMO ? SMALL_MEMO : LARGE_MEMO;
    if (worker->prospects.memo.count < size &&
        !KS_FILL(worker->budget, &worker->prospects.memo, size, 0))
        return most;
    uint32_t place = (process + 1) << 16 | state;
    uint64_t mixed = (heard * 0x9e3779b97f4a7c15U + place) * 0xff51afd7ed558ccdU;
    ks_remembered_prospect *entry = &worker->prospects.memo.at[(mixed >> 40) & (size - 1)];
    if (entry->place != place || entry->heard != heard)
        *entry = (ks_remembered_prospect){heard, place, walk(worker, process, state, heard, most)};
    return entry->prospect;
}

void ksync__prospects_release(ks_budget *budget, ks_prospects *prospects) {
    KS_RELEASE(budget, &prospects->memo);
    KS_RELEASE(budget, &prospects->seen);
    KS_RELEASE(budget, &prospects->pending);
}

/* A least fixpoint: nobody is heard at first, and each send that can be reached opens a channel. */
void ksync__find_liveness(ks_worker *worker, const ks_config *config, ks_liveness *live) {
    const ks_group *group = worker->group;
    ks_mask all = ks_low_bits(group->size);
    bool analyse = ks_reduces(worker, KS_REDUCE_SHUT | KS_REDUCE_HOPELESS | KS_REDUCE_FORGET);
    ks_mask assumed = analyse ? 0 : all;
    for (uint32_t p = 0; p < group->size; p++) {
        live->offered[p] = assumed;
        live->prospect[p] = (ks_prospect){assumed, assumed};
    }
    for (ks_mask pending = all & ~assumed; pending;) {
        KS_EACH_BIT (p, pending) {
            pending &= ~ks_bit(p);
            ks_prospect prospect =
                ksync__prospect_of(worker, p, config->state[p], live->offered[p]);
            ks_mask opened = prospect.sends & ~live->prospect[p].sends;
            live->prospect[p] = prospect;
            KS_EACH_BIT (q, opened) {
                if (!ks_can_match(config, p, q))
                    continue;
                live->offered[q] |= ks_bit(p);
                pending |= ks_has(live->prospect[q].receives, p) ? ks_bit(q) : 0;
            }
        }
    }
}
