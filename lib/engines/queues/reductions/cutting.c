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
           KS_RESERVE(budget, &cutter->states, states) &&
           KS_RESERVE(budget, &cutter->next, states) &&
           KS_FILL(budget, &cutter->in_states, states, 0) &&
           KS_FILL(budget, &cutter->in_next, states, 0);
}

void ksync__cutter_release(ks_budget *budget, ks_cutter *cutter) {
    KS_RELEASE(budget, &cutter->known);
    KS_RELEASE(budget, &cutter->states);
    KS_RELEASE(budget, &cutter->next);
    KS_RELEASE(budget, &cutter->in_states);
    KS_RELEASE(budget, &cutter->in_next);
}

static void include(ks_indices *states, ks_bytes *members, uint32_t state) {
    if (!members->at[state])
        states->at[states->count++] = state;
    members->at[state] = true;
}

static void clear(ks_indices *states, ks_bytes *members) {
    while (states->count)
        members->at[states->at[--states->count]] = false;
}

/* Replaces the states by those that free moves and then the label lead to, or by one of them. */
static void receive(const ks_network *network, ks_cutter *c, uint32_t label, bool one_will_do) {
    uint32_t queue = network->labels.at[label].queue;
    for (size_t i = 0; i < c->states.count && !(one_will_do && c->next.count); i++) {
        c->work++;
        KS_EACH_STRETCH (first, network, c->states.at[i]) {
            const ks_net_move *move = &network->moves.at[first];
            bool is_free = move->action != KSYNC_ACTION_RECEIVE || move->queue != queue;
            ks_span moves = is_free ? (ks_span){first, move->past}
                                    : ksync__receives_of(network, move->source, label);
            KS_EACH (index, moves)
                include(is_free ? &c->states : &c->next, is_free ? &c->in_states : &c->in_next,
                        network->moves.at[index].target);
            c->work += is_free ? ks_span_size(moves) : 1;
        }
    }
    clear(&c->states, &c->in_states);
    for (size_t i = 0; i < c->next.count; i++)
        include(&c->states, &c->in_states, c->next.at[i]);
    clear(&c->next, &c->in_next);
}

uint32_t ksync__readable_length(const ks_network *network, ks_cutter *cutter, uint32_t state,
                                uint32_t queue, const ks_contents *contents) {
    ks_known_cut cut = {contents->symbols, state, queue, contents->length};
    ks_known_cut *known =
        &cutter->known.at[ksync__hash(&cut, sizeof cut) & (cutter->known.count - 1)];
    if (known->symbols == cut.symbols && known->state == state && known->queue == queue &&
        known->length == cut.length)
        return known->readable;
    include(&cutter->states, &cutter->in_states, state);
    for (uint64_t last = cutter->work + MOST_WORK; cut.readable < cut.length; cut.readable++) {
        receive(network, cutter, ks_label_at(&network->queues.at[queue], contents, cut.readable),
                cut.readable + 1 == cut.length);
        if (!cutter->states.count)
            break;
        if (cutter->work > last)
            cut.readable = cut.length - 1;
    }
    clear(&cutter->states, &cutter->in_states);
    *known = cut;
    return cut.readable;
}
