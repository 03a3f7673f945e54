/*
 * The inner search, which reads a prime one message at a time and stores no queue. Each process is
 * split at a guessed state `mid` into a sending half and a receiving half. A pivot uses both, and
 * the lowest pivot is the root. A half moves only when one that waits for it is on the stack:
 *
 *     top     S r    r must send to q first,
 *             R q    since q must receive from r before it can receive from p,
 *     bottom  S p    whose next message is for q.
 *
 * So every message reaches the root's last send in the conflict graph. For the converse, each half
 * remembers which pivots' first receives lead to its latest message. The exchange is prime when the
 * root's does so for every pivot's sending half.
 */
#include "search/primes.h"

#include "search/goal.h"
#include "search/halt.h"
#include "search/measure.h"
#include "search/pivots.h"

typedef struct {
    ks_worker *worker;
    const ks_group *group;
    ks_mask possible_pivots;
    bool measuring;
    uint32_t index; /* of the round being expanded */
    ks_round round;
} inner_search;

static ks_mask root_of(const ks_round *round) {
    return ks_bit(ks_lowest(round->pivots));
}

static const ks_state *sending_state(const inner_search *s, const ks_round *round,
                                     uint32_t process) {
    return ks_state_at(s->group, process, round->config.state[process]);
}
static const ks_state *receiving_state(const inner_search *s, const ks_round *round,
                                       uint32_t process) {
    return ks_state_at(s->group, process, round->halves[process].receiving);
}

/* A pivot that the root reaches is as good as the root, which merges many rounds. */
static void collapse_reached(const inner_search *s, ks_round *round) {
    ks_mask root = root_of(round);
    for (ks_mask reached = root, known = 0; reached != known;) {
        known = reached;
        for (uint32_t p = 0; p < s->group->size; p++) {
            ks_half_pair *halves = &round->halves[p];
            if (halves->receiver_after & reached)
                halves->receiver_after = root;
            if (!(halves->sender_after & reached))
                continue;
            halves->sender_after = root;
            reached |= ks_bit(p);
        }
    }
}

/* False if a message that the stack or the root still waits for can no longer come. */
static bool is_viable(const inner_search *s, const ks_round *round) {
    for (uint32_t i = 1; i < round->depth; i++) {
        uint32_t sender = round->stack[i - i % 2];
        uint32_t receiver = round->stack[i - 1 + i % 2];
        if (!ks_can_match(&round->config, sender, receiver) ||
            !ks_has(sending_state(s, round, sender)->sends_in_run, receiver) ||
            !ks_has(receiving_state(s, round, receiver)->receives_in_run, sender))
            return false;
    }
    uint32_t root = ks_lowest(round->pivots);
    return round->halves[root].receiver_after ||
           (ks_live_senders(&s->worker->live, root) & ~round->stopped &
            ~round->config.rows[root].senders);
}

/* Only a mailbox with an unmatched message can have lost some of its supply. */
static bool starves(const inner_search *s, const ks_round *round) {
    const ks_supply *supply = &s->worker->search->supply;
    if (!(supply->hungry & round->config.open))
        return false;
    uint16_t sending[KS_MAX_GROUP];
    uint16_t receiving[KS_MAX_GROUP];
    for (uint32_t p = 0; p < s->group->size; p++) {
        receiving[p] =
            ks_has(round->listening, p) ? round->halves[p].receiving : round->config.state[p];
        sending[p] = ks_has(round->stopped, p) ? receiving[p] : round->config.state[p];
    }
    bool starved =
        ksync__starves(supply, s->group, &round->config, sending, receiving, round->config.open);
    if (starved)
        s->worker->fired |= KS_REDUCE_SUPPLY;
    return starved;
}

static void go_to(inner_search *s, ks_round *next, uint32_t step) {
    ks_worker *worker = s->worker;
    ks_rounds *rounds = &worker->rounds;
    if (!ks_working(worker) || !ks_may_still_halt(worker->search->goal, &next->config) ||
        !is_viable(s, next) || starves(s, next))
        return;
    uint32_t index = ksync__rounds_add(worker, next);
    if (index == KSYNC_NONE)
        return;
    if (s->measuring)
        (void)(ks_add_arc(worker->budget, &rounds->arcs, s->index, index) &&
               KS_PUSH(worker->budget, &rounds->arc_steps, step));
    if (index < rounds->origins.count)
        return;
    ks_round_origin origin = {s->index, step,
                              rounds->origins.at[s->index].weight + ks_step_is_message(step), 0};
    (void)(KS_PUSH(worker->budget, &rounds->origins, origin) &&
           KS_PUSH(worker->budget, &rounds->pending, index));
}

static bool can_stop_in_time(const inner_search *s, const ks_round *round, uint32_t process,
                             uint32_t state) {
    if (ks_has(round->listening, process))
        return ksync__can_reach_mid(s->worker, process, state, round->halves[process].mid);
    return !ks_has(round->pivots, process) ||
           ks_state_at(s->group, process, state)->receives_after_sends;
}

static bool make_run(const inner_search *s, ks_round *next, uint32_t process, ks_ready run) {
    if (run.run)
        next->recrossing |= ks_bit(process) & s->worker->node.received;
    return ksync__make_run(s->worker, &next->config, process, run);
}

static ks_span first_runs(const inner_search *s, uint32_t process) {
    return ksync__ready_runs(s->worker, process, ks_may_choose_head(s->worker));
}

/* A sending half that has not sent yet first chooses its run of unmatched sends. */
static void push_sender(inner_search *s, const ks_round *round, uint32_t process) {
    ks_round next;
    if (round->halves[process].sender_after) {
        ksync__round_copy(&next, round, s->group->size);
        next.stack[next.depth++] = (uint8_t)process;
        go_to(s, &next, KS_STEP_NOTHING);
        return;
    }
    ks_span span = first_runs(s, process);
    for (uint32_t i = span.end; i > span.first && ks_working(s->worker); i--) {
        ks_ready run = ksync__ready_at(s->worker, i - 1);
        if (!(ks_state_at(s->group, process, run.state)->sends_now & ~run.mailboxes) ||
            !can_stop_in_time(s, round, process, run.state))
            continue;
        ksync__round_copy(&next, round, s->group->size);
        next.stack[next.depth++] = (uint8_t)process;
        if (make_run(s, &next, process, run))
            go_to(s, &next, ks_make_step(KS_STEP_RUN, run.run));
    }
}

static void stop_sender(ks_round *round, uint32_t process) {
    if (!ks_has(round->listening, process))
        round->halves[process].receiving = round->config.state[process];
    round->listening |= ks_bit(process);
    round->stopped |= ks_bit(process);
    round->config.state[process] = round->halves[process].mid = 0;
}

static void start_as_plain_receiver(inner_search *s, const ks_round *pushed, uint32_t process) {
    ks_span span = first_runs(s, process);
    for (uint32_t i = span.first; i < span.end && ks_working(s->worker); i++) {
        ks_ready run = ksync__ready_at(s->worker, i);
        if (!ks_state_at(s->group, process, run.state)->receives_now)
            continue;
        ks_round next;
        ksync__round_copy(&next, pushed, s->group->size);
        if (!make_run(s, &next, process, run))
            continue;
        stop_sender(&next, process);
        go_to(s, &next, ks_make_step(KS_STEP_RUN, run.run));
    }
}

static void start_as_pivot(inner_search *s, ks_round *pushed, uint32_t process) {
    pushed->pivots |= ks_bit(process);
    pushed->listening |= ks_bit(process);
    ks_span span = ksync__mids_of(s->worker, process, pushed->config.state[process]);
    for (uint32_t i = span.first; i < span.end && ks_working(s->worker); i++) {
        pushed->halves[process].mid = pushed->halves[process].receiving =
            (uint16_t)s->worker->rounds.mids.at[i];
        go_to(s, pushed, KS_STEP_NOTHING);
    }
}

static void push_receiver(inner_search *s, uint32_t process, bool sender_is_waiting) {
    ks_round next;
    ksync__round_copy(&next, &s->round, s->group->size);
    next.stack[next.depth++] = (uint8_t)process;
    if (ks_has(next.listening, process)) {
        go_to(s, &next, KS_STEP_NOTHING);
        return;
    }
    if (!sender_is_waiting && !next.halves[process].sender_after)
        start_as_plain_receiver(s, &next, process);
    if (ks_has(s->possible_pivots, process) && process >= ks_lowest(next.pivots))
        start_as_pivot(s, &next, process);
}

/* The two halves on top of the stack exchange a message, and the upper one leaves. */
static void exchange(inner_search *s, uint32_t sender, uint32_t receiver) {
    const ks_round *round = &s->round;
    ks_mask after = round->halves[sender].sender_after | round->halves[receiver].receiver_after;
    if (!round->halves[receiver].receiver_after)
        after |= round->pivots & ks_bit(receiver);
    if (!after)
        return;
    for (ks_moves sends = ks_sends_of(s->group, sender, round->config.state[sender]);
         sends.at < sends.end; sends.at++) {
        if (sends.at->peer != receiver || !can_stop_in_time(s, round, sender, sends.at->target))
            continue;
        for (ks_moves receives = ks_receives_of(s->group, receiver,
                                                round->halves[receiver].receiving, sends.at->label);
             receives.at < receives.end; receives.at++) {
            ks_round next;
            ksync__round_copy(&next, round, s->group->size);
            if (!ks_working(s->worker) || !ksync__send_matched(&next.config, sender, receiver))
                return;
            next.config.state[sender] = sends.at->target;
            next.halves[receiver].receiving = receives.at->target;
            next.halves[sender].sender_after = next.halves[receiver].receiver_after = after;
            next.depth--;
            collapse_reached(s, &next);
            go_to(s, &next, ks_make_step(KS_STEP_MATCHED, sends.at->label));
        }
    }
}

/* R8: the receiver can do nothing but wait for this sender, so it might as well take the
 * message. */
static bool is_awaited(inner_search *s, uint32_t sender, ks_move send) {
    const ks_round *round = &s->round;
    const ks_goal *goal = s->worker->search->goal;
    ks_mask constrained = goal->pinned | ks_head_owner(&round->config);
    if (!ks_reduces(s->worker, KS_REDUCE_AWAITED) ||
        !ks_has(round->listening & ~constrained, send.peer) ||
        (goal->kind == KS_GOAL_REFUSAL && !ks_has_head(&round->config)))
        return false;
    const ks_state *waiting = receiving_state(s, round, send.peer);
    if (waiting->sends_now || waiting->receives_now != ks_bit(sender) ||
        !ks_can_match(&round->config, sender, send.peer) ||
        ks_has(ksync__late_senders(&round->config), sender))
        return false;
    ks_moves receives =
        ks_receives_of(s->group, send.peer, round->halves[send.peer].receiving, send.label);
    if (receives.at < receives.end)
        s->worker->fired |= KS_REDUCE_AWAITED;
    return receives.at < receives.end;
}

static void leave_unmatched(inner_search *s, uint32_t sender) {
    const ks_round *round = &s->round;
    for (ks_moves sends = ks_sends_of(s->group, sender, round->config.state[sender]);
         sends.at < sends.end && ks_working(s->worker); sends.at++) {
        ks_move send = *sends.at;
        if (!can_stop_in_time(s, round, sender, send.target) || is_awaited(s, sender, send))
            continue;
        ks_round next;
        ksync__round_copy(&next, round, s->group->size);
        next.config.state[sender] = send.target;
        uint32_t owner_state = ks_has(round->listening, send.peer)
                                   ? round->halves[send.peer].receiving
                                   : round->config.state[send.peer];
        if (s->worker->search->uses_heads && !ks_has_head(&round->config) &&
            ks_can_match(&round->config, sender, send.peer) &&
            ksync__is_worth_a_head(s->worker, send.label, owner_state) &&
            ksync__send_head(&next.config, s->group, send.label)) {
            go_to(s, &next, ks_make_step(KS_STEP_HEAD, send.label));
            ks_config_copy(&next.config, &round->config, s->group->size);
            next.config.state[sender] = send.target;
        }
        ksync__send_unmatched(&next.config, sender, ks_bit(send.peer));
        go_to(s, &next, ks_make_step(KS_STEP_UNMATCHED, send.label));
    }
}

static void try_to_stop(inner_search *s, uint32_t sender) {
    const ks_round *round = &s->round;
    bool at_mid = ks_has(round->listening, sender)
                      ? round->halves[sender].mid == round->config.state[sender]
                      : sending_state(s, round, sender)->receives_now != 0;
    if (!at_mid)
        return;
    ks_round next;
    ksync__round_copy(&next, round, s->group->size);
    stop_sender(&next, sender);
    next.depth = 0;
    go_to(s, &next, KS_STEP_NOTHING);
}

/* The moves that tend to make the largest primes come last, so that they are followed first. */
static void move_sender(inner_search *s, ks_mask waiting_senders, ks_mask waiting_receivers) {
    const ks_round *round = &s->round;
    uint32_t sender = round->stack[round->depth - 1];
    if (round->halves[sender].sender_after) {
        if (!s->worker->search->goal->matched_only)
            leave_unmatched(s, sender);
        if (round->depth == 1)
            try_to_stop(s, sender);
    }
    KS_EACH_BIT (q, sending_state(s, round, sender)->sends_now & ~waiting_receivers) {
        if (ks_has(ks_live_senders(&s->worker->live, q), sender) &&
            ks_can_match(&round->config, sender, q))
            push_receiver(s, q, ks_has(waiting_senders, q));
    }
    if (round->depth > 1)
        exchange(s, sender, round->stack[round->depth - 2]);
}

static void move_receiver(inner_search *s, ks_mask waiting_senders) {
    const ks_round *round = &s->round;
    uint32_t receiver = round->stack[round->depth - 1];
    ks_mask partners = receiving_state(s, round, receiver)->receives_now &
                       ks_live_senders(&s->worker->live, receiver);
    KS_EACH_BIT (p, partners & ~waiting_senders & ~round->stopped) {
        if (ks_has(sending_state(s, round, p)->sends_in_run, receiver) &&
            ks_can_match(&round->config, p, receiver))
            push_sender(s, round, p);
    }
    exchange(s, round->stack[round->depth - 2], receiver);
}

static void complete(inner_search *s) {
    ks_worker *worker = s->worker;
    ks_round *round = &s->round;
    ks_mask senders = round->recrossing;
    KS_EACH_BIT (p, round->pivots) {
        if (round->halves[p].sender_after != root_of(round))
            return;
    }
    for (uint32_t p = 0; p < s->group->size; p++) {
        if (round->halves[p].sender_after)
            senders |= ks_bit(p);
        if (ks_has(round->listening, p))
            round->config.state[p] = round->halves[p].receiving;
    }
    if (ks_has_head(&worker->node) && !(worker->node.touched & (senders | round->listening)))
        return;
    if (s->measuring)
        ksync__note_prime(worker, s->index);
    if (ksync__offer(worker, &round->config, senders, round->listening))
        ksync__add_round_steps(worker, s->index, 0, &worker->harvest.steps);
}

static void choose_root(inner_search *s) {
    for (uint32_t root = s->group->size; root--;) {
        s->round.pivots = ks_bit(root);
        if (ks_has(s->possible_pivots, root))
            push_sender(s, &s->round, root);
    }
}

static void expand_round(inner_search *s) {
    ks_round *round = &s->round;
    ks_mask waiting[2] = {0};
    for (uint32_t i = 0; i < round->depth; i++)
        waiting[i % 2] |= ks_bit(round->stack[i]);
    if (round->depth % 2)
        move_sender(s, waiting[0], waiting[1]);
    else if (round->depth)
        move_receiver(s, waiting[0]);
    else if (round->pivots & ~round->stopped)
        push_sender(s, round, ks_lowest(round->pivots & ~round->stopped));
    else
        complete(s);
}

void ksync__expand_primes(ks_worker *worker) {
    ks_rounds *rounds = &worker->rounds;
    ks_mask possible_pivots = ksync__possible_pivots(worker);
    if (!possible_pivots)
        return;
    inner_search s = {.worker = worker,
                      .group = worker->group,
                      .possible_pivots = possible_pivots,
                      .measuring = ksync__is_measuring(worker)};
    ks_config_copy(&s.round.config, &worker->node, s.group->size);
    ksync__rounds_reset(worker);
    if (ksync__rounds_add(worker, &s.round) == KSYNC_NONE ||
        !KS_PUSH(worker->budget, &rounds->origins, (ks_round_origin){0}))
        return;
    choose_root(&s);
    while (rounds->pending.count && ks_working(worker)) {
        s.index = rounds->pending.at[--rounds->pending.count];
        s.measuring = s.measuring && ksync__is_measuring(worker);
        rounds->origins.at[s.index].first_arc = (uint32_t)rounds->arcs.count;
        ksync__rounds_get(worker, s.index, &s.round);
        expand_round(&s);
    }
    if (s.measuring && rounds->complete.count && ks_working(worker))
        ksync__measure_primes(worker);
}
