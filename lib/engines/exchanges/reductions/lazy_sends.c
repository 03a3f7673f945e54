#include "engines/exchanges/reductions/lazy_sends.h"

#include "engines/exchanges/step.h"

enum {
    MOST_CACHED_RUNS = 1 << 18
};

void ksync__runs_start_node(ks_runs *runs) {
    if (runs->all.count > MOST_CACHED_RUNS) {
        runs->all.count = runs->trees.count = runs->useful.count = 0;
        ksync__table_clear(&runs->starts);
    }
    runs->ready.count = 0;
    runs->listed[0] = runs->listed[1] = 0;
}

/* The empty run dominates nothing, since having sent at all can complete a goal. */
static bool add_unless_dominated(ks_runs *runs, ks_run run) {
    run.rival = runs->latest.at[run.state];
    for (uint32_t i = run.rival; i; i = runs->all.at[i].rival) {
        const ks_run *rival = &runs->all.at[i];
        if (!ks_working(runs->context))
            return false;
        if (rival->head == run.head && !(rival->before & ~run.before) &&
            !(rival->after & ~(run.before | run.after)))
            return true;
    }
    if (runs->all.count > KS_MAX_STEP_LABEL)
        return ks_give_up(runs->context->budget, KSYNC_ERROR_MEMORY_LIMIT);
    if (!ks_working(runs->context) || !KS_PUSH(runs->context->budget, &runs->all, run))
        return false;
    runs->latest.at[run.state] = (uint32_t)runs->all.count - 1;
    return true;
}

static bool extend(ks_runs *runs, uint32_t process, uint32_t parent, uint32_t state,
                   bool with_heads) {
    ks_run from = runs->all.at[parent];
    for (ks_moves sends = ks_sends_of(runs->context->group, process, state); sends.at < sends.end;
         sends.at++) {
        ks_mask mailbox = ks_bit(sends.at->peer);
        ks_run run = {from.before,
                      from.after,
                      from.head,
                      parent,
                      ks_make_step(KS_STEP_UNMATCHED, sends.at->label),
                      0,
                      sends.at->target};
        *(from.head == KSYNC_NONE ? &run.before : &run.after) |= mailbox;
        if (!add_unless_dominated(runs, run))
            return false;
        if (!with_heads || from.head != KSYNC_NONE || (from.before & mailbox))
            continue;
        run = (ks_run){from.before,
                       mailbox,
                       sends.at->label,
                       parent,
                       ks_make_step(KS_STEP_HEAD, sends.at->label),
                       0,
                       sends.at->target};
        if (!add_unless_dominated(runs, run))
            return false;
    }
    return true;
}

/* A run is useful if a receive can follow it, or a send to a mailbox that it has not written to. */
static bool grow_tree(ks_runs *runs, uint32_t process, uint32_t state, bool with_heads) {
    size_t state_count = runs->context->group->machines[process].states.count;
    if (!runs->all.count &&
        !KS_PUSH(runs->context->budget, &runs->all, (ks_run){.head = KSYNC_NONE}))
        return false;
    if (runs->latest.count < state_count &&
        !KS_FILL(runs->context->budget, &runs->latest, state_count, 0))
        return false;
    uint32_t first = (uint32_t)runs->all.count;
    ks_span tree = {.first = (uint32_t)runs->useful.count};
    bool ok = extend(runs, process, 0, state, with_heads);
    for (uint32_t i = first; ok && i < runs->all.count; i++) {
        ks_run run = runs->all.at[i];
        const ks_state *end = ks_state_at(runs->context->group, process, run.state);
        bool useful = end->receives_now || (end->sends_now & ~(run.before | run.after));
        ok = (!useful || KS_PUSH(runs->context->budget, &runs->useful, i)) &&
             extend(runs, process, i, run.state, with_heads);
    }
    for (size_t i = first; i < runs->all.count; i++)
        runs->latest.at[runs->all.at[i].state] = 0;
    tree.end = (uint32_t)runs->useful.count;
    return ok && KS_PUSH(runs->context->budget, &runs->trees, tree);
}

/* Empty on failure. */
static ks_span tree_of(ks_runs *runs, uint32_t process, bool with_heads) {
    uint32_t state = runs->node->state[process];
    const ks_state *start = ks_state_at(runs->context->group, process, state);
    bool can_go_on = ks_several(start->sends_in_run) ||
                     (start->receives_after_sends & ks_live_senders(runs->live, process));
    if (!start->sends_now || !can_go_on || runs->context->goal->matched_only ||
        ks_has(runs->context->eager, process) || !ks_working(runs->context))
        return (ks_span){0};
    uint64_t key = ks_pair(2 * process + with_heads, state);
    uint32_t tree = ksync__table_add(runs->context->budget, &runs->starts, &key);
    if (tree > runs->trees.count ||
        (tree == runs->trees.count && !grow_tree(runs, process, state, with_heads)))
        return (ks_span){0};
    return runs->trees.at[tree];
}

static bool head_is_possible(ks_runs *runs, uint32_t label) {
    ks_label head = ks_label_at(runs->context->group, label);
    return ks_can_match(runs->node, head.sender, head.receiver) &&
           ksync__is_worth_a_head(runs->heads, label, runs->node->state[head.receiver]);
}

static ks_span list_empty_run(ks_runs *runs, uint32_t process) {
    uint32_t first = (uint32_t)runs->ready.count;
    (void)KS_PUSH(runs->context->budget, &runs->ready,
                  (ks_ready){.state = runs->node->state[process]});
    return (ks_span){first, (uint32_t)runs->ready.count};
}

ks_span ksync__ready_runs(ks_runs *runs, uint32_t process, bool with_heads) {
    ks_span *span = &runs->spans[with_heads][process];
    if (ks_has(runs->listed[with_heads], process))
        return *span;
    runs->listed[with_heads] |= ks_bit(process);
    ks_span tree = tree_of(runs, process, with_heads);
    *span = list_empty_run(runs, process);
    for (uint32_t i = tree.first; i < tree.end && ks_working(runs->context); i++) {
        const ks_run *run = &runs->all.at[runs->useful.at[i]];
        if ((run->before & runs->context->goal->drained) ||
            (run->head != KSYNC_NONE && !head_is_possible(runs, run->head)))
            continue;
        (void)KS_PUSH(runs->context->budget, &runs->ready,
                      (ks_ready){run->before | run->after, runs->useful.at[i], run->state});
        runs->context->fired |= KS_REDUCE_LAZY_SENDS;
    }
    span->end = (uint32_t)runs->ready.count;
    return *span;
}

ks_span ksync__ready_runs_to(ks_runs *runs, uint32_t process, ks_mask mailboxes) {
    if (ks_state_at(runs->context->group, process, runs->node->state[process])->sends_now &
        mailboxes)
        return ksync__ready_runs(runs, process, false);
    return list_empty_run(runs, process);
}

bool ksync__make_run(const ks_runs *runs, ks_config *config, uint32_t process, ks_ready ready) {
    config->state[process] = ready.state;
    if (!ready.run)
        return true;
    const ks_run *run = &runs->all.at[ready.run];
    ksync__send_unmatched(config, process, run->before);
    if (run->head != KSYNC_NONE && !ksync__send_head(config, runs->context->group, run->head))
        return false;
    ksync__send_unmatched(config, process, run->after);
    return true;
}

void ksync__add_run_steps(ks_runs *runs, uint32_t run, ks_indices *steps) {
    size_t first = steps->count;
    for (; run; run = runs->all.at[run].parent)
        (void)KS_PUSH(runs->context->budget, steps, runs->all.at[run].step);
    ksync__reverse(steps, first);
}
