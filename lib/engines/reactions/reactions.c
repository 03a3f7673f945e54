#include "engines/reactions/reactions.h"

#include "support/table.h"

enum {
    /* The table of reactions is dense, so it must not dwarf the network. */
    MOST_ENTRIES_PER_MOVE = 64,
    SPARE_ENTRIES = 1 << 16,
    REACTION_EFFORT = 8
};

typedef struct {
    ks_reactions *r;
    ks_words keys;      /* by symbol */
    ks_indices numbers; /* by state of the network: its stable state, or KSYNC_NONE */
} finder;

/* A queue that nobody reads still needs a place. */
static uint32_t reader_of(const ks_network *network, uint32_t queue, uint32_t writer) {
    uint32_t reader = ks_reader_of(network, queue);
    uint32_t owner = network->queues.at[queue].owner;
    return reader != KSYNC_NONE ? reader : owner < network->processes.count ? owner : writer;
}

static uint64_t key_of(const ks_network *network, uint32_t label, uint32_t writer) {
    uint32_t reader = reader_of(network, network->labels.at[label].queue, writer);
    return ks_pair(reader * (uint32_t)network->processes.count + writer, label);
}

static uint32_t symbol_of(const finder *f, uint32_t label, uint32_t writer) {
    return (uint32_t)ksync__word_lower_bound(f->keys.at, f->keys.count,
                                             key_of(f->r->network, label, writer));
}

static ks_mask writers_of(const ks_network *network, uint32_t queue) {
    ks_mask writers = 0;
    KS_EACH (use, network->queues.at[queue].writers)
        writers |= ks_bit(network->uses.at[use].process);
    return writers;
}

static bool add_symbol(ks_reactions *r, uint32_t pair, uint32_t label) {
    uint32_t count = (uint32_t)r->processes.count;
    uint32_t queue = r->network->labels.at[label].queue;
    uint32_t symbol = (uint32_t)r->symbols.count;
    uint32_t *index = &r->link_between.at[pair];
    if (*index == KSYNC_NONE) {
        *index = (uint32_t)r->links.count;
        if (!KS_PUSH(r->budget, &r->links,
                     (ks_link){pair % count,
                               pair / count,
                               queue,
                               {symbol},
                               .rivals = writers_of(r->network, queue)}))
            return false;
    }
    ks_link *link = &r->links.at[*index];
    ks_reactor *reader = &r->processes.at[link->reader];
    if (!reader->links.end)
        *reader = (ks_reactor){.links.first = *index, .symbols.first = symbol};
    reader->links.end = *index + 1;
    reader->symbols.end = link->symbols.end = symbol + 1;
    link->width = ks_width(2 * (symbol - link->symbols.first) + 1);
    r->is_loosened |= ks_span_size(r->network->queues.at[queue].writers) > 1 &&
                      !r->network->queues.at[queue].has_one_message;
    return link->queue == queue && KS_PUSH(r->budget, &r->symbols, (ks_symbol){*index, label});
}

static bool find_links(finder *f) {
    ks_reactions *r = f->r;
    const ks_network *network = r->network;
    size_t count = network->processes.count;
    bool ok = KS_FILL(r->budget, &r->processes, count, 0) &&
              KS_FILL(r->budget, &r->link_between, count * count, KS_NONE_BYTE);
    for (uint32_t label = 0; ok && label < network->labels.count; label++)
        KS_EACH (use, network->labels.at[label].senders)
            ok =
                ok && ks_reader_of(network, network->labels.at[label].queue) != KS_SEVERAL &&
                KS_PUSH(r->budget, &f->keys, key_of(network, label, network->uses.at[use].process));
    ksync__words_make_set(&f->keys);
    for (size_t i = 0; ok && i < f->keys.count; i++)
        ok = add_symbol(r, ks_high(f->keys.at[i]), ks_low(f->keys.at[i]));
    return ok;
}

static ks_mask awaited_in(const ks_network *network, const ks_net_state *state) {
    ks_mask writers = 0;
    for (uint32_t i = state->moves.first; state->waits && i < state->moves.end; i++) {
        ks_mask own = writers_of(network, network->moves.at[i].queue);
        if (!own)
            return 0;
        writers |= own;
    }
    return writers;
}

static uint32_t number_state(finder *f, uint32_t index) {
    ks_reactions *r = f->r;
    const ks_net_state *state = &r->network->states.at[index];
    if (f->numbers.at[index] == KSYNC_NONE &&
        KS_PUSH(r->budget, &r->states,
                (ks_stable_state){index, state->process, .awaited = awaited_in(r->network, state),
                                  .is_error = state->is_error}))
        f->numbers.at[index] = (uint32_t)r->states.count - 1;
    return f->numbers.at[index];
}

void ksync__sort_sends(const ks_reactions *r, uint32_t *symbols, uint32_t count) {
    for (uint32_t i = 1; i < count; i++) {
        uint32_t symbol = symbols[i];
        uint32_t place = i;
        for (; place && r->symbols.at[symbols[place - 1]].link > r->symbols.at[symbol].link;
             place--)
            symbols[place] = symbols[place - 1];
        symbols[place] = symbol;
    }
}

static bool add_reaction(finder *f, uint32_t source, uint32_t first_move, uint32_t trigger) {
    ks_reactions *r = f->r;
    ks_reaction reaction = {
        source, 0, trigger, {(uint32_t)r->sends.count}, first_move, .is_in_vain = true};
    for (const ks_net_move *move = &r->network->moves.at[first_move];;) {
        const ks_net_state *next = &r->network->states.at[move->target];
        reaction.is_in_vain &= ks_is_in_vain(r->network, move);
        if (move->action == KSYNC_ACTION_SEND &&
            !KS_PUSH(r->budget, &r->sends, symbol_of(f, move->label, move->process)))
            return false;
        if (++reaction.length == KS_LONGEST_REACTION || ks_span_size(next->moves) != 1 ||
            next->waits || next->is_error) {
            reaction.target = number_state(f, move->target);
            break;
        }
        move = &r->network->moves.at[next->moves.first];
    }
    reaction.sends.end = (uint32_t)r->sends.count;
    ksync__sort_sends(r, r->sends.at + reaction.sends.first, ks_span_size(reaction.sends));
    r->effort += REACTION_EFFORT + reaction.length;
    return reaction.target != KSYNC_NONE && r->sends.count + r->reactions.count < KS_MOST_MOVES &&
           KS_PUSH(r->budget, &r->reactions, reaction);
}

static bool add_row(finder *f, uint32_t source) {
    ks_reactions *r = f->r;
    uint32_t state = r->states.at[source].state;
    bool receives = false;
    r->states.at[source].row = (uint32_t)r->first_reaction.count;
    bool ok = KS_PUSH(r->budget, &r->first_reaction, (uint32_t)r->reactions.count);
    KS_EACH (move, r->network->states.at[state].moves) {
        if (r->network->moves.at[move].action == KSYNC_ACTION_RECEIVE)
            receives = true;
        else
            ok = ok && add_reaction(f, source, move, KSYNC_NONE);
    }
    ks_span symbols = r->processes.at[r->states.at[source].process].symbols;
    KS_EACH (symbol, symbols) {
        ks_span moves = ksync__receives_of(r->network, state, r->symbols.at[symbol].label);
        r->is_receptive &= !receives || ks_span_size(moves);
        ok = ok && KS_PUSH(r->budget, &r->first_reaction, (uint32_t)r->reactions.count);
        KS_EACH (move, moves)
            ok = ok && add_reaction(f, source, move, symbol);
    }
    r->effort += ks_span_size(symbols);
    return ok && ks_tick(r->budget, source) && r->first_reaction.count < KS_MOST_MOVES &&
           r->first_reaction.count <
               SPARE_ENTRIES + MOST_ENTRIES_PER_MOVE * (uint64_t)r->network->moves.count;
}

bool ksync__find_reactions(ks_budget *budget, const ks_network *network, ks_reactions *r) {
    *r = (ks_reactions){budget, network, .is_receptive = true};
    finder f = {r};
    bool ok = find_links(&f) && KS_RESERVE(budget, &r->sends, 1) &&
              KS_FILL(budget, &f.numbers, network->states.count, KS_NONE_BYTE);
    for (size_t p = 0; ok && p < network->processes.count; p++) {
        uint32_t first = number_state(&f, network->processes.at[p].initial);
        ok = first != KSYNC_NONE;
        for (uint32_t state = first; ok && state < r->states.count; state++)
            ok = add_row(&f, state);
        r->processes.at[p].states = (ks_span){first, (uint32_t)r->states.count};
    }
    KS_FREE(&f.keys);
    KS_FREE(&f.numbers);
    return ok && KS_PUSH(budget, &r->first_reaction, (uint32_t)r->reactions.count);
}
