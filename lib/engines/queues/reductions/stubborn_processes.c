#include "engines/queues/reductions/stubborn_processes.h"

#include "engines/queues/reductions/buffering.h"

bool ksync__chooser_start(ks_budget *budget, const ks_network *network, ks_chooser *chooser) {
    size_t count = network->processes.count;
    return KS_FILL(budget, &chooser->candidates, count, 0) &&
           ks_worklist_start(budget, &chooser->members, count) &&
           ks_worklist_start(budget, &chooser->best, count) &&
           KS_RESERVE(budget, &chooser->needs, network->demands.count);
}

/* Lengths are below this, so sets without a doubtful send come first. */
enum {
    DOUBTFUL = 1 << 30
};

/* A collector that takes all stays ready for a handover, whatever else it takes first. */
static bool is_sure_of_handover(const ks_configuration *c, ks_chooser *chooser,
                                const ks_net_move *send) {
    const ks_net_queue *queue = &c->network->queues.at[send->queue];
    const ks_collector *collector =
        queue->owner < c->states.count ? chooser->candidates.at[queue->owner].collector : NULL;
    bool is_sure = collector && ks_set_has(&collector->queues, send->queue) &&
                   (ksync__ways_to_send(c, send) & KS_HANDS_OVER);
    chooser->fired |= is_sure ? KS_REDUCE_COLLECTING : 0;
    return is_sure;
}

/* Gives the reduction by which a send on a full queue is not buffered, or 0. */
static uint32_t spares_buffer(const ks_configuration *c, ks_chooser *chooser,
                              const ks_net_move *send) {
    uint32_t reduction = 0;
    if (c->network->queues.at[send->queue].greatest != KSYNC_UNBOUNDED)
        return 0;
    if ((chooser->reductions & KS_REDUCE_EAGER_HANDOVER) &&
        (ksync__is_next_receive(c, send) || is_sure_of_handover(c, chooser, send)))
        reduction = KS_REDUCE_EAGER_HANDOVER;
    else if ((chooser->reductions & KS_REDUCE_LAZY_BUFFERING) && ksync__is_needless_yet(c, send))
        reduction = KS_REDUCE_LAZY_BUFFERING;
    chooser->fired |= reduction;
    return reduction;
}

bool ksync__must_buffer(const ks_configuration *c, ks_chooser *chooser, const ks_net_move *send) {
    return c->contents.at[send->queue].length < c->network->queues.at[send->queue].greatest &&
           !spares_buffer(c, chooser, send);
}

static uint32_t length_after(const ks_configuration *c, ks_chooser *chooser,
                             const ks_net_move *send) {
    const ks_contents *contents = &c->contents.at[send->queue];
    if (!ks_is_full(c, send->queue))
        return contents->closed ? 0 : contents->length + 1;
    return ksync__must_buffer(c, chooser, send) ? DOUBTFUL + contents->length : 0;
}

static void size_up(const ks_configuration *c, ks_chooser *chooser) {
    const ks_network *network = c->network;
    for (uint32_t p = 0; p < c->states.count; p++) {
        ks_candidate candidate = {0, c->choices.at[p], KSYNC_NONE,
                                  c->states.at[p] != network->processes.at[p].initial};
        if (chooser->collectors->all.count &&
            (candidate.collector = ksync__takes_all(c, chooser->collectors, p)))
            candidate.choices = candidate.choices > 0;
        chooser->candidates.at[p] = candidate;
    }
    for (uint32_t p = 0; p < c->states.count; p++) {
        uint32_t *longest = &chooser->candidates.at[p].longest;
        ks_span moves = ks_state_of(c, p)->moves;
        for (;
             moves.first < moves.end && network->moves.at[moves.first].action == KSYNC_ACTION_SEND;
             moves.first++) {
            uint32_t length = length_after(c, chooser, &network->moves.at[moves.first]);
            *longest = length > *longest ? length : *longest;
        }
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
        if (!(candidate->choices || c->network->has_capacities) ||
            !ks_meets(c->network, all[i], c->states.at[all[i].process]))
            continue;
        chooser->needs.at[chooser->needs.count] =
            (ks_arc){all[unmet].process, candidate->first_need};
        candidate->first_need = (uint32_t)chooser->needs.count++;
    }
}

static ks_span rivals_of_send(const ks_configuration *c, ks_chooser *chooser, uint32_t index) {
    const ks_net_queue *queue = &c->network->queues.at[index];
    if (ks_span_size(queue->writers) < 2 || c->contents.at[index].closed)
        return (ks_span){0};
    if (ks_is_limited(queue))
        return queue->writers;
    const ks_collector *collector =
        queue->owner < c->states.count ? chooser->candidates.at[queue->owner].collector : NULL;
    uint32_t reduction = queue->has_one_message ? chooser->reductions & KS_REDUCE_POOLING : 0;
    if (!reduction && collector && ks_set_has(&collector->queues, index))
        reduction = KS_REDUCE_COLLECTING;
    chooser->fired |= reduction;
    return reduction ? (ks_span){0} : queue->writers;
}

static void include_users(const ks_configuration *c, ks_chooser *chooser, ks_span uses) {
    KS_EACH (use, uses)
        if (ks_can_still(c->network, c->states.at, &c->network->uses.at[use]))
            ks_worklist_add(&chooser->members, c->network->uses.at[use].process);
    chooser->work += 1 + ks_span_size(uses);
}

static void include_for_room(const ks_configuration *c, ks_chooser *chooser,
                             const ks_net_move *send) {
    if (!is_sure_of_handover(c, chooser, send))
        include_users(c, chooser, ks_deciders_of(c, send));
    if (spares_buffer(c, chooser, send) == KS_REDUCE_LAZY_BUFFERING)
        KS_EACH (next, c->network->states.at[send->target].moves)
            include_users(c, chooser, ks_deciders_of(c, &c->network->moves.at[next]));
}

/* Only an empty queue has different deciders for each label, and those are among its writers. */
static void include_for_receives(const ks_configuration *c, ks_chooser *chooser, uint32_t first) {
    const ks_network *network = c->network;
    const ks_net_move *move = &network->moves.at[first];
    ks_span writers = network->queues.at[move->queue].writers;
    include_users(c, chooser, ks_deciders_of(c, move));
    for (uint32_t i = first + 1; i < move->past && ks_is_empty(&c->contents.at[move->queue]); i++) {
        uint32_t writer = ks_sole_user(network, writers);
        if (writer < KS_SEVERAL && chooser->members.has.at[writer])
            break;
        include_users(c, chooser, ks_deciders_of(c, &network->moves.at[i]));
    }
    if (move->queue == chooser->measured &&
        ks_span_size(ks_allowed_from(network, c->heads.at, first)))
        include_users(c, chooser, writers);
}

static void include_rivals(const ks_configuration *c, ks_chooser *chooser, uint32_t process) {
    const ks_network *network = c->network;
    const ks_candidate *candidate = &chooser->candidates.at[process];
    for (uint32_t i = candidate->first_need; i != KSYNC_NONE; i = chooser->needs.at[i].to)
        ks_worklist_add(&chooser->members, chooser->needs.at[i].from);
    if (candidate->collector && candidate->choices)
        return;
    KS_EACH_STRETCH (first, network, c->states.at[process]) {
        const ks_net_move *move = &network->moves.at[first];
        if (move->action == KSYNC_ACTION_RECEIVE)
            include_for_receives(c, chooser, first);
        if (move->action != KSYNC_ACTION_SEND)
            continue;
        include_users(c, chooser, rivals_of_send(c, chooser, move->queue));
        for (uint32_t i = first; ks_is_full(c, move->queue) && i < move->past; i++)
            include_for_room(c, chooser, &network->moves.at[i]);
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
    ks_worklist_clear(&chooser->members);
    ks_worklist_add(&chooser->members, seed);
    for (size_t i = 0; i < chooser->members.items.count; i++) {
        const ks_candidate *member = &candidates[chooser->members.items.at[i]];
        longest = member->longest > longest ? member->longest : longest;
        choices += member->choices;
        cost = member->was_tried ? UINT64_MAX
                                 : cost_of(longest, choices, candidates[seed].is_restless);
        if (cost >= best)
            break;
        include_rivals(c, chooser, chooser->members.items.at[i]);
    }
    candidates[seed].was_tried = true;
    return cost;
}

static void choose_members(const ks_configuration *c, const uint8_t *excused, ks_chooser *chooser) {
    uint64_t best = UINT64_MAX;
    size_up(c, chooser);
    chooser->needs.count = 0;
    ks_worklist_clear(&chooser->best);
    for (size_t i = 0; i < c->network->targets.count; i++)
        guard_target(c, chooser, c->network->targets.at[i]);
    for (uint32_t p = 0; p < c->states.count; p++) {
        const ks_candidate *seed = &chooser->candidates.at[p];
        if ((excused ? excused[p] || !seed->choices : !ks_has_sure_move(c, p)) ||
            cost_of(seed->longest, seed->choices, seed->is_restless) >= best)
            continue;
        uint64_t cost = grow(c, chooser, p, best);
        if (cost < best) {
            best = cost;
            ks_swap_worklists(&chooser->members, &chooser->best);
        }
    }
}

static bool list_enabled(ks_budget *budget, const ks_configuration *c, ks_span allowed,
                         uint32_t *left, ks_indices *moves) {
    for (uint32_t move = allowed.first; *left && move < allowed.end; move++) {
        if (!ks_is_enabled(c, &c->network->moves.at[move]))
            continue;
        --*left;
        if (!KS_PUSH(budget, moves, move))
            return false;
    }
    return true;
}

bool ksync__choose_moves(ks_budget *budget, const ks_configuration *c, const uint8_t *excused,
                         ks_chooser *chooser) {
    bool reduces = chooser->reductions & KS_REDUCE_STUBBORN_PROCESSES;
    if (reduces)
        choose_members(c, excused, chooser);
    reduces &= chooser->best.items.count > 0;
    size_t count = reduces ? chooser->best.items.count : c->states.count;
    chooser->moves.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t process = reduces ? chooser->best.items.at[i] : i;
        uint32_t left = reduces ? chooser->candidates.at[process].choices : c->choices.at[process];
        chooser->fired |= left < c->choices.at[process] ? KS_REDUCE_COLLECTING : 0;
        for (uint32_t first = ks_state_of(c, process)->moves.first; left;
             first = c->network->moves.at[first].past)
            if (!list_enabled(budget, c, ks_allowed_from(c->network, c->heads.at, first), &left,
                              &chooser->moves))
                return false;
    }
    chooser->work += chooser->moves.count;
    chooser->fired |= count < c->states.count && count ? KS_REDUCE_STUBBORN_PROCESSES : 0;
    return true;
}
