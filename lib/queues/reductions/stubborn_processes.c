#include "queues/reductions/stubborn_processes.h"

#include "queues/reductions/collecting.h"

bool ksync__chooser_start(ks_budget *budget, const ks_network *network, ks_chooser *chooser) {
    size_t count = network->processes.count;
    return KS_FILL(budget, &chooser->candidates, count, 0) &&
           KS_RESERVE(budget, &chooser->members, count) &&
           KS_RESERVE(budget, &chooser->best, count) &&
           KS_RESERVE(budget, &chooser->needs, network->demands.count);
}

void ksync__chooser_release(ks_budget *budget, ks_chooser *chooser) {
    KS_RELEASE(budget, &chooser->candidates);
    KS_RELEASE(budget, &chooser->needs);
    KS_RELEASE(budget, &chooser->members);
    KS_RELEASE(budget, &chooser->best);
    KS_RELEASE(budget, &chooser->moves);
}

static void size_up(const ks_configuration *c, ks_chooser *chooser) {
    const ks_network *network = c->network;
    for (uint32_t p = 0; p < c->states.count; p++) {
        ks_candidate candidate = {0, c->choices.at[p], KSYNC_NONE,
                                  c->states.at[p] != network->processes.at[p].initial};
        if (chooser->collectors->all.count &&
            (candidate.collector = ksync__takes_all(c, chooser->collectors, p)))
            candidate.choices = candidate.choices > 0;
        ks_span moves = ks_state_of(c, p)->moves;
        for (;
             moves.first < moves.end && network->moves.at[moves.first].action == KSYNC_ACTION_SEND;
             moves.first++) {
            const ks_contents *contents = &c->contents.at[network->moves.at[moves.first].queue];
            if (!contents->closed && contents->length >= candidate.longest)
                candidate.longest = contents->length + 1;
        }
        chooser->candidates.at[p] = candidate;
    }
    for (size_t i = 0; i < c->in_use.count; i++) {
        uint32_t owner = network->queues.at[c->in_use.at[i]].owner;
        if (owner < c->states.count)
            chooser->candidates.at[owner].is_restless = true;
    }
}

static void guard_target(const ks_configuration *c, ks_chooser *chooser, ks_span demands) {
    const ks_demand *all = c->network->demands.at;
    uint32_t unmet = demands.first;
    while (unmet < demands.end &&
           ks_meets(c->network, all[unmet], c->states.at[all[unmet].process]))
        unmet++;
    for (uint32_t i = demands.first; unmet < demands.end && i < demands.end; i++) {
        ks_candidate *candidate = &chooser->candidates.at[all[i].process];
        if (!candidate->choices || !ks_meets(c->network, all[i], c->states.at[all[i].process]))
            continue;
        chooser->needs.at[chooser->needs.count] =
            (ks_arc){all[unmet].process, candidate->first_need};
        candidate->first_need = (uint32_t)chooser->needs.count++;
    }
}

static void include(ks_chooser *chooser, uint32_t process) {
    if (!chooser->candidates.at[process].is_member)
        chooser->members.at[chooser->members.count++] = process;
    chooser->candidates.at[process].is_member = true;
}

static ks_span rivals_of_send(const ks_configuration *c, ks_chooser *chooser, uint32_t index) {
    const ks_net_queue *queue = &c->network->queues.at[index];
    if (ks_span_size(queue->writers) < 2 || c->contents.at[index].closed)
        return (ks_span){0};
    const ks_collector *collector =
        queue->owner < c->states.count ? chooser->candidates.at[queue->owner].collector : NULL;
    uint32_t reduction = queue->has_one_message ? chooser->reductions & KS_REDUCE_EQUAL_SENDS : 0;
    if (!reduction && collector && ks_set_has(&collector->queues, index))
        reduction = KS_REDUCE_COLLECTING;
    chooser->fired |= reduction;
    return reduction ? (ks_span){0} : queue->writers;
}

static void include_rivals(const ks_configuration *c, ks_chooser *chooser, uint32_t process) {
    const ks_network *network = c->network;
    const ks_candidate *candidate = &chooser->candidates.at[process];
    for (uint32_t i = candidate->first_need; i != KSYNC_NONE; i = chooser->needs.at[i].to)
        include(chooser, chooser->needs.at[i].from);
    if (candidate->collector && candidate->choices)
        return;
    KS_EACH (index, ks_state_of(c, process)->moves) {
        const ks_net_move *move = &network->moves.at[index];
        ks_span rivals = move->action == KSYNC_ACTION_SEND ? rivals_of_send(c, chooser, move->queue)
                         : move->action == KSYNC_ACTION_RECEIVE ? ks_deciders_of(c, move)
                                                                : (ks_span){0};
        KS_EACH (use, rivals)
            if (ks_can_still(network, c->states.at, &network->uses.at[use]))
                include(chooser, network->uses.at[use].process);
        chooser->work += 1 + ks_span_size(rivals);
    }
}

/*
 * Short queues first, which keeps many graphs finite, then few moves. A tie goes to a restless
 * process, so that what was begun is finished, and the search comes back to nodes that it knows.
 */
static uint64_t cost_of(uint32_t longest, uint32_t choices, bool is_restless) {
    return ks_pair(longest, 2 * choices + !is_restless);
}

/* A set that takes in a seed that was tried holds all of that seed's set, so it is no better. */
static uint64_t grow(const ks_configuration *c, ks_chooser *chooser, uint32_t seed, uint64_t best) {
    ks_candidate *candidates = chooser->candidates.at;
    uint32_t longest = 0;
    uint32_t choices = 0;
    uint64_t cost = 0;
    chooser->members.count = 0;
    include(chooser, seed);
    for (size_t i = 0; i < chooser->members.count; i++) {
        const ks_candidate *member = &candidates[chooser->members.at[i]];
        longest = member->longest > longest ? member->longest : longest;
        choices += member->choices;
        cost = member->was_tried ? UINT64_MAX
                                 : cost_of(longest, choices, candidates[seed].is_restless);
        if (cost >= best)
            break;
        include_rivals(c, chooser, chooser->members.at[i]);
    }
    for (size_t i = 0; i < chooser->members.count; i++)
        candidates[chooser->members.at[i]].is_member = false;
    candidates[seed].was_tried = true;
    return cost;
}

static void choose_members(const ks_configuration *c, const uint8_t *excused, ks_chooser *chooser) {
    uint64_t best = UINT64_MAX;
    size_up(c, chooser);
    chooser->needs.count = chooser->best.count = 0;
    for (size_t i = 0; i < c->network->targets.count; i++)
        guard_target(c, chooser, c->network->targets.at[i]);
    for (uint32_t p = 0; p < c->states.count; p++) {
        const ks_candidate *seed = &chooser->candidates.at[p];
        if (!seed->choices || (excused && excused[p]) ||
            cost_of(seed->longest, seed->choices, seed->is_restless) >= best)
            continue;
        uint64_t cost = grow(c, chooser, p, best);
        if (cost < best) {
            best = cost;
            ks_swap_indices(&chooser->members, &chooser->best);
        }
    }
}

bool ksync__choose_moves(ks_budget *budget, const ks_configuration *c, const uint8_t *excused,
                         ks_chooser *chooser) {
    bool reduces = chooser->reductions & KS_REDUCE_STUBBORN_PROCESSES;
    if (reduces)
        choose_members(c, excused, chooser);
    size_t count = reduces ? chooser->best.count : c->states.count;
    chooser->moves.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t process = reduces ? chooser->best.at[i] : i;
        uint32_t left = reduces ? chooser->candidates.at[process].choices : c->choices.at[process];
        chooser->fired |= left < c->choices.at[process] ? KS_REDUCE_COLLECTING : 0;
        for (uint32_t move = ks_state_of(c, process)->moves.first; left; move++) {
            if (!ks_is_enabled(c, &c->network->moves.at[move]))
                continue;
            left--;
            if (!KS_PUSH(budget, &chooser->moves, move))
                return false;
        }
    }
    chooser->fired |= count < c->states.count && count ? KS_REDUCE_STUBBORN_PROCESSES : 0;
    return true;
}
