#include "engines/queues/reductions/cutting.h"

enum {
    SMALLEST_CACHE_BITS = 6,
    LARGEST_CACHE_BITS = 14,
    MOST_WORK = 1 << 17 /* for one queue; what it has not got to by then is kept */
};

bool ksync__cutter_start(ks_budget *budget, const ks_network *network, ks_cutter *cutter) {
    size_t states = network->states.count;
    uint32_t bits = ks_width(network->moves.count) + 2;
    bits = bits < SMALLEST_CACHE_BITS  ? SMALLEST_CACHE_BITS
           : bits > LARGEST_CACHE_BITS ? LARGEST_CACHE_BITS
                                       : bits;
    return KS_FILL(budget, &cutter->known, (size_t)1 << bits, 0) &&
           ks_worklist_start(budget, &cutter->states, states) &&
           ks_worklist_start(budget, &cutter->next, states);
}

/* Replaces the states by those that free moves and then the label lead to, or by one of them. */
static void receive(const ks_network *network, ks_cutter *c, uint32_t label, bool one_will_do) {
    uint32_t queue = network->labels.at[label].queue;
    for (size_t i = 0; i < c->states.items.count && !(one_will_do && c->next.items.count); i++) {
        c->work++;
        KS_EACH_STRETCH (first, network, c->states.items.at[i]) {
            const ks_net_move *move = &network->moves.at[first];
            bool is_free = move->action != KSYNC_ACTION_RECEIVE || move->queue != queue;
            ks_span moves = is_free ? (ks_span){first, move->past}
                                    : ksync__receives_of(network, move->source, label);
            KS_EACH (index, moves)
                ks_worklist_add(is_free ? &c->states : &c->next, network->moves.at[index].target);
            c->work += is_free ? ks_span_size(moves) : 1;
        }
    }
    ks_swap_worklists(&c->states, &c->next);
    ks_worklist_clear(&c->next);
}

uint32_t ksync__readable_length(const ks_network *network, ks_cutter *cutter, uint32_t state,
                                uint32_t queue, const ks_contents *contents) {
    ks_known_cut cut = {contents->symbols, state, queue, contents->length};
    ks_known_cut *known =
        &cutter->known.at[ksync__hash(&cut, sizeof cut) & (cutter->known.count - 1)];
    if (known->symbols == cut.symbols && known->state == state && known->queue == queue &&
        known->length == cut.length)
        return known->readable;
    ks_worklist_add(&cutter->states, state);
    for (uint64_t last = cutter->work + MOST_WORK; cut.readable < cut.length; cut.readable++) {
        receive(network, cutter, ks_label_at(&network->queues.at[queue], contents, cut.readable),
                cut.readable + 1 == cut.length);
        if (!cutter->states.items.count)
            break;
        if (cutter->work > last)
            cut.readable = cut.length - 1;
    }
    ks_worklist_clear(&cutter->states);
    *known = cut;
    return cut.readable;
}
