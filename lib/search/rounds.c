#include "search/rounds.h"

#include "search/worker.h"

enum {
    ROUND_MASKS = 4,
    MOST_CACHED_MIDS = 1 << 20,
    /* The configuration, the masks, the halves' sets and states, and the stack. */
    MAX_ROUND_WORDS = KS_MAX_KEY_WORDS + KS_MAX_SET_WORDS + ROUND_MASKS + 3 * KS_MAX_GROUP,
};

void ksync__round_copy(ks_round *to, const ks_round *from, uint32_t size) {
    memcpy(to, from, offsetof(ks_round, halves) + size * sizeof(ks_half_pair));
    ks_config_copy(&to->config, &from->config, size);
}

void ksync__rounds_reset(ks_worker *worker) {
    const ks_group *group = worker->group;
    ks_rounds *rounds = &worker->rounds;
    size_t bits = (size_t)group->size * (ROUND_MASKS + 2 * group->size + 2 * ks_width(group->size));
    for (uint32_t p = 0; p < group->size; p++)
        bits += (size_t)2 * group->machines[p].width;
    ksync__table_clear(worker->budget, &rounds->table);
    rounds->table.width =
        worker->search->layout.key_words + worker->search->layout.set_words + ks_words_for(bits);
    rounds->origins.count = rounds->pending.count = rounds->complete.count = rounds->arcs.count =
        rounds->arc_steps.count = 0;
    if (rounds->mids.count > MOST_CACHED_MIDS) {
        rounds->mids.count = rounds->mid_spans.count = 0;
        ksync__table_clear(worker->budget, &rounds->mid_starts);
    }
}

uint32_t ksync__rounds_add(ks_worker *worker, const ks_round *round) {
    const ks_group *group = worker->group;
    ks_layout layout = worker->search->layout;
    uint32_t size = group->size;
    uint64_t packed[MAX_ROUND_WORDS];
    ksync__pack_key(group, layout, &round->config, packed);
    ksync__pack_sets(group, &round->config, packed + layout.key_words);
    ks_packer packer = ks_packer_to(packed + layout.key_words + layout.set_words);
    ks_pack(&packer, round->pivots, size);
    ks_pack(&packer, round->listening, size);
    ks_pack(&packer, round->stopped, size);
    ks_pack(&packer, round->recrossing, size);
    for (uint32_t p = 0; p < size; p++) {
        const ks_half_pair *halves = &round->halves[p];
        ks_pack(&packer, halves->sender_after, size);
        ks_pack(&packer, halves->receiver_after, size);
        ks_pack(&packer, halves->mid, group->machines[p].width);
        ks_pack(&packer, halves->receiving, group->machines[p].width);
    }
    uint32_t width = ks_width(size);
    for (uint32_t i = 0; i < 2 * size; i++)
        ks_pack(&packer, i < round->depth ? round->stack[i] + 1U : 0, width);
    ks_pack_end(&packer);
    return ksync__table_add(worker->budget, &worker->rounds.table, packed);
}

void ksync__rounds_get(const ks_worker *worker, uint32_t index, ks_round *round) {
    const ks_group *group = worker->group;
    ks_layout layout = worker->search->layout;
    uint32_t size = group->size;
    const uint64_t *packed = ks_table_key(&worker->rounds.table, index);
    ksync__unpack_config(group, layout, packed, packed + layout.key_words, &round->config);
    ks_unpacker from = {.words = packed + layout.key_words + layout.set_words};
    round->pivots = ks_unpack(&from, size);
    round->listening = ks_unpack(&from, size);
    round->stopped = ks_unpack(&from, size);
    round->recrossing = ks_unpack(&from, size);
    for (uint32_t p = 0; p < size; p++) {
        ks_half_pair *halves = &round->halves[p];
        halves->sender_after = ks_unpack(&from, size);
        halves->receiver_after = ks_unpack(&from, size);
        halves->mid = (uint16_t)ks_unpack(&from, group->machines[p].width);
        halves->receiving = (uint16_t)ks_unpack(&from, group->machines[p].width);
    }
    for (round->depth = 0; round->depth < 2 * size; round->depth++) {
        uint64_t entry = ks_unpack(&from, ks_width(size));
        if (!entry)
            break;
        round->stack[round->depth] = (uint8_t)(entry - 1);
    }
}

static bool list_mids(ks_worker *worker, uint32_t process, uint32_t start) {
    ks_rounds *rounds = &worker->rounds;
    ks_budget *budget = worker->budget;
    size_t state_count = worker->group->machines[process].states.count;
    if (rounds->queued.count < state_count && !KS_FILL(budget, &rounds->queued, state_count, 0))
        return false;
    rounds->queue.count = 0;
    bool ok = KS_PUSH(budget, &rounds->queue, start);
    rounds->queued.at[start] = true;
    for (size_t i = 0; ok && i < rounds->queue.count; i++) {
        for (ks_moves sends = ks_sends_of(worker->group, process, rounds->queue.at[i]);
             ok && sends.at < sends.end; sends.at++) {
            ok = ks_working(worker) && (rounds->queued.at[sends.at->target] ||
                                        KS_PUSH(budget, &rounds->queue, sends.at->target));
            rounds->queued.at[sends.at->target] = true;
        }
    }
    ksync__indices_make_set(&rounds->queue);
    ks_span span = {.first = (uint32_t)rounds->mids.count};
    for (size_t i = 0; ok && i < rounds->queue.count; i++) {
        uint32_t state = rounds->queue.at[i];
        rounds->queued.at[state] = false;
        ok = !ks_state_at(worker->group, process, state)->receives_now ||
             KS_PUSH(budget, &rounds->mids, state);
    }
    span.end = (uint32_t)rounds->mids.count;
    return ok && KS_PUSH(budget, &rounds->mid_spans, span);
}

ks_span ksync__mids_of(ks_worker *worker, uint32_t process, uint32_t state) {
    ks_rounds *rounds = &worker->rounds;
    state = ks_state_at(worker->group, process, state)->run_entry;
    uint64_t key = ks_pair(process, state);
    uint32_t index = ksync__table_add(worker->budget, &rounds->mid_starts, &key);
    if (index > rounds->mid_spans.count ||
        (index == rounds->mid_spans.count &&
         (!ks_working(worker) || !list_mids(worker, process, state))))
        return (ks_span){0};
    return rounds->mid_spans.at[index];
}

bool ksync__can_reach_mid(ks_worker *worker, uint32_t process, uint32_t state, uint32_t mid) {
    if (ks_state_at(worker->group, process, state)->run_entry == mid)
        return true;
    ks_span span = ksync__mids_of(worker, process, state);
    uint32_t place = ksync__lower_bound(worker->rounds.mids.at, span.first, span.end, mid);
    return place < span.end && worker->rounds.mids.at[place] == mid;
}

void ksync__add_round_step(ks_worker *worker, uint32_t step, uint32_t marks, ks_indices *steps) {
    if (ks_step_is_message(step))
        (void)KS_PUSH(worker->budget, steps, ks_mark_step(step, marks));
    else if (ks_kind_of_step(step) == KS_STEP_RUN)
        ksync__add_run_steps(worker, ks_label_of_step(step), steps);
}

void ksync__add_round_steps(ks_worker *worker, uint32_t round, uint32_t marks, ks_indices *steps) {
    size_t first = steps->count;
    for (; round; round = worker->rounds.origins.at[round].parent) {
        size_t start = steps->count;
        ksync__add_round_step(worker, worker->rounds.origins.at[round].step, marks, steps);
        ksync__reverse(steps, start);
    }
    ksync__reverse(steps, first);
}

void ksync__rounds_release(ks_budget *budget, ks_rounds *rounds) {
    ksync__table_release(budget, &rounds->table);
    KS_RELEASE(budget, &rounds->origins);
    KS_RELEASE(budget, &rounds->pending);
    KS_RELEASE(budget, &rounds->complete);
    KS_RELEASE(budget, &rounds->arcs);
    KS_RELEASE(budget, &rounds->arc_steps);
    ksync__table_release(budget, &rounds->mid_starts);
    KS_RELEASE(budget, &rounds->mid_spans);
    KS_RELEASE(budget, &rounds->mids);
    KS_RELEASE(budget, &rounds->queue);
    KS_RELEASE(budget, &rounds->queued);
}
