#include "engines/exchanges/goal_test.h"

#include "engines/exchanges/machine_facts.h"

/* The unmatched sends with which a process gets to where the goal wants it. */
typedef struct {
    uint32_t process, start;
    const uint8_t *finish;
    ks_mask writable; /* the mailboxes that it may write to */
    bool must_send;
} last_run;

/* Gives the state in which the run ends, or KSYNC_NONE. `came_by` gets a state and a label. */
static uint32_t search_sends(ks_context *context, last_run run, ks_arcs *came_by) {
    ks_indices queue = {0};
    uint32_t end = KSYNC_NONE;
    bool ok = KS_FILL(context->budget, came_by, context->group->machines[run.process].states.count,
                      KS_NONE_BYTE) &&
              KS_PUSH(context->budget, &queue, run.start);
    for (size_t i = 0; ok && end == KSYNC_NONE && i < queue.count; i++) {
        for (ks_moves sends = ks_sends_of(context->group, run.process, queue.at[i]);
             ok && end == KSYNC_NONE && sends.at < sends.end; sends.at++) {
            uint32_t target = sends.at->target;
            if (came_by->at[target].from != KSYNC_NONE || !ks_has(run.writable, sends.at->peer))
                continue;
            came_by->at[target] = (ks_arc){queue.at[i], sends.at->label};
            if (run.finish[target] & KS_FINISH_HERE)
                end = target;
            ok = ks_tick(context->budget, context->ticks++) &&
                 KS_PUSH(context->budget, &queue, target);
        }
    }
    KS_FREE(&queue);
    return end;
}

/* Whether there is such a run. A shortest one is appended to `steps`, unless that is NULL. */
static bool find_last_run(ks_context *context, last_run run, ks_indices *steps) {
    const ks_state *start = ks_state_at(context->group, run.process, run.start);
    if (!run.must_send && (run.finish[run.start] & KS_FINISH_HERE))
        return true;
    if (!(run.finish[run.start] & KS_FINISH_BY_SENDS) || !(start->sends_now & run.writable))
        return false;
    if (!steps && !(start->sends_in_run & ~run.writable))
        return true;
    ks_arcs came_by = {0};
    uint32_t state = search_sends(context, run, &came_by);
    bool found = state != KSYNC_NONE;
    if (found && steps) {
        size_t first = steps->count;
        while ((state != run.start || steps->count == first) &&
               ks_add_step(context->budget, steps, KS_STEP_UNMATCHED, came_by.at[state].to))
            state = came_by.at[state].from;
        ksync__reverse(steps, first);
    }
    KS_FREE(&came_by);
    return found;
}

static void add_last_run(ks_worker *worker, uint32_t process, uint32_t start, const uint8_t *finish,
                         bool must_send) {
    (void)find_last_run(&worker->context,
                        (last_run){process, start, finish, ~(ks_mask)0, must_send},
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
            if (test_last_head(worker, p, worker->runs.ready.at[i]))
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

/* Who ends in a halt, and who makes it a fault by hanging or by a last send. */
typedef struct {
    ks_mask finishing, hanging, sending;
} halt_attempt;

static bool can_finish(ks_worker *worker, halt_attempt attempt, uint32_t p, ks_indices *steps) {
    const ks_goal *goal = worker->context.goal;
    const ks_bytes *tables = ks_has(attempt.finishing, p) ? goal->end
                             : ks_has(attempt.hanging, p) ? goal->hang
                                                          : goal->finish;
    return find_last_run(&worker->context,
                         (last_run){p, worker->node.state[p], tables[p].at, attempt.finishing,
                                    ks_has(attempt.sending, p)},
                         steps);
}

/* The more processes end, the more mailboxes may be written to, so this is a greatest fixpoint. */
static bool try_halt(ks_worker *worker, halt_attempt attempt) {
    const ks_goal *goal = worker->context.goal;
    attempt.finishing = goal->pinned & ~goal->drained & ~attempt.hanging;
    for (ks_mask before = 0; before != attempt.finishing;) {
        before = attempt.finishing;
        KS_EACH_BIT (p, before) {
            if (!can_finish(worker, attempt, p, NULL))
                attempt.finishing &= ~ks_bit(p);
        }
    }
    if (worker->node.must_end & ~attempt.finishing)
        return false;
    KS_EACH_BIT (p, goal->pinned & ~attempt.finishing) {
        if (!can_finish(worker, attempt, p, NULL))
            return false;
    }
    KS_EACH_BIT (p, goal->pinned)
        (void)can_finish(worker, attempt, p, &worker->goal.steps);
    return true;
}

/*
 * In a halt every process has ended, or waits at an empty mailbox. So only those that end may be
 * left with a message, also by the last runs of the others.
 */
static bool test_halt(ks_worker *worker) {
    const ks_config *node = &worker->node;
    const ks_goal *goal = worker->context.goal;
    uint8_t ways = goal->matched_only ? KS_FINISH_HERE : KS_FINISH_ALONE;
    KS_EACH_BIT (p, goal->pinned) {
        if (!(goal->finish[p].at[node->state[p]] & ways))
            return false;
    }
    bool must_send = goal->needs_leftover && !node->leftover;
    if (!goal->needs_hang && !must_send)
        return try_halt(worker, (halt_attempt){0});
    KS_EACH_BIT (p, goal->pinned) {
        uint32_t state = node->state[p];
        worker->hanging = p;
        if (must_send ? (goal->finish[p].at[state] & KS_FINISH_BY_SENDS) &&
                            try_halt(worker, (halt_attempt){.sending = ks_bit(p)})
                      : (goal->hang[p].at[state] & ways) && !ks_has(node->must_end, p) &&
                            try_halt(worker, (halt_attempt){.hanging = ks_bit(p)}))
            return true;
    }
    return false;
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
        return test_halt(worker);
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
    if (ks_status_of(worker->context.budget) == KSYNC_OK) {
        worker->goal.node = worker->index;
        worker->goal.size = 1;
        worker->search->over = true;
    }
    return true;
}
