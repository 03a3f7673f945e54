#include "engines/exchanges/config.h"

enum {
    WHOLE_MASKS = 6
}; /* must_end, shut, precede_head and the monitor */

ks_mask ksync__late_senders(const ks_config *config) {
    ks_mask late = 0;
    KS_EACH_BIT (r, config->open)
        late |= config->rows[r].senders;
    return late;
}

void ksync__send_unmatched(ks_config *config, uint32_t sender, ks_mask receivers) {
    if (!receivers)
        return;
    config->leftover = true;
    config->must_end |= receivers;
    config->open |= receivers & ~config->shut;
    KS_EACH_BIT (r, config->open) {
        if (receivers & (ks_bit(r) | ks_later_cuts(config, r)))
            config->rows[r].senders |= ks_bit(sender);
    }
}

/* A send that is not after its mailbox's cut puts that cut after each that the send is after. */
static void send_before_cut(ks_config *config, uint32_t sender, uint32_t receiver,
                            ks_mask matched) {
    ks_row beyond = config->rows[receiver];
    bool before_head = (ks_head_owner(config) | config->precede_head) & ks_bit(receiver);
    KS_EACH_BIT (r, config->open) {
        ks_row *row = &config->rows[r];
        if (!ks_has(row->senders, sender) && !ks_has(row->mailboxes, receiver))
            continue;
        row->senders |= ks_bit(sender) | beyond.senders;
        row->mailboxes |= matched | beyond.mailboxes;
        if (before_head)
            config->precede_head |= ks_bit(r);
    }
}

bool ksync__send_matched(ks_config *config, uint32_t sender, uint32_t receiver) {
    if (!ks_can_match(config, sender, receiver))
        return false;
    send_before_cut(config, sender, receiver, ks_bit(receiver));
    return true;
}

bool ksync__send_head(ks_config *config, const ks_group *group, uint32_t label) {
    ks_label head = ks_label_at(group, label);
    if (ks_has_head(config) || !ks_can_match(config, head.sender, head.receiver))
        return false;
    config->head = label;
    config->head_owner = (uint8_t)head.receiver;
    send_before_cut(config, head.sender, head.receiver, 0);
    ksync__send_unmatched(config, head.sender, ks_bit(head.receiver));
    config->touched = ks_bit(head.sender);
    return true;
}

void ksync__end_exchange(ks_config *config, ks_mask senders, ks_mask receivers) {
    KS_EACH_BIT (r, config->open)
        config->rows[r].senders |= config->rows[r].mailboxes;
    ks_mask involved = senders | receivers;
    if (!(involved & config->touched))
        return;
    if ((involved & config->crossed) || (senders & config->received))
        config->crossed |= involved;
    config->touched |= involved;
    config->received |= receivers | config->crossed;
}

ks_layout ksync__config_layout(const ks_group *group) {
    ks_layout layout = {.head_width = ks_width(group->labels.count)};
    size_t key_bits = layout.head_width + 1;
    for (uint32_t p = 0; p < group->size; p++)
        key_bits += group->machines[p].width;
    layout.key_words = ks_words_for(key_bits);
    layout.set_words = ks_words_for((size_t)group->size * (2 * group->size + WHOLE_MASKS));
    return layout;
}

void ksync__pack_key(const ks_group *group, ks_layout layout, const ks_config *config,
                     uint64_t *key) {
    ks_packer packer = ks_packer_to(key);
    ks_pack(&packer, (uint32_t)(config->head + 1), layout.head_width);
    ks_pack(&packer, config->leftover, 1);
    for (uint32_t p = 0; p < group->size; p++)
        ks_pack(&packer, config->state[p], group->machines[p].width);
    ks_pack_end(&packer);
}

/* A larger monitor allows more, so it is inverted, and a shut row allows least, so it is full. */
void ksync__pack_sets(const ks_group *group, const ks_config *config, uint64_t *sets) {
    uint32_t size = group->size;
    ks_mask all = ks_low_bits(size);
    ks_packer packer = ks_packer_to(sets);
    ks_pack(&packer, config->must_end, size);
    ks_pack(&packer, config->shut, size);
    ks_pack(&packer, config->precede_head | config->shut, size);
    ks_pack(&packer, all & ~config->touched, size);
    ks_pack(&packer, all & ~config->received, size);
    ks_pack(&packer, all & ~config->crossed, size);
    for (uint32_t r = 0; r < size; r++) {
        ks_mask filler = ks_has(config->shut, r) ? all : 0;
        ks_pack(&packer, config->rows[r].senders | filler, size);
        ks_pack(&packer, config->rows[r].mailboxes | filler, size);
    }
    ks_pack_end(&packer);
}

void ksync__unpack_config(const ks_group *group, ks_layout layout, const uint64_t *key,
                          const uint64_t *sets, ks_config *config) {
    uint32_t size = group->size;
    ks_mask all = ks_low_bits(size);
    ks_unpacker from = {.words = key};
    config->head = (uint32_t)ks_unpack(&from, layout.head_width) - 1;
    config->head_owner =
        ks_has_head(config) ? (uint8_t)ks_label_at(group, config->head).receiver : 0;
    config->leftover = ks_unpack(&from, 1);
    for (uint32_t p = 0; p < size; p++)
        config->state[p] = (uint16_t)ks_unpack(&from, group->machines[p].width);
    from = (ks_unpacker){.words = sets};
    config->must_end = ks_unpack(&from, size);
    config->shut = ks_unpack(&from, size);
    config->open = config->precede_head = ks_unpack(&from, size) & ~config->shut;
    config->touched = all & ~ks_unpack(&from, size);
    config->received = all & ~ks_unpack(&from, size);
    config->crossed = all & ~ks_unpack(&from, size);
    for (uint32_t r = 0; r < size; r++) {
        ks_mask kept = ks_has(config->shut, r) ? 0 : all;
        ks_row *row = &config->rows[r];
        row->senders = ks_unpack(&from, size) & kept;
        row->mailboxes = ks_unpack(&from, size) & kept;
        if (row->senders | row->mailboxes)
            config->open |= ks_bit(r);
    }
}

bool ksync__same_sets(const ks_config *a, const ks_config *b) {
    if (a->shut != b->shut || a->precede_head != b->precede_head || a->touched != b->touched ||
        a->received != b->received || a->crossed != b->crossed || a->must_end != b->must_end)
        return false;
    KS_EACH_BIT (r, a->open | b->open) {
        if (a->rows[r].senders != b->rows[r].senders ||
            a->rows[r].mailboxes != b->rows[r].mailboxes)
            return false;
    }
    return true;
}
