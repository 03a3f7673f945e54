#include "engines/queues/reductions/foresight.h"

/* Each forecast goes through its writer's machine. Past this much work in all, none is added. */
enum {
    MOST_WORK = 1 << 23
};

typedef struct {
    ks_budget *budget;
    const ks_network *network;
    ks_foresight *found;
    ks_bytes has_twins; /* by queue */
    ks_intern outcomes;
    ks_indices outcome, first_with; /* the second is by outcome */
    ks_graph incoming;              /* from each state to the moves into it */
    ks_indices changed;
    size_t work;
} finder;

/* The one queue that a state waits at, if it is between two processes; else KSYNC_NONE. */
static uint32_t awaited_queue(const ks_network *network, const ks_net_state *state) {
    if (!state->waits || state->is_error || network->processes.at[state->process].is_named)
        return KSYNC_NONE;
    uint32_t queue = network->moves.at[state->moves.first].queue;
    uint32_t writer = ks_sole_user(network, network->queues.at[queue].writers);
    return network->moves.at[state->moves.end - 1].queue == queue && writer < KS_SEVERAL &&
                   writer != state->process && ks_reader_of(network, queue) == state->process
               ? queue
               : KSYNC_NONE;
}

static bool find_twins(finder *f, uint32_t index) {
    const ks_net_state *state = &f->network->states.at[index];
    const ks_net_move *moves = f->network->moves.at;
    for (uint32_t first = state->moves.first, end = first; first < state->moves.end; first = end) {
        f->outcome.count = 0;
        bool ok = KS_PUSH(f->budget, &f->outcome, 2 * moves[first].label + state->rests);
        for (; end < state->moves.end && moves[end].label == moves[first].label; end++)
            ok = ok && KS_PUSH(f->budget, &f->outcome, moves[end].target);
        uint32_t number =
            ok ? ksync__intern_add(f->budget, &f->outcomes, KS_SLICE_OF_VECTOR(&f->outcome))
               : KSYNC_NONE;
        if (number == KSYNC_NONE ||
            (number == f->first_with.count && !KS_PUSH(f->budget, &f->first_with, index)))
            return false;
        f->found->twin.at[first] = f->first_with.at[number];
        f->has_twins.at[moves[first].queue] |= f->first_with.at[number] != index;
    }
    return true;
}

static bool index_moves(finder *f) {
    ks_indices targets = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < f->network->moves.count; i++)
        ok = KS_PUSH(f->budget, &targets, f->network->moves.at[i].target);
    ok = ok &&
         ksync__graph_group(f->budget, &f->incoming, (uint32_t)f->network->states.count, &targets);
    KS_FREE(&targets);
    return ok;
}

static uint32_t *next_label_of(const ks_foresight *foresight, const ks_network *network,
                               const ks_forecast *forecast, uint32_t state) {
    return foresight->next_label.at + forecast->next +
           (state - network->processes.at[forecast->writer].states.first);
}

static bool allow(finder *f, const ks_forecast *forecast, uint32_t state, uint32_t label) {
    uint32_t *next = next_label_of(f->found, f->network, forecast, state);
    f->work++;
    if (*next == label || *next == KS_SEVERAL)
        return true;
    *next = *next == KSYNC_NONE ? label : KS_SEVERAL;
    return KS_PUSH(f->budget, &f->changed, state);
}

static bool is_send_on(const ks_net_move *move, uint32_t queue) {
    return move->action == KSYNC_ACTION_SEND && move->queue == queue;
}

static bool add_forecast(finder *f, uint32_t queue) {
    const ks_network *network = f->network;
    ks_forecast forecast = {queue, ks_sole_user(network, network->queues.at[queue].writers),
                            ks_reader_of(network, queue), f->found->next_label.count};
    ks_span states = network->processes.at[forecast.writer].states;
    bool ok = (f->incoming.size || index_moves(f)) &&
              KS_PUSH(f->budget, &f->found->forecasts, forecast) && ksync__budget_poll(f->budget);
    KS_EACH (state, states) {
        ok = ok && KS_PUSH(f->budget, &f->found->next_label, KSYNC_NONE);
        f->work += 1 + ks_span_size(network->states.at[state].moves);
        KS_EACH (i, network->states.at[state].moves)
            ok = ok && (!is_send_on(&network->moves.at[i], queue) ||
                        allow(f, &forecast, state, network->moves.at[i].label));
    }
    while (ok && f->changed.count) {
        uint32_t state = f->changed.at[--f->changed.count];
        uint32_t label = *next_label_of(f->found, network, &forecast, state);
        KS_EACH (i, ks_arcs_of(&f->incoming, state)) {
            const ks_net_move *move = &network->moves.at[f->incoming.to.at[i]];
            ok = ok && (is_send_on(move, queue) || allow(f, &forecast, move->source, label));
        }
    }
    return ok;
}

bool ksync__find_foresight(ks_budget *budget, const ks_network *network, ks_foresight *foresight) {
    finder f = {budget, network, foresight};
    bool ok = KS_FILL(budget, &f.has_twins, network->queues.count, 0) &&
              KS_FILL(budget, &foresight->twin, network->moves.count, KS_NONE_BYTE);
    for (uint32_t state = 0; ok && state < network->states.count; state++)
        ok = (awaited_queue(network, &network->states.at[state]) == KSYNC_NONE ||
              find_twins(&f, state)) &&
             ks_tick(budget, state);
    for (uint32_t queue = 0; ok && queue < network->queues.count && f.work < MOST_WORK; queue++)
        ok = !f.has_twins.at[queue] || add_forecast(&f, queue);
    KS_FREE(&f.has_twins);
    ksync__intern_release(&f.outcomes);
    ksync__graph_release(&f.incoming);
    KS_FREE_INDICES(&f.outcome, &f.first_with, &f.changed);
    return ok;
}

static uint32_t twin_for(const ks_foresight *foresight, const ks_network *network, uint32_t state,
                         uint32_t label) {
    ks_span receives = ksync__receives_of(network, state, label);
    return !ks_span_size(receives) || foresight->twin.at[receives.first] == KSYNC_NONE
               ? state
               : foresight->twin.at[receives.first];
}

bool ksync__foresee(const ks_foresight *foresight, const ks_configuration *c,
                    const ks_net_move *move, const ks_contents *contents, uint8_t *node) {
    bool changed = false;
    for (size_t i = 0; i < foresight->forecasts.count; i++) {
        const ks_forecast *forecast = &foresight->forecasts.at[i];
        bool writes = move->process == forecast->writer;
        if ((!writes && move->process != forecast->reader) ||
            !ks_is_empty(move->queue == forecast->queue ? contents
                                                        : &c->contents.at[forecast->queue]))
            continue;
        uint32_t label = *next_label_of(foresight, c->network, forecast,
                                        writes ? move->target : c->states.at[forecast->writer]);
        uint32_t state = writes ? c->states.at[forecast->reader] : move->target;
        uint32_t twin = label < KS_SEVERAL ? twin_for(foresight, c->network, state, label) : state;
        ksync__change_state(c, node, forecast->reader, state, twin);
        changed |= twin != state;
    }
    return changed;
}
