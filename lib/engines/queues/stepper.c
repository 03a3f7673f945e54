#include "engines/queues/stepper.h"

/* In units of effort, or in things that make one. */
enum {
    NODE_EFFORT = 8,
    STEP_EFFORT = 12,
    BYTES_PER_UNIT = 16,
    WORK_PER_UNIT = 3
};

/* The reduced search measures one peak at a time, and rules a target out by its states alone. */
bool ksync__rules_start(ks_budget *budget, const ks_question *question, ks_method method,
                        uint32_t forgone, uint32_t measured, ks_rules *rules) {
    bool measures = question->kind == KS_ASK_DEGREE;
    uint32_t features = question->features;
    if (method == KS_METHOD_REDUCED)
        features =
            features & KS_PEAKS ? features ^ (KS_PEAKS | KS_ONE_PEAK) : features & ~KS_CONDITIONS;
    uint32_t reductions = ksync__reductions_for(features, budget->options) & ~forgone &
                          (method == KS_METHOD_REDUCED ? KS_QUEUE_REDUCTIONS | KS_REDUCE_POOLING
                                                       : KS_REDUCE_CUTTING | KS_REDUCE_FREEZING);
    *rules = (ks_rules){budget, question, reductions, measured};
    return (!(reductions & KS_REDUCE_COLLECTING) ||
            ksync__find_collectors(budget, question->network, measures, &rules->collectors)) &&
           (!(reductions & KS_REDUCE_FORESIGHT) ||
            ksync__find_foresight(budget, question->network, &rules->foresight));
}

bool ksync__stepper_start(ks_rules *rules, ks_stepper *stepper) {
    ks_budget *budget = rules->budget;
    const ks_network *network = rules->question->network;
    *stepper = (ks_stepper){rules, .maker = {budget, &rules->store},
                            .chooser = {.reductions = rules->reductions,
                                        .measured = rules->measured,
                                        .collectors = &rules->collectors},
                            .monitor.processes = (uint32_t)network->processes.count};
    return ksync__configuration_start(budget, network, &stepper->here) &&
           ksync__freezer_start(budget, network, &stepper->freezer) &&
           ksync__cutter_start(budget, network, &stepper->cutter) &&
           ksync__chooser_start(budget, network, &stepper->chooser);
}

bool ksync__stand_at(ks_stepper *stepper, ks_slice node) {
    ks_configuration *here = &stepper->here;
    ksync__unpack_node(here, node);
    stepper->effort += NODE_EFFORT + 2 * here->states.count + here->in_use.count;
    return !(stepper->rules->reductions & KS_REDUCE_FREEZING) ||
           ksync__find_frozen(stepper->rules->budget, here, &stepper->freezer);
}

static uint32_t readable_length(ks_stepper *s, const ks_net_move *send,
                                const ks_contents *contents) {
    const ks_network *network = s->here.network;
    uint32_t reader = ks_reader_of(network, send->queue);
    if (ks_is_limited(&network->queues.at[send->queue]) || send->queue == s->rules->measured)
        return contents->length;
    if ((s->rules->reductions & KS_REDUCE_FREEZING) &&
        ksync__is_abandoned(&s->here, &s->freezer, send->queue)) {
        s->chooser.fired |= KS_REDUCE_FREEZING;
        return 0;
    }
    if (!(s->rules->reductions & KS_REDUCE_CUTTING) || reader >= KS_SEVERAL)
        return contents->length;
    uint32_t length = ksync__readable_length(network, &s->cutter, s->here.states.at[reader],
                                             send->queue, contents);
    s->chooser.fired |= length < contents->length ? KS_REDUCE_CUTTING : 0;
    return length;
}

static bool append(ks_stepper *s, const ks_net_move *send, ks_contents *contents) {
    const ks_net_queue *queue = &s->here.network->queues.at[send->queue];
    uint32_t bits = ks_symbol_bits(queue);
    if (contents->closed)
        return true;
    if (!ksync__rewrite_contents(&s->maker, bits, contents, (ks_span){0, contents->length},
                                 send->label - queue->labels.first))
        return false;
    uint32_t readable = readable_length(s, send, contents);
    contents->closed = readable < contents->length;
    s->longest = readable > s->longest ? readable : s->longest;
    return !contents->closed ||
           ksync__rewrite_contents(&s->maker, bits, contents, (ks_span){0, readable}, KSYNC_NONE);
}

static bool watch(ks_stepper *s, const ks_net_move *move, const ks_contents *after,
                  ks_bytes *bytes) {
    const ks_configuration *here = &s->here;
    ks_effect effect = {move->action, move->process};
    for (size_t i = 0; i < here->in_use.count && here->in_use.at[i] < move->queue; i++)
        effect.place += here->contents.at[here->in_use.at[i]].length;
    if (move->action == KSYNC_ACTION_RECEIVE)
        effect.forgotten = (ks_span){effect.place, effect.place + 1};
    if (move->action == KSYNC_ACTION_SEND) {
        effect.forgotten.first = effect.place + after->length;
        effect.place += here->contents.at[move->queue].length;
        effect.forgotten.end = effect.place + 1;
    }
    s->effort += STEP_EFFORT + here->node.size / 2;
    return ksync__monitor_step(s->rules->budget, &s->monitor, ks_monitor_part(here), here->messages,
                               effect, bytes);
}

static bool mark_handover(const ks_stepper *s, uint32_t send, ks_bytes *bytes) {
    size_t size = sizeof send;
    return KS_RESERVE(s->rules->budget, bytes, bytes->count + size + 1) &&
           KS_APPEND(s->rules->budget, bytes, &send, size);
}

bool ksync__make_successor(ks_stepper *stepper, uint32_t move, ks_bytes *bytes) {
    const ks_configuration *here = &stepper->here;
    const ks_net_move *taken = &here->network->moves.at[ks_bare(move)];
    ks_contents contents = {0};
    if (taken->action != KSYNC_ACTION_SILENT) {
        uint32_t bits = ks_symbol_bits(&here->network->queues.at[taken->queue]);
        contents = here->contents.at[taken->queue];
        contents.closed |= (move & KS_UNMATCHED) != 0;
        stepper->effort += ks_is_stored(&contents, bits) ? contents.length : 0;
        if (taken->action == KSYNC_ACTION_SEND
                ? !append(stepper, taken, &contents)
                : !ksync__rewrite_contents(&stepper->maker, bits, &contents,
                                           (ks_span){1, contents.length}, KSYNC_NONE))
            return false;
    }
    stepper->effort += STEP_EFFORT + here->node.size / BYTES_PER_UNIT;
    size_t start = bytes->count;
    if (!ksync__pack_successor(stepper->rules->budget, here, taken, &contents, bytes))
        return false;
    const ks_foresight *foresight = &stepper->rules->foresight;
    if (foresight->forecasts.count &&
        ksync__foresee(foresight, here, taken, &contents, bytes->at + start))
        stepper->chooser.fired |= KS_REDUCE_FORESIGHT;
    if (move & KS_HANDED)
        return mark_handover(stepper, ks_bare(move), bytes);
    return stepper->rules->question->kind != KS_ASK_DEGREE ||
           watch(stepper, taken, &contents, bytes);
}

static bool list_takers(ks_stepper *s) {
    const ks_configuration *c = &s->here;
    s->chooser.moves.count = 0;
    KS_EACH (use, c->network->queues.at[c->handing->queue].readers) {
        ks_span takers =
            ks_takers_of(c->network, c->handing, c->states.at[c->network->uses.at[use].process]);
        KS_EACH (move, takers)
            if (!KS_PUSH(s->rules->budget, &s->chooser.moves, move))
                return false;
    }
    return true;
}

/* A send that can both be handed over and buffered becomes two moves. */
bool ksync__list_moves(ks_stepper *stepper, const uint8_t *excused) {
    const ks_configuration *c = &stepper->here;
    ks_indices *moves = &stepper->chooser.moves;
    if (c->handing)
        return list_takers(stepper);
    if (!ksync__choose_moves(stepper->rules->budget, c, excused, &stepper->chooser))
        return false;
    for (size_t i = c->network->has_capacities ? moves->count : 0; i--;) {
        uint32_t move = moves->at[i];
        const ks_net_move *send = &c->network->moves.at[move];
        if (send->action != KSYNC_ACTION_SEND || !ks_is_full(c, send->queue))
            continue;
        uint32_t ways = ksync__ways_to_send(c, send);
        bool buffers = stepper->rules->question->kind != KS_ASK_ESCAPE &&
                       ksync__must_buffer(c, &stepper->chooser, send);
        moves->at[i] = ways & KS_HANDS_OVER ? move | KS_HANDED : moves->at[--moves->count];
        if (buffers && !KS_PUSH(stepper->rules->budget, moves, move | KS_DOUBTFUL))
            return false;
    }
    return true;
}

bool ksync__step_on(ks_stepper *stepper, uint32_t move) {
    stepper->spare.count = 0;
    if (!ksync__make_successor(stepper, move, &stepper->spare))
        return false;
    ks_bytes next = stepper->spare;
    stepper->spare = stepper->node;
    stepper->node = next;
    next.at[next.count] = 0;
    return ksync__stand_at(stepper, KS_SLICE_OF_VECTOR(&next));
}

uint64_t ksync__take_effort(ks_stepper *stepper) {
    ks_report_fired(stepper->rules->budget->options, stepper->chooser.fired);
    uint64_t effort =
        stepper->effort + (stepper->cutter.work + stepper->chooser.work) / WORK_PER_UNIT;
    stepper->effort = stepper->cutter.work = stepper->chooser.work = 0;
    return effort;
}
