#include "engines/queues/reductions/collecting.h"

/* States that would take more work than this in all are left as they are. */
enum {
    MOST_WORK = 1 << 23
};

typedef struct {
    ks_budget *budget;
    const ks_network *network;
    bool leaves_only;
    ks_collectors *found;
    ks_intern sets;          /* of labels */
    ks_indices set_of;       /* by state, or KSYNC_NONE if it cannot collect */
    ks_indices collector_of; /* by set */
    ks_indices labels;       /* of the state at hand */
    ks_indices supply;       /* by component */
    ks_arcs arcs;
    ks_graph graph;
    ks_components components;
    uint64_t work;
} finder;

static bool may_collect(const ks_network *network, const ks_net_state *state) {
    if (!state->waits || state->is_error || network->processes.at[state->process].is_named)
        return false;
    const ks_net_move *first = &network->moves.at[state->moves.first];
    bool has_senders = false;
    for (const ks_net_move *move = first; move < first + ks_span_size(state->moves); move++) {
        if (ks_reader_of(network, move->queue) != state->process ||
            (move > first && move->label == move[-1].label))
            return false;
        has_senders |= move->queue != first->queue ||
                       ks_span_size(network->queues.at[move->queue].writers) > 1;
    }
    return has_senders;
}

static bool number_set(finder *f, uint32_t state) {
    if (!may_collect(f->network, &f->network->states.at[state]))
        return true;
    f->labels.count = 0;
    KS_EACH (move, f->network->states.at[state].moves)
        if (!KS_PUSH(f->budget, &f->labels, f->network->moves.at[move].label))
            return false;
    f->set_of.at[state] = ksync__intern_add(f->budget, &f->sets, KS_SLICE_OF_VECTOR(&f->labels));
    return f->set_of.at[state] != KSYNC_NONE;
}

static uint32_t after(const ks_network *network, uint32_t state, uint32_t place) {
    return network->moves.at[network->states.at[state].moves.first + place].target;
}

static bool commutes(finder *f, uint32_t state) {
    const ks_network *network = f->network;
    uint32_t count = ks_span_size(network->states.at[state].moves);
    for (uint32_t a = 0; a < count; a++)
        if (f->set_of.at[after(network, state, a)] != f->set_of.at[state])
            return false;
    for (uint32_t a = 0; a < count; a++)
        for (uint32_t b = 0; b < a; b++)
            if (f->work++ > MOST_WORK || after(network, after(network, state, a), b) !=
                                             after(network, after(network, state, b), a))
                return false;
    return true;
}

static bool order_arcs(finder *f) {
    ksync__graph_release(&f->graph);
    ksync__components_release(&f->components);
    f->work += f->network->states.count + f->arcs.count;
    return ksync__graph_build(f->budget, &f->graph, (uint32_t)f->network->states.count, &f->arcs) &&
           ksync__graph_components(f->budget, &f->graph, &f->components);
}

/* A state on a loop of such moves has depth 1, so that the depth falls with each receive. */
static bool find_depths(finder *f) {
    const ks_network *network = f->network;
    for (uint32_t state = 0; state < network->states.count; state++)
        if (f->set_of.at[state] != KSYNC_NONE && commutes(f, state))
            KS_EACH (move, network->states.at[state].moves)
                if (!ks_add_arc(f->budget, &f->arcs, state, network->moves.at[move].target))
                    return false;
    if (!f->arcs.count)
        return true;
    if (!order_arcs(f))
        return false;
    for (size_t i = 0; i < network->states.count; i++) {
        uint32_t state = f->components.order.at[i];
        uint32_t least = ks_out_degree(&f->graph, state) ? UINT32_MAX : 0;
        KS_EACH (arc, ks_arcs_of(&f->graph, state)) {
            uint32_t next = f->graph.to.at[arc];
            uint32_t depth = f->components.of.at[next] == f->components.of.at[state]
                                 ? 0
                                 : f->found->depth.at[next];
            least = depth < least ? depth : least;
        }
        f->found->depth.at[state] = least + 1;
    }
    return true;
}

static bool is_from(const ks_network *network, const ks_net_move *move, uint32_t process) {
    return move->action == KSYNC_ACTION_RECEIVE &&
           ks_sole_user(network, network->queues.at[move->queue].writers) == process;
}

static uint32_t supply_by(const finder *f, const ks_collector *collector, const ks_net_move *move) {
    bool counts = move->action == KSYNC_ACTION_SEND && ks_set_has(&collector->queues, move->queue);
    bool loops = f->components.of.at[move->source] == f->components.of.at[move->target];
    uint32_t further = f->supply.at[f->components.of.at[move->target]];
    return further == KS_ENDLESS_SUPPLY ||
                   (counts && (loops || !ks_set_has(&f->labels, move->label)))
               ? KS_ENDLESS_SUPPLY
               : further + counts;
}

/* The supply is found by component, and then spread to the states. */
static bool find_supply(finder *f, ks_collector *collector) {
    const ks_network *network = f->network;
    bool ok = true;
    f->arcs.count = 0;
    for (size_t i = 0; i < collector->senders.count; i++)
        KS_EACH (state, network->processes.at[collector->senders.at[i]].states)
            KS_EACH (move, network->states.at[state].moves)
                ok = ok && (is_from(network, &network->moves.at[move], collector->process) ||
                            ks_add_arc(f->budget, &f->arcs, state, network->moves.at[move].target));
    if (!ok || !order_arcs(f) ||
        !KS_FILL(f->budget, &collector->supply, network->states.count, 0) ||
        !KS_FILL(f->budget, &f->supply, network->states.count, 0))
        return false;
    for (size_t i = 0; i < network->states.count; i++) {
        uint32_t state = f->components.order.at[i];
        uint32_t *most = &f->supply.at[f->components.of.at[state]];
        if (!ks_out_degree(&f->graph, state))
            continue;
        KS_EACH (index, network->states.at[state].moves) {
            const ks_net_move *move = &network->moves.at[index];
            uint32_t supply =
                is_from(network, move, collector->process) ? 0 : supply_by(f, collector, move);
            *most = supply > *most ? supply : *most;
        }
    }
    for (size_t state = 0; state < network->states.count; state++)
        collector->supply.at[state] = f->supply.at[f->components.of.at[state]];
    return true;
}

static bool is_leaf(const ks_network *network, uint32_t sender, const ks_collector *hub) {
    uint32_t collected = KSYNC_NONE;
    KS_EACH (index, ks_moves_of_process(network, sender)) {
        const ks_net_move *move = &network->moves.at[index];
        if (move->action == KSYNC_ACTION_SILENT)
            continue;
        bool sends = move->action == KSYNC_ACTION_SEND;
        if (ks_reader_of(network, move->queue) != (sends ? hub->process : sender) ||
            (!sends && !is_from(network, move, hub->process)))
            return false;
        if (!sends || !ks_set_has(&hub->queues, move->queue))
            continue;
        if (collected != KSYNC_NONE && collected != move->queue)
            return false;
        collected = move->queue;
    }
    return true;
}

static bool list_parts(finder *f, const ks_net_state *state, ks_collector *collector) {
    const ks_network *network = f->network;
    bool ok = true;
    f->labels.count = 0;
    KS_EACH (move, state->moves)
        ok = ok && KS_PUSH(f->budget, &f->labels, network->moves.at[move].label) &&
             KS_PUSH(f->budget, &collector->queues, network->moves.at[move].queue);
    ksync__indices_make_set(&collector->queues);
    for (size_t i = 0; i < collector->queues.count; i++)
        KS_EACH (use, network->queues.at[collector->queues.at[i]].writers)
            ok = ok && ((network->uses.at[use].process == state->process && !f->leaves_only) ||
                        KS_PUSH(f->budget, &collector->senders, network->uses.at[use].process));
    ksync__indices_make_set(&collector->senders);
    return ok;
}

static void release_collector(ks_collector *collector) {
    KS_FREE_INDICES(&collector->queues, &collector->senders, &collector->supply);
}

/* A set that gets no collector is marked KS_SEVERAL, so that it is not tried again. */
static bool add_collector(finder *f, uint32_t state, uint32_t *number) {
    ks_collector collector = {f->network->states.at[state].process};
    bool ok = list_parts(f, &f->network->states.at[state], &collector);
    bool suits = ok;
    for (size_t i = 0; suits && f->leaves_only && i < collector.senders.count; i++)
        suits = collector.senders.at[i] != collector.process &&
                is_leaf(f->network, collector.senders.at[i], &collector);
    *number = suits ? (uint32_t)f->found->all.count : KS_SEVERAL;
    ok = ok &&
         (!suits || (find_supply(f, &collector) && KS_PUSH(f->budget, &f->found->all, collector)));
    if (!ok || !suits)
        release_collector(&collector);
    return ok;
}

bool ksync__find_collectors(ks_budget *budget, const ks_network *network, bool leaves_only,
                            ks_collectors *collectors) {
    finder f = {budget, network, leaves_only, collectors};
    size_t states = network->states.count;
    bool ok = KS_FILL(budget, &f.set_of, states, KS_NONE_BYTE) &&
              KS_FILL(budget, &collectors->depth, states, 0) &&
              KS_FILL(budget, &collectors->collector_of, states, KS_NONE_BYTE);
    for (uint32_t state = 0; ok && state < states; state++)
        ok = number_set(&f, state);
    ok = ok && find_depths(&f) &&
         KS_FILL(budget, &f.collector_of, ks_intern_count(&f.sets), KS_NONE_BYTE);
    f.work = 0;
    for (uint32_t state = 0; ok && state < states; state++) {
        if (collectors->depth.at[state] < 2)
            continue;
        uint32_t *number = &f.collector_of.at[f.set_of.at[state]];
        if (*number == KSYNC_NONE && f.work < MOST_WORK)
            ok = add_collector(&f, state, number);
        collectors->collector_of.at[state] = *number == KS_SEVERAL ? KSYNC_NONE : *number;
    }
    ksync__intern_release(&f.sets);
    KS_FREE_INDICES(&f.set_of, &f.collector_of, &f.labels, &f.supply);
    KS_FREE(&f.arcs);
    ksync__graph_release(&f.graph);
    ksync__components_release(&f.components);
    return ok;
}

/* The supply assumes that a sender hears nothing from the collector. */
static bool has_mail_for_a_sender(const ks_configuration *c, const ks_collector *collector) {
    const ks_network *network = c->network;
    for (size_t i = 0; i < c->in_use.count; i++) {
        const ks_net_queue *queue = &network->queues.at[c->in_use.at[i]];
        if (!c->contents.at[c->in_use.at[i]].length ||
            ks_sole_user(network, queue->writers) != collector->process)
            continue;
        KS_EACH (use, queue->readers)
            if (ks_set_has(&collector->senders, network->uses.at[use].process))
                return true;
    }
    return false;
}

const ks_collector *ksync__takes_all(const ks_configuration *c, const ks_collectors *collectors,
                                     uint32_t process) {
    uint32_t number =
        collectors->all.count ? collectors->collector_of.at[c->states.at[process]] : KSYNC_NONE;
    if (number == KSYNC_NONE)
        return NULL;
    const ks_collector *collector = &collectors->all.at[number];
    uint32_t depth = collectors->depth.at[c->states.at[process]];
    uint64_t total = 0;
    for (size_t i = 0; i < collector->senders.count; i++)
        total += collector->supply.at[c->states.at[collector->senders.at[i]]];
    for (size_t i = 0; i < collector->queues.count; i++)
        total += c->contents.at[collector->queues.at[i]].length;
    return total > depth || has_mail_for_a_sender(c, collector) ? NULL : collector;
}
