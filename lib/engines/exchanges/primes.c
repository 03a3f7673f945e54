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
#include "engines/exchanges/primes.h"

#include "engines/exchanges/measure.h"
#include "engines/exchanges/reductions/awaited_messages.h"
#include "engines/exchanges/successors.h"

typedef struct {
    ks_worker *worker;
    const ks_group *group;
    ks_mask possible_pivots;
    bool measuring;
    uint32_t index; /* of the prefix being expanded */
    ks_prefix prefix;
} inner_search;

static ks_mask root_of(const ks_prefix *prefix) {
    return ks_bit(ks_lowest(prefix->pivots));
}

static const ks_state *sending_state(const inner_search *s, const ks_prefix *prefix,
                                     uint32_t process) {
    return ks_state_at(s->group, process, prefix->config.state[process]);
}
static const ks_state *receiving_state(const inner_search *s, const ks_prefix *prefix,
                                       uint32_t process) {
    return ks_state_at(s->group, process, prefix->halves[process].receiving);
}

/* A pivot that the root reaches is as good as the root, which merges many prefixes. */
static void collapse_reached(const inner_search *s, ks_prefix *prefix) {
    ks_mask root = root_of(prefix);
    for (ks_mask reached = root, known = 0; reached != known;) {
        known = reached;
        for (uint32_t p = 0; p < s->group->size; p++) {
            ks_half_pair *halves = &prefix->halves[p];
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
static bool is_viable(const inner_search *s, const ks_prefix *prefix) {
    for (uint32_t i = 1; i < prefix->depth; i++) {
        uint32_t sender = prefix->stack[i - i % 2];
        uint32_t receiver = prefix->stack[i - 1 + i % 2];
        if (!ks_can_match(&prefix->config, sender, receiver) ||
            !ks_has(sending_state(s, prefix, sender)->sends_in_run, receiver) ||
            !ks_has(receiving_state(s, prefix, receiver)->receives_in_run, sender))
            return false;
    }
    uint32_t root = ks_lowest(prefix->pivots);
    return prefix->halves[root].receiver_after ||
           (ks_live_senders(&s->worker->live, root) & ~prefix->stopped &
            ~prefix->config.rows[root].senders);
}

/* Only a mailbox with an unmatched message can have lost some of its supply. */
static bool starves(const inner_search *s, const ks_prefix *prefix) {
    const ks_supply *supply = &s->worker->search->supply;
    if (!(supply->hungry & prefix->config.open))
        return false;
    uint16_t sending[KS_MAX_GROUP];
    uint16_t receiving[KS_MAX_GROUP];
    for (uint32_t p = 0; p < s->group->size; p++) {
        receiving[p] =
            ks_has(prefix->listening, p) ? prefix->halves[p].receiving : prefix->config.state[p];
        sending[p] = ks_has(prefix->stopped, p) ? receiving[p] : prefix->config.state[p];
    }
    bool starved =
        ksync__starves(supply, s->group, &prefix->config, sending, receiving, prefix->config.open);
    if (starved)
        s->worker->context.fired |= KS_REDUCE_SUPPLY;
    return starved;
}

static void go_to(inner_search *s, ks_prefix *next, uint32_t step) {
    ks_worker *worker = s->worker;
    ks_prefixes *prefixes = &worker->prefixes;
    if (!ks_working(&worker->context) || !ks_may_still_halt(worker->context.goal, &next->config) ||
        !is_viable(s, next) || starves(s, next))
        return;
    uint32_t index = ksync__prefixes_add(&worker->prefixes, next);
    if (index == KSYNC_NONE)
        return;
    if (s->measuring)
        (void)(ks_add_arc(worker->context.budget, &prefixes->arcs, s->index, index) &&
               KS_PUSH(worker->context.budget, &prefixes->arc_steps, step));
    if (index < prefixes->origins.count)
        return;
    ks_prefix_origin origin = {s->index, step,
                               prefixes->origins.at[s->index].weight + ks_step_is_message(step), 0};
    (void)(KS_PUSH(worker->context.budget, &prefixes->origins, origin) &&
           KS_PUSH(worker->context.budget, &prefixes->pending, index));
}

static bool can_stop_in_time(const inner_search *s, const ks_prefix *prefix, uint32_t process,
                             uint32_t state) {
    if (ks_has(prefix->listening, process))
        return ksync__can_reach_mid(&s->worker->prefixes, process, state,
                                    prefix->halves[process].mid);
    return !ks_has(prefix->pivots, process) ||
           ks_state_at(s->group, process, state)->receives_after_sends;
}

static ks_span first_runs(const inner_search *s, uint32_t process) {
    return ksync__ready_runs(&s->worker->runs, process,
                             ks_may_choose_head(&s->worker->context, &s->worker->node));
}

/* A sending half that has not sent yet first chooses its run of unmatched sends. */
static void push_sender(inner_search *s, const ks_prefix *prefix, uint32_t process) {
    ks_prefix next;
    if (prefix->halves[process].sender_after) {
        ksync__prefix_copy(&next, prefix, s->group->size);
        next.stack[next.depth++] = (uint8_t)process;
        go_to(s, &next, KS_STEP_NOTHING);
        return;
    }
    ks_span span = first_runs(s, process);
    for (uint32_t i = span.end; i > span.first && ks_working(&s->worker->context); i--) {
        ks_ready run = s->worker->runs.ready.at[i - 1];
        if (!(ks_state_at(s->group, process, run.state)->sends_now & ~run.mailboxes) ||
            !can_stop_in_time(s, prefix, process, run.state))
            continue;
        ksync__prefix_copy(&next, prefix, s->group->size);
        next.stack[next.depth++] = (uint8_t)process;
        if (ksync__make_run(&s->worker->runs, &next.config, process, run))
            go_to(s, &next, ks_make_step(KS_STEP_RUN, run.run));
    }
}

static void stop_sender(ks_prefix *prefix, uint32_t process) {
    if (!ks_has(prefix->listening, process))
        prefix->halves[process].receiving = prefix->config.state[process];
    prefix->listening |= ks_bit(process);
    prefix->stopped |= ks_bit(process);
    prefix->config.state[process] = prefix->halves[process].mid = 0;
}

static void start_as_plain_receiver(inner_search *s, const ks_prefix *pushed, uint32_t process) {
    ks_span span = first_runs(s, process);
    for (uint32_t i = span.first; i < span.end && ks_working(&s->worker->context); i++) {
        ks_ready run = s->worker->runs.ready.at[i];
        if (!ks_state_at(s->group, process, run.state)->receives_now)
            continue;
        ks_prefix next;
        ksync__prefix_copy(&next, pushed, s->group->size);
        if (!ksync__make_run(&s->worker->runs, &next.config, process, run))
            continue;
        stop_sender(&next, process);
        go_to(s, &next, ks_make_step(KS_STEP_RUN, run.run));
    }
}

static void start_as_pivot(inner_search *s, ks_prefix *pushed, uint32_t process) {
    pushed->pivots |= ks_bit(process);
    pushed->listening |= ks_bit(process);
    ks_span span = ksync__mids_of(&s->worker->prefixes, process, pushed->config.state[process]);
    for (uint32_t i = span.first; i < span.end && ks_working(&s->worker->context); i++) {
        pushed->halves[process].mid = pushed->halves[process].receiving =
            (uint16_t)s->worker->prefixes.mids.at[i];
        go_to(s, pushed, KS_STEP_NOTHING);
    }
}

static void push_receiver(inner_search *s, uint32_t process, bool sender_is_waiting) {
    ks_prefix next;
    ksync__prefix_copy(&next, &s->prefix, s->group->size);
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
    const ks_prefix *prefix = &s->prefix;
    ks_mask after = prefix->halves[sender].sender_after | prefix->halves[receiver].receiver_after;
    if (!prefix->halves[receiver].receiver_after)
        after |= prefix->pivots & ks_bit(receiver);
    if (!after)
        return;
    for (ks_moves sends = ks_sends_of(s->group, sender, prefix->config.state[sender]);
         sends.at < sends.end; sends.at++) {
        if (sends.at->peer != receiver || !can_stop_in_time(s, prefix, sender, sends.at->target))
            continue;
        for (ks_moves receives = ks_receives_of(
                 s->group, receiver, prefix->halves[receiver].receiving, sends.at->label);
             receives.at < receives.end; receives.at++) {
            ks_prefix next;
            ksync__prefix_copy(&next, prefix, s->group->size);
            if (!ks_working(&s->worker->context) ||
                !ksync__send_matched(&next.config, sender, receiver))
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

static bool is_awaited(inner_search *s, uint32_t sender, ks_move send) {
    return ks_has(s->prefix.listening, send.peer) &&
           ksync__is_awaited(&s->worker->context, &s->prefix.config, sender, send,
                             s->prefix.halves[send.peer].receiving);
}

static void leave_unmatched(inner_search *s, uint32_t sender) {
    const ks_prefix *prefix = &s->prefix;
    for (ks_moves sends = ks_sends_of(s->group, sender, prefix->config.state[sender]);
         sends.at < sends.end && ks_working(&s->worker->context); sends.at++) {
        ks_move send = *sends.at;
        if (!can_stop_in_time(s, prefix, sender, send.target) || is_awaited(s, sender, send))
            continue;
        ks_prefix next;
        ksync__prefix_copy(&next, prefix, s->group->size);
        next.config.state[sender] = send.target;
        uint32_t owner_state = ks_has(prefix->listening, send.peer)
                                   ? prefix->halves[send.peer].receiving
                                   : prefix->config.state[send.peer];
        if (ks_may_choose_head(&s->worker->context, &prefix->config) &&
            ks_can_match(&prefix->config, sender, send.peer) &&
            ksync__is_worth_a_head(&s->worker->heads, send.label, owner_state) &&
            ksync__send_head(&next.config, s->group, send.label)) {
            go_to(s, &next, ks_make_step(KS_STEP_HEAD, send.label));
            ks_config_copy(&next.config, &prefix->config, s->group->size);
            next.config.state[sender] = send.target;
        }
        ksync__send_unmatched(&next.config, sender, ks_bit(send.peer));
        go_to(s, &next, ks_make_step(KS_STEP_UNMATCHED, send.label));
    }
}

static void try_to_stop(inner_search *s, uint32_t sender) {
    const ks_prefix *prefix = &s->prefix;
    bool at_mid = ks_has(prefix->listening, sender)
                      ? prefix->halves[sender].mid == prefix->config.state[sender]
                      : sending_state(s, prefix, sender)->receives_now != 0;
    if (!at_mid)
        return;
    ks_prefix next;
    ksync__prefix_copy(&next, prefix, s->group->size);
    stop_sender(&next, sender);
    next.depth = 0;
    go_to(s, &next, KS_STEP_NOTHING);
}

/* The moves that tend to make the largest primes come last, so that they are followed first. */
static void move_sender(inner_search *s, ks_mask waiting_senders, ks_mask waiting_receivers) {
    const ks_prefix *prefix = &s->prefix;
    uint32_t sender = prefix->stack[prefix->depth - 1];
    if (prefix->halves[sender].sender_after) {
        if (!s->worker->context.goal->matched_only)
            leave_unmatched(s, sender);
        if (prefix->depth == 1)
            try_to_stop(s, sender);
    }
    KS_EACH_BIT (q, sending_state(s, prefix, sender)->sends_now & ~waiting_receivers) {
        if (ks_has(ks_live_senders(&s->worker->live, q), sender) &&
            ks_can_match(&prefix->config, sender, q))
            push_receiver(s, q, ks_has(waiting_senders, q));
    }
    if (prefix->depth > 1)
        exchange(s, sender, prefix->stack[prefix->depth - 2]);
}

static void move_receiver(inner_search *s, ks_mask waiting_senders) {
    const ks_prefix *prefix = &s->prefix;
    uint32_t receiver = prefix->stack[prefix->depth - 1];
    ks_mask partners = receiving_state(s, prefix, receiver)->receives_now &
                       ks_live_senders(&s->worker->live, receiver);
    KS_EACH_BIT (p, partners & ~waiting_senders & ~prefix->stopped) {
        if (ks_has(sending_state(s, prefix, p)->sends_in_run, receiver) &&
            ks_can_match(&prefix->config, p, receiver))
            push_sender(s, prefix, p);
    }
    exchange(s, prefix->stack[prefix->depth - 2], receiver);
}

static void complete(inner_search *s) {
    ks_worker *worker = s->worker;
    ks_prefix *prefix = &s->prefix;
    ks_mask senders = 0; /* without those that only made a run; the manual says why */
    KS_EACH_BIT (p, prefix->pivots) {
        if (prefix->halves[p].sender_after != root_of(prefix))
            return;
    }
    for (uint32_t p = 0; p < s->group->size; p++) {
        if (prefix->halves[p].sender_after)
            senders |= ks_bit(p);
        if (ks_has(prefix->listening, p))
            prefix->config.state[p] = prefix->halves[p].receiving;
    }
    if (ks_has_head(&worker->node) && !(worker->node.touched & (senders | prefix->listening)))
        return;
    if (s->measuring)
        ksync__note_prime(worker, s->index);
    if (ksync__offer(worker, &prefix->config, senders, prefix->listening))
        ksync__add_prefix_steps(&worker->prefixes, s->index, 0, &worker->successors.steps);
}

static void choose_root(inner_search *s) {
    for (uint32_t root = s->group->size; root--;) {
        s->prefix.pivots = ks_bit(root);
        if (ks_has(s->possible_pivots, root))
            push_sender(s, &s->prefix, root);
    }
}

static void expand_prefix(inner_search *s) {
    ks_prefix *prefix = &s->prefix;
    ks_mask waiting[2] = {0};
    for (uint32_t i = 0; i < prefix->depth; i++)
        waiting[i % 2] |= ks_bit(prefix->stack[i]);
    if (prefix->depth % 2)
        move_sender(s, waiting[0], waiting[1]);
    else if (prefix->depth)
        move_receiver(s, waiting[0]);
    else if (prefix->pivots & ~prefix->stopped)
        push_sender(s, prefix, ks_lowest(prefix->pivots & ~prefix->stopped));
    else
        complete(s);
}

/* Those that can both send and receive a matched message in the next exchange. */
static ks_mask find_possible_pivots(const ks_worker *worker) {
    const ks_group *group = worker->context.group;
    const ks_config *node = &worker->node;
    ks_mask senders = 0;
    ks_mask receivers = 0;
    for (uint32_t p = 0; p < group->size; p++) {
        KS_EACH_BIT (q, ks_state_at(group, p, node->state[p])->sends_in_run) {
            ks_mask heard = ks_live_senders(&worker->live, q) &
                            ks_state_at(group, q, node->state[q])->receives_after_sends;
            senders |= heard & ks_bit(p);
            receivers |= ks_has(heard, p) ? ks_bit(q) : 0;
        }
    }
    return ks_has_head(node) && !(node->touched & (senders | receivers)) ? 0 : senders & receivers;
}

void ksync__expand_primes(ks_worker *worker) {
    ks_prefixes *prefixes = &worker->prefixes;
    ks_mask possible_pivots = find_possible_pivots(worker);
    if (!possible_pivots)
        return;
    inner_search s = {.worker = worker,
                      .group = worker->context.group,
                      .possible_pivots = possible_pivots,
                      .measuring = ksync__is_measuring(worker)};
    ks_config_copy(&s.prefix.config, &worker->node, s.group->size);
    ksync__prefixes_reset(&worker->prefixes);
    if (ksync__prefixes_add(&worker->prefixes, &s.prefix) == KSYNC_NONE ||
        !KS_PUSH(worker->context.budget, &prefixes->origins, (ks_prefix_origin){0}))
        return;
    choose_root(&s);
    while (prefixes->pending.count && ks_working(&worker->context)) {
        if (worker->context.ticks > worker->last_tick) {
            (void)KS_PUSH(worker->context.budget, &worker->successors.unfinished,
                          (ks_partial){worker->index, 0});
            return;
        }
        s.index = prefixes->pending.at[--prefixes->pending.count];
        s.measuring = s.measuring && ksync__is_measuring(worker);
        prefixes->origins.at[s.index].first_arc = (uint32_t)prefixes->arcs.count;
        ksync__prefixes_get(&worker->prefixes, s.index, &s.prefix);
        expand_prefix(&s);
    }
    if (s.measuring && prefixes->complete.count && ks_working(&worker->context))
        ksync__measure_primes(worker);
}
