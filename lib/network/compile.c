#include "network/compile.h"

#include "network/merging.h"
#include "network/uses.h"

typedef struct {
    ks_budget *budget;
    const ks_blueprint *blueprint;
    const ks_wiring *wiring;
    uint32_t member_count;
    ks_network *network;
    ks_words labels;   /* the wiring's queue and label for each label, sorted */
    ks_table numbers;  /* the wiring's labels, in that order */
    ks_indices picked; /* the sends of the process at hand that have a state of their own */
} compiler;

static bool list_labels(compiler *c) {
    for (uint32_t member = 0; member < c->member_count; member++) {
        ks_span moves = ks_all_moves_of(
            c->wiring, ks_group_member(c->blueprint->partition, c->blueprint->group, member));
        KS_EACH (i, moves) {
            uint32_t label = c->wiring->moves.at[i].label;
            if (label == KSYNC_NONE)
                continue;
            uint32_t index = ksync__table_add(c->budget, &c->numbers, &(uint64_t){label});
            if (index == KSYNC_NONE || !ks_tick(c->budget, i) ||
                (index == c->labels.count &&
                 !KS_PUSH(c->budget, &c->labels,
                          ks_pair(c->wiring->labels.at[label].queue, label))))
                return false;
        }
    }
    ksync__words_make_set(&c->labels);
    ksync__table_clear(&c->numbers);
    return true;
}

static bool add_queues(compiler *c) {
    ks_network *network = c->network;
    for (uint32_t i = 0; i < c->labels.count; i++) {
        uint64_t label = c->labels.at[i];
        if (!i || ks_high(label) != ks_high(c->labels.at[i - 1])) {
            const ks_wired_queue *wired = &c->wiring->queues.at[ks_high(label)];
            uint32_t promised = c->blueprint->target_count ? wired->greatest : wired->promised;
            bool fills = promised < wired->most_sent;
            uint32_t owner = ks_owner_of(wired);
            network->has_capacities |= fills;
            owner =
                owner == KSYNC_NONE ? c->member_count : c->blueprint->partition->place.at[owner];
            if (!KS_PUSH(c->budget, &network->queues,
                         (ks_net_queue){{i, i},
                                        .owner = owner,
                                        .promised = fills ? promised : KSYNC_UNBOUNDED,
                                        .greatest = fills ? wired->greatest : KSYNC_UNBOUNDED}))
                return false;
        }
        uint32_t queue = (uint32_t)network->queues.count - 1;
        network->queues.at[queue].labels.end++;
        if (!KS_PUSH(c->budget, &network->labels, (ks_net_label){queue, ks_low(label)}) ||
            ksync__table_add(c->budget, &c->numbers, &(uint64_t){ks_low(label)}) == KSYNC_NONE)
            return false;
    }
    return true;
}

typedef enum {
    SELECTING,
    DECIDING, /* with no other move than this one, unless the message can be lost */
    DECIDING_AMONG,
    HAVING_DECIDED /* in the last state that was added */
} stance;

static bool add_move(compiler *c, uint32_t member, uint32_t wired, stance how) {
    ks_network *network = c->network;
    const ks_transition *transition = ks_wired_transition(c->wiring, wired);
    uint32_t base = network->processes.at[member].states.first;
    uint32_t label = c->wiring->moves.at[wired].label;
    ks_net_move move = {member,
                        base + transition->source,
                        base + transition->target,
                        KSYNC_NONE,
                        KSYNC_NONE,
                        KSYNC_ACTION_SILENT,
                        wired};
    bool may_be_silent =
        label == KSYNC_NONE || (transition->action == KSYNC_ACTION_SEND &&
                                c->wiring->queues.at[c->wiring->labels.at[label].queue].lossy);
    if (how == HAVING_DECIDED)
        move.source = (uint32_t)network->states.count;
    else if (may_be_silent && !KS_PUSH(c->budget, &network->moves, move))
        return false;
    if (label == KSYNC_NONE)
        return true;
    uint32_t own = ksync__table_find(&c->numbers, &(uint64_t){label});
    uint32_t queue = network->labels.at[own].queue;
    if (transition->action == KSYNC_ACTION_SEND && ks_is_limited(&network->queues.at[queue]) &&
        (how == DECIDING_AMONG || (how == DECIDING && may_be_silent))) {
        move.target = network->processes.at[member].states.end++;
        return KS_PUSH(c->budget, &c->picked, wired) && KS_PUSH(c->budget, &network->moves, move);
    }
    move.action = transition->action;
    move.label = own;
    move.queue = queue;
    return KS_PUSH(c->budget, &network->moves, move);
}

static bool add_process(compiler *c, uint32_t member) {
    ks_network *network = c->network;
    uint32_t index = ks_group_member(c->blueprint->partition, c->blueprint->group, member);
    const ks_process *process = &c->wiring->system->processes.at[index];
    uint32_t base = (uint32_t)network->states.count;
    bool ok =
        KS_PUSH(c->budget, &network->processes,
                (ks_net_process){{base, base + ks_state_count(process)}, base + process->initial});
    for (uint32_t s = 0; ok && s < ks_state_count(process); s++) {
        uint32_t first = (uint32_t)network->moves.count;
        ks_span moves = ks_wired_moves(c->wiring, index, s);
        stance how =
            !network->has_capacities || c->blueprint->target_count || !ksync__decides(process, s)
                ? SELECTING
            : ks_span_size(moves) > 1 ? DECIDING_AMONG
                                      : DECIDING;
        KS_EACH (i, moves)
            ok = ok && add_move(c, member, i, how) && ks_tick(c->budget, i);
        ok = ok && KS_PUSH(c->budget, &network->states,
                           (ks_net_state){
                               {first, (uint32_t)network->moves.count},
                               member,
                               s,
                               .rests = moves.first < moves.end && ks_rests(process, s) &&
                                        (network->has_capacities || ksync__is_waiting(process, s)),
                               .awaits = ks_awaits(process, s),
                               .is_error = c->blueprint->errors < KS_TRAIT_COUNT &&
                                           ks_set_has(&process->having[c->blueprint->errors], s)});
    }
    for (size_t i = 0; ok && i < c->picked.count; i++) {
        uint32_t move = (uint32_t)network->moves.count;
        uint32_t source = ks_wired_transition(c->wiring, c->picked.at[i])->source;
        ok = add_move(c, member, c->picked.at[i], HAVING_DECIDED) &&
             KS_PUSH(c->budget, &network->states,
                     (ks_net_state){{move, move + 1},
                                    member,
                                    source,
                                    .awaits = ks_awaits(process, source),
                                    .is_pick = true});
    }
    c->picked.count = 0;
    return ok;
}

static bool add_target(compiler *c, const ks_resolved_target *target) {
    ks_network *network = c->network;
    uint32_t first = (uint32_t)network->demands.count;
    for (uint32_t member = 0; member < network->processes.count; member++) {
        uint32_t index = ks_group_member(c->blueprint->partition, c->blueprint->group, member);
        if (!ks_names_process(target, index))
            continue;
        size_t flags = network->allowed.count;
        size_t size = ks_span_size(network->processes.at[member].states);
        if (!KS_PUSH(c->budget, &network->demands, (ks_demand){member, flags}) ||
            !KS_RESERVE(c->budget, &network->allowed, flags + size))
            return false;
        memset(network->allowed.at + flags, 0, size);
        network->allowed.count += size;
        network->processes.at[member].is_named = true;
        KS_EACH (i, ks_arcs_of(&target->allowed, index))
            network->allowed.at[flags + target->allowed.to.at[i]] = true;
    }
    return KS_PUSH(c->budget, &network->targets,
                   (ks_span){first, (uint32_t)network->demands.count});
}

static ks_network *compile_unmerged(ks_budget *budget, const ks_blueprint *blueprint) {
    compiler c = {budget, blueprint, blueprint->wiring,
                  ks_group_size(blueprint->partition, blueprint->group), .numbers.width = 1};
    c.network = ksync__allocate_zeroed(budget, sizeof *c.network);
    bool ok =
        c.network && KS_RESERVE(budget, &c.network->moves, 1) && list_labels(&c) && add_queues(&c);
    for (uint32_t member = 0; ok && member < c.member_count; member++)
        ok = add_process(&c, member);
    for (uint32_t i = 0; ok && i < blueprint->target_count; i++)
        ok = add_target(&c, &blueprint->targets[i]);
    KS_FREE(&c.labels);
    KS_FREE(&c.picked);
    ksync__table_release(&c.numbers);
    ok = ok &&
         (c.network->moves.count < KS_MOST_MOVES || ks_give_up(budget, KSYNC_ERROR_MEMORY_LIMIT));
    if (ok && ksync__index_moves(budget, c.network))
        return c.network;
    ksync__network_free(c.network);
    return NULL;
}

static bool find_channels(ks_budget *budget, const ks_wiring *wiring, ks_network *network) {
    if (!KS_FILL(budget, &network->queue_of_channel, wiring->system->channel_count, KS_NONE_BYTE))
        return false;
    for (const ks_net_label *label = network->labels.at; label < KS_END(&network->labels); label++)
        if (ks_span_size(label->senders))
            network->queue_of_channel.at[wiring->labels.at[label->wired].channel] = label->queue;
    return true;
}

ks_network *ksync__compile_network(ks_budget *budget, const ks_blueprint *blueprint) {
    ks_network *network = compile_unmerged(budget, blueprint);
    if (network && (!blueprint->merges || ksync__merge(budget, blueprint, &network)) &&
        ksync__find_uses(budget, network) &&
        (!ks_has_conditions(blueprint->targets, blueprint->target_count) ||
         find_channels(budget, blueprint->wiring, network)))
        return network;
    ksync__network_free(network);
    return NULL;
}

uint32_t ksync__move_for_step(const ks_network *network, const ks_wiring *wiring,
                              const ks_partition *partition, ks_step step) {
    ks_wired_move wired = wiring->moves.at[step.move];
    const ks_transition *transition = ks_wired_transition(wiring, step.move);
    uint32_t base = network->processes.at[partition->place.at[wired.process]].states.first;
    ksync_action action = step.kind == KS_STEP_LOSS ? KSYNC_ACTION_SILENT : transition->action;
    for (uint32_t i = network->states.at[base + transition->source].moves.first;; i++) {
        const ks_net_move *move = &network->moves.at[i];
        const ks_net_state *target = &network->states.at[move->target];
        if (target->is_pick ? move->wired == step.move && step.kind != KS_STEP_LOSS
                            : move->action == action && move->target == base + transition->target &&
                                  (action == KSYNC_ACTION_SILENT ||
                                   network->labels.at[move->label].wired == wired.label))
            return target->is_pick && step.kind == KS_STEP_MOVE ? target->moves.first : i;
    }
}
