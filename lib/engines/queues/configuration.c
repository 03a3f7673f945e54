#include "engines/queues/configuration.h"

enum {
    BYTE_BITS = 8,
    DIGIT_BITS = 7,
    MORE_DIGITS = 1 << DIGIT_BITS,
    LONGEST_ENTRY = 24
};

bool ksync__configuration_start(ks_budget *budget, const ks_network *network, ks_configuration *c) {
    size_t processes = network->processes.count;
    size_t queues = network->queues.count;
    c->network = network;
    if (!KS_FILL(budget, &c->states, processes, 0) || !KS_FILL(budget, &c->choices, processes, 0) ||
        !KS_FILL(budget, &c->is_sure, processes, 0) ||
        !KS_FILL(budget, &c->fields, processes + 1, 0) ||
        !KS_FILL(budget, &c->contents, queues, 0) ||
        !KS_FILL(budget, &c->heads, queues, KS_NONE_BYTE) ||
        !KS_RESERVE(budget, &c->in_use, queues) || !KS_RESERVE(budget, &c->offsets, queues + 1))
        return false;
    for (size_t p = 0; p < processes; p++)
        c->fields.at[p + 1] =
            c->fields.at[p] + ks_width(ks_span_size(network->processes.at[p].states) - 1);
    return true;
}

static uint32_t state_bytes(const ks_configuration *c) {
    return (c->fields.at[c->states.count] + BYTE_BITS - 1) / BYTE_BITS;
}

static uint64_t read_number(const uint8_t **at) {
    uint64_t number = 0;
    for (uint32_t shift = 0;; shift += DIGIT_BITS) {
        uint8_t digit = *(*at)++;
        number |= (uint64_t)(digit % MORE_DIGITS) << shift;
        if (digit < MORE_DIGITS)
            return number;
    }
}

static uint8_t *write_number(uint8_t *at, uint64_t number) {
    for (; number >= MORE_DIGITS; number >>= DIGIT_BITS)
        *at++ = (uint8_t)(number | MORE_DIGITS);
    *at++ = (uint8_t)number;
    return at;
}

static void unpack_queues(ks_configuration *c, const uint8_t *node) {
    while (c->in_use.count) {
        uint32_t queue = c->in_use.at[--c->in_use.count];
        c->contents.at[queue] = (ks_contents){0};
        c->heads.at[queue] = KSYNC_NONE;
    }
    c->messages = 0;
    for (const uint8_t *at = node + state_bytes(c);;) {
        c->offsets.at[c->in_use.count] = (uint32_t)(at - node);
        uint32_t index = (uint32_t)read_number(&at);
        if (!index--)
            return;
        const ks_net_queue *queue = &c->network->queues.at[index];
        ks_contents *contents = &c->contents.at[index];
        uint64_t size = read_number(&at);
        *contents = (ks_contents){ks_symbol_bits(queue) ? read_number(&at) : 0,
                                  (uint32_t)(size / 2), size % 2};
        c->heads.at[index] = contents->length ? ks_label_at(queue, contents, 0) : KS_FOREIGN;
        c->messages += contents->length;
        c->in_use.at[c->in_use.count++] = index;
    }
}

uint32_t ksync__ways_to_send(const ks_configuration *c, const ks_net_move *send) {
    const ks_network *network = c->network;
    const ks_net_queue *queue = &network->queues.at[send->queue];
    uint32_t ways =
        ks_ways_to_send(c->contents.at[send->queue].length, queue->promised, queue->greatest);
    for (uint32_t use = queue->readers.first; (ways & KS_HANDS_OVER) && use < queue->readers.end;
         use++)
        if (ks_span_size(ks_takers_of(network, send, c->states.at[network->uses.at[use].process])))
            return ways;
    return ways & ~(uint32_t)KS_HANDS_OVER;
}

/* A handover counts as a move of its sender. */
static void mind_capacities(ks_configuration *c) {
    const ks_network *network = c->network;
    ks_slice trailer = ks_monitor_part(c);
    uint32_t handing = 0;
    ks_copy(&handing, trailer.at, trailer.size);
    c->handing = trailer.size ? &network->moves.at[handing] : NULL;
    for (uint32_t p = 0; p < c->states.count; p++) {
        uint32_t doubtful = 0;
        for (ks_span moves = ks_state_of(c, p)->moves;
             moves.first < moves.end && network->moves.at[moves.first].action == KSYNC_ACTION_SEND;
             moves.first++) {
            uint32_t ways = ksync__ways_to_send(c, &network->moves.at[moves.first]);
            c->choices.at[p] -= !ways;
            doubtful += ways == KS_BUFFERS;
        }
        c->is_sure.at[p] = c->choices.at[p] > doubtful;
    }
}

/* Two more bytes follow the last field, and one of 16 bits lies within three. */
void ksync__unpack_node(ks_configuration *c, ks_slice node) {
    const uint8_t *bytes = (const uint8_t *)node.at;
    const ks_network *network = c->network;
    c->node = node;
    unpack_queues(c, bytes);
    for (size_t p = 0; p < c->states.count; p++) {
        uint32_t field = c->fields.at[p];
        const uint8_t *at = bytes + field / BYTE_BITS;
        uint32_t width = c->fields.at[p + 1] - field;
        uint64_t bits = at[0] | (uint32_t)at[1] << BYTE_BITS | (uint32_t)at[2] << 2 * BYTE_BITS;
        if (width > 2 * BYTE_BITS)
            bits |= (uint64_t)at[3] << 3 * BYTE_BITS | (uint64_t)at[4] << 4 * BYTE_BITS;
        uint32_t state = network->processes.at[p].states.first +
                         ((uint32_t)(bits >> field % BYTE_BITS) & ((1U << width) - 1));
        uint32_t choices = 0;
        KS_EACH_STRETCH (i, network, state)
            choices += ks_span_size(ks_allowed_from(network, c->heads.at, i));
        c->states.at[p] = state;
        c->choices.at[p] = choices;
    }
    if (network->has_capacities)
        mind_capacities(c);
}

void ksync__change_state(const ks_configuration *c, uint8_t *node, uint32_t process, uint32_t from,
                         uint32_t to) {
    uint32_t base = c->network->processes.at[process].states.first;
    uint64_t bits = (from - base) ^ (to - base);
    node += c->fields.at[process] / BYTE_BITS;
    for (bits <<= c->fields.at[process] % BYTE_BITS; bits; bits >>= BYTE_BITS)
        *node++ ^= (uint8_t)bits;
}

bool ksync__pack_initial(ks_budget *budget, const ks_configuration *c, ks_bytes *bytes) {
    if (!KS_FILL(budget, bytes, state_bytes(c) + 2, 0))
        return false;
    bytes->count--;
    for (uint32_t p = 0; p < c->states.count; p++) {
        const ks_net_process *process = &c->network->processes.at[p];
        ksync__change_state(c, bytes->at, p, process->states.first, process->initial);
    }
    return true;
}

bool ksync__pack_successor(ks_budget *budget, const ks_configuration *c, const ks_net_move *move,
                           const ks_contents *contents, ks_bytes *bytes) {
    uint32_t count = (uint32_t)c->in_use.count;
    uint32_t end = c->offsets.at[count] + 1;
    if (!KS_RESERVE(budget, bytes, bytes->count + end + LONGEST_ENTRY))
        return false;
    uint32_t place = ksync__lower_bound(c->in_use.at, 0, count, move->queue);
    uint32_t before = c->offsets.at[place];
    uint32_t after = c->offsets.at[place + (place < count && c->in_use.at[place] == move->queue)];
    uint8_t *node = bytes->at + bytes->count;
    uint8_t *at = node + before;
    memcpy(node, c->node.at, before);
    if (move->queue != KSYNC_NONE && !ks_is_empty(contents)) {
        at = write_number(write_number(at, move->queue + 1),
                          2 * (uint64_t)contents->length + contents->closed);
        if (ks_symbol_bits(&c->network->queues.at[move->queue]))
            at = write_number(at, contents->symbols);
    }
    memcpy(at, c->node.at + after, end - after);
    bytes->count += (size_t)(at - node) + end - after;
    ksync__change_state(c, node, move->process, move->source, move->target);
    return true;
}
