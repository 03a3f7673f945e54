/*
 * A process's front is what it can do next, once harmless sends count as silent. A set is closed
 * under two rules:
 *
 *     a sender   needs its receivers, which must only wait, and accept all that it may send;
 *     a receiver needs everyone who could get a message to it without first hearing from it.
 *
 * Take the earliest send that a member makes in some continuation. By the second rule nothing has
 * reached a member before it, so it is its sender's first event and first in its mailbox. By the
 * first rule its receiver takes it at once, or never moves again and might as well take it.
 */
#include "engines/exchanges/reductions/stubborn_sets.h"

#include "engines/exchanges/machine_facts.h"

typedef struct {
    ks_runs *runs;
    ks_peer_cache *cache;
    ks_mask harmless, late;
    ks_mask active;  /* processes with a send in their front */
    ks_mask roaming; /* processes with a harmless send now */
    ks_mask examined, blocked;
    ks_mask targets[KS_MAX_GROUP], sources[KS_MAX_GROUP], needs[KS_MAX_GROUP];
} analysis;

static const ks_state *current_state(const analysis *a, uint32_t process) {
    return ks_state_at(a->runs->context->group, process, a->runs->node->state[process]);
}

/* Writing to a shut mailbox delays the sender only if that mailbox's cut is after a live one. */
static ks_mask find_harmless(const ks_runs *runs) {
    const ks_config *node = runs->node;
    ks_mask harmless = runs->context->eager ? 0 : node->shut & ~runs->context->goal->drained;
    KS_EACH_BIT (r, node->open)
        harmless &= ~ks_later_cuts(node, r);
    return harmless;
}

static void find_front(analysis *a, uint32_t process) {
    ks_mask targets = current_state(a, process)->sends_now;
    ks_mask sources = current_state(a, process)->receives_now;
    if (targets & a->harmless) {
        a->roaming |= ks_bit(process);
        ks_span span = ksync__ready_runs(a->runs, process, false);
        for (uint32_t i = span.first; i < span.end; i++) {
            ks_ready run = a->runs->ready.at[i];
            if (run.mailboxes & ~a->harmless)
                continue;
            targets |= ks_state_at(a->runs->context->group, process, run.state)->sends_now;
            sources |= ks_state_at(a->runs->context->group, process, run.state)->receives_now;
        }
    }
    a->targets[process] = targets & ~a->harmless;
    a->sources[process] = sources;
    if (a->targets[process])
        a->active |= ks_bit(process);
}

/* Whether the goal may need this process to stay out of any further matched message. */
static bool is_settled(const analysis *a, uint32_t process, bool as_receiver) {
    const ks_goal *goal = a->runs->context->goal;
    if (!ks_has(goal->pinned, process))
        return ks_has(ks_head_owner(a->runs->node), process);
    const ks_bytes *tables = as_receiver && goal->kind == KS_GOAL_HALT ? goal->end : goal->finish;
    return tables[process].at[a->runs->node->state[process]] &
           (ks_has(a->roaming, process) ? KS_FINISH_ALONE : KS_FINISH_HERE);
}

static bool is_accepted(const analysis *a, ks_move send) {
    ks_runs *runs = a->runs;
    ks_moves receives =
        ks_receives_of(runs->context->group, send.peer, runs->node->state[send.peer], send.label);
    ks_span span =
        ks_has(a->roaming, send.peer) ? ksync__ready_runs(runs, send.peer, false) : (ks_span){0};
    for (uint32_t i = span.first; i < span.end && receives.at == receives.end; i++) {
        ks_ready run = runs->ready.at[i];
        if (!(run.mailboxes & ~a->harmless))
            receives = ks_receives_of(runs->context->group, send.peer, run.state, send.label);
    }
    return receives.at < receives.end;
}

static bool can_lead(const analysis *a, uint32_t sender) {
    ks_runs *runs = a->runs;
    const ks_config *node = runs->node;
    ks_mask targets = a->targets[sender];
    if (ks_has(a->late, sender) || (targets & (a->active | node->shut)) ||
        is_settled(a, sender, false))
        return false;
    if (ks_has_head(node) && !ks_has(node->touched, sender) && (targets & ~node->touched))
        return false;
    KS_EACH_BIT (receiver, targets) {
        if (is_settled(a, receiver, true))
            return false;
    }
    ks_span span = ksync__ready_runs_to(runs, sender, a->harmless);
    for (uint32_t i = span.first; i < span.end; i++) {
        ks_ready run = runs->ready.at[i];
        if (run.mailboxes & ~a->harmless)
            continue;
        for (ks_moves sends = ks_sends_of(runs->context->group, sender, run.state);
             sends.at < sends.end; sends.at++)
            if (ks_has(targets, sends.at->peer) &&
                (!ks_working(runs->context) || !is_accepted(a, *sends.at)))
                return false;
    }
    return true;
}

/* While a head is still to be refused, a message that the process cannot receive counts too. */
static ks_mask find_feeders(const analysis *a, uint32_t process) {
    ks_runs *runs = a->runs;
    const ks_state *state = current_state(a, process);
    ks_mask candidates = a->sources[process];
    if (runs->context->goal->kind == KS_GOAL_REFUSAL && !ks_has_head(runs->node) &&
        (state->may_wait || ks_has(a->roaming, process)))
        candidates |= state->refuses_ever;
    ks_mask feeders = 0;
    KS_EACH_BIT (p, candidates & runs->live->offered[process]) {
        if (ks_has(a->targets[p], process) ||
            ks_has(ksync__peers_ahead(a->cache, p, runs->node->state[p],
                                      runs->live->offered[p] & ~ks_bit(process))
                       .sends,
                   process))
            feeders |= ks_bit(p);
    }
    return feeders;
}

/* The least closed set around `seed`, or 0 if it is blocked or has `too_many` senders. */
static ks_mask close_set(analysis *a, uint32_t seed, uint32_t too_many) {
    ks_mask set = ks_bit(seed);
    for (ks_mask pending = set; pending;) {
        uint32_t p = ks_lowest(pending);
        if (!ks_has(a->examined, p)) {
            a->examined |= ks_bit(p);
            if (ks_has(a->active, p) && !can_lead(a, p))
                a->blocked |= ks_bit(p);
            else
                a->needs[p] = a->targets[p] | find_feeders(a, p);
        }
        if (set & a->blocked) {
            a->blocked |= ks_bit(seed);
            return 0;
        }
        pending = (pending & ~ks_bit(p)) | (a->needs[p] & ~set);
        set |= a->needs[p];
        if (ks_count_bits(set & a->active) >= too_many)
            return 0;
    }
    return set;
}

static ks_mask smallest_set(analysis *a) {
    ks_mask best = 0;
    uint32_t fewest = KS_MAX_GROUP + 1;
    KS_EACH_BIT (seed, a->active) {
        ks_mask set = close_set(a, seed, fewest);
        if (!set)
            continue;
        best = set;
        fewest = ks_count_bits(set & a->active);
        if (fewest == 1)
            break;
    }
    if (best)
        a->runs->context->fired |= KS_REDUCE_STUBBORN_SETS;
    return best;
}

static ks_mask covering_set(analysis *a, ks_mask required) {
    ks_mask all = 0;
    while (required & ~all) {
        ks_mask set = close_set(a, ks_lowest(required & ~all), KS_MAX_GROUP + 1);
        if (!set)
            return 0;
        all |= set;
    }
    return all;
}

bool ksync__choose_stubborn_set(ks_runs *runs, ks_peer_cache *cache, ks_mask required,
                                ks_stubborn_set *set) {
    if (!ks_reduces(runs->context, KS_REDUCE_STUBBORN_SETS))
        return false;
    analysis a;
    a.runs = runs;
    a.cache = cache;
    a.harmless = find_harmless(runs);
    a.late = ksync__late_senders(runs->node);
    a.active = a.roaming = a.examined = a.blocked = 0;
    for (uint32_t p = 0; p < runs->context->group->size; p++)
        find_front(&a, p);
    ks_mask members = required ? covering_set(&a, required) : smallest_set(&a);
    *set = (ks_stubborn_set){a.active & members, required ? 0 : a.active & ~members, a.harmless};
    return members != 0;
}
