#include "engines/exchanges/prefixes.h"

#include "engines/exchanges/step.h"

enum {
    PREFIX_MASKS = 3,
    MOST_CACHED_MIDS = 1 << 20,
    /* The configuration, the masks, the halves' sets and states, and the stack. */
    MAX_PREFIX_WORDS = KS_MAX_KEY_WORDS + KS_MAX_SET_WORDS + PREFIX_MASKS + 3 * KS_MAX_GROUP,
};

void ksync__prefix_copy(ks_prefix *to, const ks_prefix *from, uint32_t size) {
    memcpy(to, from, offsetof(ks_prefix, halves) + size * sizeof(ks_half_pair));
    ks_config_copy(&to->config, &from->config, size);
}

void ksync__prefixes_reset(ks_prefixes *prefixes) {
    const ks_group *group = prefixes->context->group;
    size_t bits =
        (size_t)group->size * (PREFIX_MASKS + 2 * group->size + 2 * ks_width(group->size));
    for (uint32_t p = 0; p < group->size; p++)
        bits += (size_t)2 * group->machines[p].width;
    ksync__table_clear(&prefixes->table);
    prefixes->table.width =
        prefixes->layout.key_words + prefixes->layout.set_words + ks_words_for(bits);
    prefixes->origins.count = prefixes->pending.count = prefixes->complete.count =
        prefixes->arcs.count = prefixes->arc_steps.count = 0;
    if (prefixes->mids.count > MOST_CACHED_MIDS) {
        prefixes->mids.count = prefixes->mid_spans.count = 0;
        ksync__table_clear(&prefixes->mid_starts);
    }
}

uint32_t ksync__prefixes_add(ks_prefixes *prefixes, const ks_prefix *prefix) {
    const ks_group *group = prefixes->context->group;
    ks_layout layout = prefixes->layout;
    uint32_t size = group->size;
    uint64_t packed[MAX_PREFIX_WORDS];
    ksync__pack_key(group, layout, &prefix->config, packed);
    ksync__pack_sets(group, &prefix->config, packed + layout.key_words);
    ks_packer packer = ks_packer_to(packed + layout.key_words + layout.set_words);
    ks_pack(&packer, prefix->pivots, size);
    ks_pack(&packer, prefix->listening, size);
    ks_pack(&packer, prefix->stopped, size);
    for (uint32_t p = 0; p < size; p++) {
        const ks_half_pair *halves = &prefix->halves[p];
        ks_pack(&packer, halves->sender_after, size);
        ks_pack(&packer, halves->receiver_after, size);
        ks_pack(&packer, halves->mid, group->machines[p].width);
        ks_pack(&packer, halves->receiving, group->machines[p].width);
    }
    uint32_t width = ks_width(size);
    for (uint32_t i = 0; i < 2 * size; i++)
        ks_pack(&packer, i < prefix->depth ? prefix->stack[i] + 1U : 0, width);
    ks_pack_end(&packer);
    return ksync__table_add(prefixes->context->budget, &prefixes->table, packed);
}

void ksync__prefixes_get(const ks_prefixes *prefixes, uint32_t index, ks_prefix *prefix) {
    const ks_group *group = prefixes->context->group;
    ks_layout layout = prefixes->layout;
    uint32_t size = group->size;
    const uint64_t *packed = ks_table_key(&prefixes->table, index);
    ksync__unpack_config(group, layout, packed, packed + layout.key_words, &prefix->config);
    ks_unpacker from = {.words = packed + layout.key_words + layout.set_words};
    prefix->pivots = ks_unpack(&from, size);
    prefix->listening = ks_unpack(&from, size);
    prefix->stopped = ks_unpack(&from, size);
    for (uint32_t p = 0; p < size; p++) {
        ks_half_pair *halves = &prefix->halves[p];
        halves->sender_after = ks_unpack(&from, size);
        halves->receiver_after = ks_unpack(&from, size);
        halves->mid = (uint16_t)ks_unpack(&from, group->machines[p].width);
        halves->receiving = (uint16_t)ks_unpack(&from, group->machines[p].width);
    }
    for (prefix->depth = 0; prefix->depth < 2 * size; prefix->depth++) {
        uint64_t entry = ks_unpack(&from, ks_width(size));
        if (!entry)
            break;
        prefix->stack[prefix->depth] = (uint8_t)(entry - 1);
    }
}

static bool list_mids(ks_prefixes *prefixes, uint32_t process, uint32_t start) {
    ks_budget *budget = prefixes->context->budget;
    const ks_group *group = prefixes->context->group;
    ks_indices *reached = &prefixes->reached.items;
    if (!ks_worklist_start(budget, &prefixes->reached, group->machines[process].states.count))
        return false;
    bool ok = ks_worklist_add(&prefixes->reached, start);
    for (size_t i = 0; ok && i < reached->count; i++)
        for (ks_moves sends = ks_sends_of(group, process, reached->at[i]);
             sends.at < sends.end && (ok = ks_working(prefixes->context)); sends.at++)
            ks_worklist_add(&prefixes->reached, sends.at->target);
    ksync__indices_make_set(reached);
    ks_span span = {.first = (uint32_t)prefixes->mids.count};
    for (size_t i = 0; ok && i < reached->count; i++)
        ok = !ks_state_at(group, process, reached->at[i])->receives_now ||
             KS_PUSH(budget, &prefixes->mids, reached->at[i]);
    span.end = (uint32_t)prefixes->mids.count;
    return ok && KS_PUSH(budget, &prefixes->mid_spans, span);
}

ks_span ksync__mids_of(ks_prefixes *prefixes, uint32_t process, uint32_t state) {
    state = ks_state_at(prefixes->context->group, process, state)->run_entry;
    uint64_t key = ks_pair(process, state);
    uint32_t index = ksync__table_add(prefixes->context->budget, &prefixes->mid_starts, &key);
    if (index > prefixes->mid_spans.count ||
        (index == prefixes->mid_spans.count &&
         (!ks_working(prefixes->context) || !list_mids(prefixes, process, state))))
        return (ks_span){0};
    return prefixes->mid_spans.at[index];
}

bool ksync__can_reach_mid(ks_prefixes *prefixes, uint32_t process, uint32_t state, uint32_t mid) {
    if (ks_state_at(prefixes->context->group, process, state)->run_entry == mid)
        return true;
    ks_span span = ksync__mids_of(prefixes, process, state);
    uint32_t place = ksync__lower_bound(prefixes->mids.at, span.first, span.end, mid);
    return place < span.end && prefixes->mids.at[place] == mid;
}

void ksync__add_prefix_step(ks_prefixes *prefixes, uint32_t step, uint32_t marks,
                            ks_indices *steps) {
    if (ks_step_is_message(step))
        (void)KS_PUSH(prefixes->context->budget, steps, ks_mark_step(step, marks));
    else if (ks_kind_of_step(step) == KS_STEP_RUN)
        ksync__add_run_steps(prefixes->runs, ks_label_of_step(step), steps);
}

void ksync__add_prefix_steps(ks_prefixes *prefixes, uint32_t prefix, uint32_t marks,
                             ks_indices *steps) {
    size_t first = steps->count;
    for (; prefix; prefix = prefixes->origins.at[prefix].parent) {
        size_t start = steps->count;
        ksync__add_prefix_step(prefixes, prefixes->origins.at[prefix].step, marks, steps);
        ksync__reverse(steps, start);
    }
    ksync__reverse(steps, first);
}
