#include "engines/exchanges/goal_test.h"

#include "engines/exchanges/halt.h"
#include "engines/exchanges/last_run.h"
#include "engines/exchanges/machine_facts.h"

static void add_last_run(ks_worker *worker, uint32_t process, uint32_t start, const uint8_t *finish,
                         bool must_send) {
    (void)ksync__find_last_run(&worker->context,
                               (ks_last_run){process, start, finish, ~(ks_mask)0, must_send},
                               &worker->goal.steps);
}

static bool test_head(ks_worker *worker) {
    const ks_config *node = &worker->node;
    const uint8_t *finish = ksync__head_table(&worker->heads, node->head);
    uint32_t state = node->state[node->head_owner];
    if (!finish || !ksync__head_ends_goal(worker->context.goal, node, finish[state]))
        return false;
    add_last_run(worker, node->head_owner, state, finish,
                 ksync__needs_own_send(worker->context.goal, node));
    if (worker->context.goal->kind == KS_GOAL_CYCLE)
        (void)ks_add_step(worker->context.budget, &worker->goal.steps, KS_STEP_RECEIVE_HEAD, 0);
    return true;
}

/* A quick test, which spares most labels a table as large as their receiver. */
static bool may_refuse(const ks_group *group, uint32_t owner, uint32_t state, uint32_t sender,
                       uint32_t label) {
    const ks_state *at = ks_state_at(group, owner, state);
    if (!ks_has(at->refuses_ever, sender))
        return false;
    ks_moves receives = ks_receives_of(group, owner, state, label);
    return !at->waits || receives.at == receives.end;
}

/* Tries each send that follows a run of `sender` as a head that is refused at once. */
static bool test_last_head(ks_worker *worker, uint32_t sender, ks_ready ready) {
    const ks_config *node = &worker->node;
    for (ks_moves sends = ks_sends_of(worker->context.group, sender, ready.state);
         sends.at < sends.end; sends.at++) {
        uint32_t owner = sends.at->peer;
        uint32_t state = owner == sender ? sends.at->target : node->state[owner];
        if (!ks_can_match(node, sender, owner) ||
            (ready.mailboxes & (ks_bit(owner) | ks_later_cuts(node, owner))) ||
            !may_refuse(worker->context.group, owner, state, sender, sends.at->label))
            continue;
        const uint8_t *finish = ksync__head_table(&worker->heads, sends.at->label);
        if (!finish || !(finish[state] & KS_FINISH_ALONE))
            continue;
        ksync__add_run_steps(&worker->runs, ready.run, &worker->goal.steps);
        (void)ks_add_step(worker->context.budget, &worker->goal.steps, KS_STEP_HEAD,
                          sends.at->label);
        add_last_run(worker, owner, state, finish, false);
        return true;
    }
    return false;
}

static bool test_refusal(ks_worker *worker) {
    for (uint32_t p = 0; p < worker->context.group->size; p++) {
        if (!ks_state_at(worker->context.group, p, worker->node.state[p])->sends_now)
            continue;
        ks_span ready = ksync__ready_runs(&worker->runs, p, false);
        for (uint32_t i = ready.first; i < ready.end && ks_working(&worker->context); i++)
            if (test_last_head(worker, p, ksync__ready_at(&worker->runs, i)))
                return true;
    }
    return false;
}

static bool test_states(ks_worker *worker) {
    const ks_goal *goal = worker->context.goal;
    const ks_config *node = &worker->node;
    KS_EACH_BIT (p, goal->pinned) {
        if (!(goal->finish[p].at[node->state[p]] & KS_FINISH_ALONE))
            return false;
    }
    KS_EACH_BIT (p, goal->pinned)
        add_last_run(worker, p, node->state[p], goal->finish[p].at, false);
    return true;
}

static bool test_word(ks_worker *worker) {
    const ks_goal *goal = worker->context.goal;
    KS_EACH_BIT (p, goal->pinned) {
        if (!(goal->finish[p].at[worker->node.state[p]] & KS_FINISH_HERE))
            return false;
    }
    ks_config after;
    ks_config_copy(&after, &worker->node, worker->context.group->size);
    for (size_t i = 0; i < goal->word.count; i++) {
        ks_label label = ks_label_at(worker->context.group, ks_label_of_step(goal->word.at[i]));
        if (!ks_working(&worker->context))
            return false;
        if (ks_kind_of_step(goal->word.at[i]) == KS_STEP_UNMATCHED)
            ksync__send_unmatched(&after, label.sender, ks_bit(label.receiver));
        else if (!ksync__send_matched(&after, label.sender, label.receiver))
            return false;
    }
    return KS_APPEND(worker->context.budget, &worker->goal.steps, goal->word.at, goal->word.count);
}

static bool meets_goal(ks_worker *worker) {
    if (ks_has_head(&worker->node))
        return test_head(worker);
    switch (worker->context.goal->kind) {
    case KS_GOAL_REFUSAL:
        return test_refusal(worker);
    case KS_GOAL_STATES:
        return test_states(worker);
    case KS_GOAL_HALT:
        return ksync__test_halt(&worker->context, &worker->node, &worker->goal.steps,
                                &worker->hanging);
    case KS_GOAL_WORD:
        return test_word(worker);
    default:
        return false;
    }
}

bool ksync__test_goal(ks_worker *worker) {
    if (!meets_goal(worker))
        return false;
    /* After a failure the steps may have gaps. */
    if (worker->context.budget->status == KSYNC_OK) {
        worker->goal.node = worker->index;
        worker->goal.size = 1;
        worker->search->over = true;
    }
    return true;
}
