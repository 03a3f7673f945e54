#include "engines/exchanges/singles.h"

#include "engines/exchanges/successors.h"

typedef struct {
    ks_worker *worker;
    bool restricted;
    ks_mask writable; /* the mailboxes that runs may write to */
} scope;

static ks_span runs_in_scope(scope within, uint32_t process) {
    return within.restricted ? ksync__ready_runs_to(&within.worker->runs, process, within.writable)
                             : ksync__ready_runs(&within.worker->runs, process,
                                                 ks_may_choose_head(&within.worker->context,
                                                                    &within.worker->node));
}

/* After the head, an exchange that it does not reach could have come before it. */
static bool is_in_turn(const ks_config *node, ks_mask involved) {
    return !ks_has_head(node) || (node->touched & involved);
}

static void deliver(scope within, uint32_t sender, ks_ready sender_run, ks_move send) {
    ks_worker *worker = within.worker;
    ks_span span = runs_in_scope(within, send.peer);
    for (uint32_t i = span.first; i < span.end; i++) {
        ks_ready run = worker->runs.ready.at[i];
        if (run.mailboxes & ~within.writable)
            continue;
        for (ks_moves receives =
                 ks_receives_of(worker->context.group, send.peer, run.state, send.label);
             receives.at < receives.end && ks_working(&worker->context); receives.at++) {
            ks_config next;
            ks_config_copy(&next, &worker->node, worker->context.group->size);
            if (!ksync__make_run(&worker->runs, &next, sender, sender_run) ||
                !ksync__make_run(&worker->runs, &next, send.peer, run) ||
                !ksync__send_matched(&next, sender, send.peer))
                break;
            next.state[sender] = send.target;
            next.state[send.peer] = receives.at->target;
            if (!ksync__offer(worker, &next, ks_bit(sender) | (run.run ? ks_bit(send.peer) : 0),
                              ks_bit(send.peer)))
                continue;
            ksync__add_run_steps(&worker->runs, sender_run.run, &worker->successors.steps);
            ksync__add_run_steps(&worker->runs, run.run, &worker->successors.steps);
            (void)ks_add_step(worker->context.budget, &worker->successors.steps, KS_STEP_MATCHED,
                              send.label);
        }
    }
}

static void expand_matched(scope within, uint32_t sender) {
    ks_worker *worker = within.worker;
    const ks_config *node = &worker->node;
    ks_mask receivers = 0;
    KS_EACH_BIT (q, ks_state_at(worker->context.group, sender, node->state[sender])->sends_in_run &
                        ~ks_bit(sender)) {
        ks_mask heard = ks_live_senders(&worker->live, q) &
                        ks_state_at(worker->context.group, q, node->state[q])->receives_after_sends;
        if (ks_has(heard, sender) && is_in_turn(node, ks_bit(sender) | ks_bit(q)))
            receivers |= ks_bit(q);
    }
    if (!receivers)
        return;
    ks_span span = runs_in_scope(within, sender);
    for (uint32_t i = span.first; i < span.end; i++) {
        ks_ready run = worker->runs.ready.at[i];
        if (run.mailboxes & ~within.writable)
            continue;
        for (ks_moves sends = ks_sends_of(worker->context.group, sender, run.state);
             sends.at < sends.end && ks_working(&worker->context); sends.at++)
            if (ks_has(receivers & ~run.mailboxes, sends.at->peer))
                deliver(within, sender, run, *sends.at);
    }
}

static void leave_unmatched(ks_worker *worker, uint32_t sender, ks_move send, ks_step_kind kind) {
    ks_config next;
    ks_config_copy(&next, &worker->node, worker->context.group->size);
    next.state[sender] = send.target;
    if (kind == KS_STEP_UNMATCHED)
        ksync__send_unmatched(&next, sender, ks_bit(send.peer));
    else if (!ksync__send_head(&next, worker->context.group, send.label))
        return;
    if (ksync__offer(worker, &next, ks_bit(sender), 0))
        (void)ks_add_step(worker->context.budget, &worker->successors.steps, kind, send.label);
}

static void expand_unmatched(ks_worker *worker, uint32_t sender) {
    if (worker->context.goal->matched_only || !is_in_turn(&worker->node, ks_bit(sender)))
        return;
    for (ks_moves sends = ks_sends_of(worker->context.group, sender, worker->node.state[sender]);
         sends.at < sends.end && ks_working(&worker->context); sends.at++) {
        leave_unmatched(worker, sender, *sends.at, KS_STEP_UNMATCHED);
        if (ks_may_choose_head(&worker->context, &worker->node))
            leave_unmatched(worker, sender, *sends.at, KS_STEP_HEAD);
    }
}

void ksync__expand_singles(ks_worker *worker) {
    for (uint32_t p = 0; p < worker->context.group->size; p++)
        expand_matched((scope){worker, false, ~(ks_mask)0}, p);
    KS_EACH_BIT (p, worker->context.eager)
        expand_unmatched(worker, p);
}

void ksync__expand_singles_of(ks_worker *worker, ks_mask senders, ks_mask harmless) {
    KS_EACH_BIT (p, senders)
        expand_matched((scope){worker, true, harmless}, p);
}
