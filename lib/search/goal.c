#include "search/goal.h"

#include "search/halt.h"
#include "search/last_run.h"
#include "search/outlook.h"

void ksync__goal_release(ks_budget *budget, ks_goal *goal) {
    KS_EACH_BIT (p, goal->pinned) {
        KS_RELEASE(budget, &goal->finish[p]);
        KS_RELEASE(budget, &goal->end[p]);
        KS_RELEASE(budget, &goal->hang[p]);
    }
    KS_RELEASE(budget, &goal->word);
}

/* NULL on failure. */
static const uint8_t *head_table(ks_worker *worker, uint32_t label) {
    const ks_group *group = worker->group;
    if (!worker->head_tables.count &&
        !KS_FILL(worker->budget, &worker->head_tables, group->labels.count, 0))
        return NULL;
    ks_bytes *table = &worker->head_tables.at[label];
    if (table->count)
        return table->at;
    ks_label head = ks_label_at(group, label);
    const ks_machine *machine = &group->machines[head.receiver];
    if (!ksync__budget_poll(worker->budget) ||
        !KS_FILL(worker->budget, table, machine->states.count, 0))
        return NULL;
    for (uint32_t s = 0; s < machine->gone; s++) {
        bool accepts =
            ksync__accepts(machine->process, s, group->machines[head.sender].index, head.message);
        table->at[s] = worker->search->goal->kind == KS_GOAL_CYCLE
                           ? accepts
                           : !accepts && machine->states.at[s].waits;
    }
    if (ksync__spread_finish(worker->budget, machine, table))
        return table->at;
    table->count = 0;
    return NULL;
}

uint8_t ksync__head_finish(ks_worker *worker, uint32_t label, uint32_t state) {
    const uint8_t *table = head_table(worker, label);
    return table ? table[state] : 0;
}

bool ksync__is_worth_a_head(ks_worker *worker, uint32_t label, uint32_t state) {
    return !ks_reduces(worker, KS_REDUCE_HOPELESS) ||
           (ksync__head_finish(worker, label, state) & KS_FINISH_EVER);
}

/* A send after a receive crosses the head's receiver even if nothing else has. */
static bool needs_own_send(const ks_worker *worker, const ks_config *config) {
    return worker->search->goal->kind == KS_GOAL_CYCLE &&
           !ks_has(config->crossed, config->head_owner);
}

bool ksync__head_ends_goal(const ks_worker *worker, const ks_config *config, uint8_t finish) {
    if (!needs_own_send(worker, config))
        return finish & KS_FINISH_ALONE;
    return ks_has(config->received, config->head_owner) && (finish & KS_FINISH_BY_SENDS);
}

static void add_last_run(ks_worker *worker, uint32_t process, uint32_t start, const uint8_t *finish,
                         bool must_send) {
    (void)ksync__find_last_run(
        worker, (ks_last_run){process, start, finish, ~(ks_mask)0, must_send}, &worker->goal.steps);
}

static bool test_head(ks_worker *worker) {
    const ks_config *node = &worker->node;
    const uint8_t *finish = head_table(worker, node->head);
    uint32_t state = node->state[node->head_owner];
    if (!finish || !ksync__head_ends_goal(worker, node, finish[state]))
        return false;
    add_last_run(worker, node->head_owner, state, finish, needs_own_send(worker, node));
    if (worker->search->goal->kind == KS_GOAL_CYCLE)
        (void)ks_add_step(worker->budget, &worker->goal.steps, KS_STEP_RECEIVE_HEAD, 0);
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
    for (ks_moves sends = ks_sends_of(worker->group, sender, ready.state); sends.at < sends.end;
         sends.at++) {
        uint32_t owner = sends.at->peer;
        uint32_t state = owner == sender ? sends.at->target : node->state[owner];
        if (!ks_can_match(node, sender, owner) ||
            (ready.mailboxes & (ks_bit(owner) | ks_later_cuts(node, owner))) ||
            !may_refuse(worker->group, owner, state, sender, sends.at->label))
            continue;
        const uint8_t *finish = head_table(worker, sends.at->label);
        if (!finish || !(finish[state] & KS_FINISH_ALONE))
            continue;
        ksync__add_run_steps(worker, ready.run, &worker->goal.steps);
        (void)ks_add_step(worker->budget, &worker->goal.steps, KS_STEP_HEAD, sends.at->label);
        add_last_run(worker, owner, state, finish, false);
        return true;
    }
    return false;
}

static bool test_refusal(ks_worker *worker) {
    for (uint32_t p = 0; p < worker->group->size; p++) {
        if (!ks_state_at(worker->group, p, worker->node.state[p])->sends_now)
            continue;
        ks_span ready = ksync__ready_runs(worker, p, false);
        for (uint32_t i = ready.first; i < ready.end && ks_working(worker); i++)
            if (test_last_head(worker, p, ksync__ready_at(worker, i)))
                return true;
    }
    return false;
}

static bool test_states(ks_worker *worker) {
    const ks_goal *goal = worker->search->goal;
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
    const ks_goal *goal = worker->search->goal;
    KS_EACH_BIT (p, goal->pinned) {
        if (!(goal->finish[p].at[worker->node.state[p]] & KS_FINISH_HERE))
            return false;
    }
    ks_config after;
    ks_config_copy(&after, &worker->node, worker->group->size);
    for (size_t i = 0; i < goal->word.count; i++) {
        ks_label label = ks_label_at(worker->group, ks_label_of_step(goal->word.at[i]));
        if (!ks_working(worker))
            return false;
        if (ks_kind_of_step(goal->word.at[i]) == KS_STEP_UNMATCHED)
            ksync__send_unmatched(&after, label.sender, ks_bit(label.receiver));
        else if (!ksync__send_matched(&after, label.sender, label.receiver))
            return false;
    }
    return KS_APPEND(worker->budget, &worker->goal.steps, goal->word.at, goal->word.count);
}

static bool meets_goal(ks_worker *worker) {
    if (ks_has_head(&worker->node))
        return test_head(worker);
    switch (worker->search->goal->kind) {
    case KS_GOAL_REFUSAL:
        return test_refusal(worker);
    case KS_GOAL_STATES:
        return test_states(worker);
    case KS_GOAL_HALT:
        return ksync__test_halt(worker, &worker->node, &worker->goal.steps);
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
    if (worker->budget->status == KSYNC_OK) {
        worker->goal.node = worker->index;
        worker->goal.size = 1;
        worker->search->over = true;
    }
    return true;
}
