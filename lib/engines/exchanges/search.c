/*
 * The outer search, breadth first and in batches. During a batch the nodes are only read, so any
 * number of workers can expand them without locks. What they found is added between batches.
 */
#include "engines/exchanges/search.h"

#include "engines/exchanges/goal_test.h"
#include "engines/exchanges/primes.h"
#include "engines/exchanges/reductions/ceiling.h"
#include "engines/exchanges/reductions/stubborn_sets.h"
#include "engines/exchanges/singles.h"
#include "engines/exchanges/successors.h"

enum {
    EFFORT_PER_TICK = 4, /* and as much again for so many processes */
    PROCESSES_PER_UNIT = 16,
    FIRST_PATIENCE = 1 << 14,
    LARGE_GROUP = 16, /* from which a tick costs so much that patience starts lower */
    BATCH_PER_THREAD = 256,
    TICKS_BEFORE_THREADS = 256,
    PREFETCH_DISTANCE = 8
};

/* False if nothing can be found from the node. */
static bool load_node(ks_worker *worker, uint32_t index) {
    const ks_nodes *nodes = &worker->search->nodes;
    ks_config *node = &worker->node;
    worker->index = index;
    worker->sets = nodes->all.at[index].sets;
    worker->ignored = 0;
    ksync__unpack_config(worker->context.group, worker->search->layout, ks_node_key(nodes, index),
                         ks_node_sets(nodes, index), node);
    ksync__runs_start_node(&worker->runs);
    if (node->open || ks_has_head(node)) {
        ksync__find_live_channels(&worker->peer_cache, node, &worker->live);
        return true;
    }
    ks_mask shut = node->shut;
    bool has_future = ksync__simplify(worker, node, &worker->live);
    if (node->shut != shut)
        worker->sets = KSYNC_NONE;
    return has_future;
}

/* `required` is 0, or the senders that an earlier expansion of this node left out. */
static void expand(ks_worker *worker, uint32_t node, ks_mask required) {
    if (!load_node(worker, node) || ksync__test_goal(worker))
        return;
    ks_stubborn_set set;
    if (!ksync__choose_stubborn_set(&worker->runs, &worker->peer_cache, required, &set)) {
        ksync__expand_singles(worker);
        ksync__expand_primes(worker);
        return;
    }
    ks_successors *successors = &worker->successors;
    size_t arc_count = successors->arcs.count;
    worker->ignored = set.ignored;
    ksync__expand_singles_of(worker, set.senders, set.harmless);
    if (worker->ignored)
        (void)KS_PUSH(worker->context.budget, &successors->partials,
                      (ks_partial){node, worker->ignored});
    else
        successors->arcs.count = arc_count;
}

/* Neighbours share successors, so long stretches save work. They shrink, so all end together. */
static void work_on_batch(void *data, uint32_t member) {
    ks_exploration *e = data;
    ks_worker *worker = &e->workers.at[member];
    for (size_t first = e->claimed; first < e->batch.count && ks_working(&worker->context);
         first = e->claimed) {
        size_t end = first + (e->batch.count - first) / (2 * e->workers.count) + 1;
        if (!atomic_compare_exchange_strong(&e->claimed, &first, end))
            continue;
        for (size_t i = first; i < end && ks_working(&worker->context); i++)
            expand(worker, e->batch.at[i].node, e->batch.at[i].ignored);
    }
}

static uint32_t add_fresh_node(ks_exploration *e, const ks_successors *successors, uint32_t index) {
    ks_shared_search *search = &e->search;
    const uint64_t *packed = ks_table_key(&successors->fresh, index);
    uint32_t sets = (uint32_t)packed[search->layout.key_words];
    if (sets & KS_FRESH)
        sets = ksync__table_add(e->context.budget, &search->nodes.sets,
                                ks_table_key(&successors->fresh_sets, sets & ~KS_FRESH));
    if (sets == KSYNC_NONE || !ks_tick(e->context.budget, index))
        return KSYNC_NONE;
    ks_origin origin = successors->origins.at[index];
    size_t end = index + 1 < successors->origins.count
                     ? successors->origins.at[index + 1].first_step
                     : successors->steps.count;
    return ksync__nodes_add(e->context.budget, &search->nodes, packed, sets, origin.parent,
                            successors->steps.at + origin.first_step, end - origin.first_step);
}

/* This is the part of a search that threads cannot share, so its cache misses are overlapped. */
static bool gather(ks_exploration *e, ks_successors *successors) {
    ks_shared_search *search = &e->search;
    ks_budget *budget = e->context.budget;
    if (!KS_RESERVE(budget, &e->node_of_fresh, successors->origins.count))
        return false;
    for (uint32_t i = 0; i < successors->origins.count; i++) {
        if (i + PREFETCH_DISTANCE < successors->origins.count)
            ksync__table_prefetch(&search->nodes.keys,
                                  ks_table_key(&successors->fresh, i + PREFETCH_DISTANCE));
        e->node_of_fresh.at[i] = add_fresh_node(e, successors, i);
        if (e->node_of_fresh.at[i] == KSYNC_NONE)
            return false;
    }
    for (size_t i = 0; i < successors->arcs.count; i++) {
        ks_arc *arc = &successors->arcs.at[i];
        if (arc->to & KS_FRESH)
            arc->to = e->node_of_fresh.at[arc->to & ~KS_FRESH];
    }
    bool ok = KS_APPEND(budget, &e->ignoring.arcs, successors->arcs.at, successors->arcs.count) &&
              KS_APPEND(budget, &e->ignoring.partials, successors->partials.at,
                        successors->partials.count);
    ok = ok &&
         KS_APPEND(budget, &e->unfinished, successors->unfinished.at, successors->unfinished.count);
    successors->unfinished.count = 0;
    ksync__table_clear(&successors->fresh);
    ksync__table_clear(&successors->fresh_sets);
    successors->origins.count = successors->steps.count = successors->partials.count =
        successors->arcs.count = 0;
    return ok;
}

/* False when the search has ended, for whatever reason. */
static bool run_batch(ks_exploration *e, ks_crew *crew) {
    ks_shared_search *search = &e->search;
    bool shared = e->workers.count > 1 && e->batch.count > 1 &&
                  e->workers.at[0].context.ticks >= TICKS_BEFORE_THREADS;
    e->claimed = 0;
    ksync__crew_run(shared ? crew : NULL, work_on_batch, e);
    size_t before = search->nodes.all.count;
    bool ok = ks_working(&e->workers.at[0].context);
    for (size_t i = 0; ok && i < (shared ? e->workers.count : 1); i++) {
        ks_worker *worker = &e->workers.at[i];
        if (worker->prime.size > search->known_size)
            search->known_size = worker->prime.size;
        ok = gather(e, &worker->successors);
    }
    ks_account(e->context.budget)->nodes += search->nodes.all.count - before;
    return ok;
}

static bool add_first_node(ks_exploration *e) {
    ks_shared_search *search = &e->search;
    ks_config start = {.head = KSYNC_NONE};
    uint64_t key[KS_MAX_KEY_WORDS];
    uint64_t sets[KS_MAX_SET_WORDS];
    for (uint32_t p = 0; p < e->context.group->size; p++)
        start.state[p] = (uint16_t)e->context.group->machines[p].process->initial;

    ksync__pack_key(e->context.group, search->layout, &start, key);
    ksync__pack_sets(e->context.group, &start, sets);
    ks_account(e->context.budget)->nodes++;
    return ksync__table_add(e->context.budget, &search->nodes.sets, sets) == 0 &&
           ksync__nodes_add(e->context.budget, &search->nodes, key, 0, 0, NULL, 0) == 0;
}

/* One thread adds successors at once, so that the antichain prunes as early as it can. */
static size_t batch_size(const ks_exploration *e) {
    return e->workers.count > 1 ? BATCH_PER_THREAD * e->workers.count : 1;
}

/* Leaves the batch empty if nothing is left to expand. */
static bool fill_batch(ks_exploration *e) {
    const ks_nodes *nodes = &e->search.nodes;
    e->batch.count = 0;
    while (e->unfinished.count && e->batch.count < batch_size(e))
        e->batch.at[e->batch.count++] = e->unfinished.at[--e->unfinished.count];
    for (; e->batch.count < batch_size(e) && e->next < nodes->all.count; e->next++)
        if (nodes->all.at[e->next].better == KSYNC_NONE)
            e->batch.at[e->batch.count++] = (ks_partial){e->next, 0};
    return e->batch.count || !e->ignoring.partials.count ||
           ksync__find_ignored(e->context.budget, nodes, &e->ignoring, &e->batch);
}

/*
 * An inner search cannot pause. One that outruns its allowance is begun anew with four times as
 * much, once that has been saved up. What is saved counts as spent, until the search ends.
 */
bool ksync__continue_search(ks_exploration *e, ks_task *task) {
    if (ks_size_ends_search(&e->context, e->search.known_size)) {
        e->workers.at[0].context.fired |= KS_REDUCE_CEILING;
        return true;
    }
    uint64_t per_tick =
        (uint64_t)EFFORT_PER_TICK * (1 + e->context.group->size / PROCESSES_PER_UNIT);
    e->credit += (task->last_effort - task->effort) / per_tick;
    task->effort = task->last_effort;
    while (e->credit > (e->unfinished.count ? e->patience : 0)) {
        size_t start = e->workers.at[0].context.ticks;
        uint64_t allowance = e->credit > e->patience ? e->credit : e->patience;
        for (size_t i = 0; i < e->workers.count; i++) {
            ks_worker *worker = &e->workers.at[i];
            size_t room = SIZE_MAX - worker->context.ticks;
            worker->last_tick =
                worker->context.ticks + (allowance < room ? (size_t)allowance : room);
        }
        if (!fill_batch(e) || !e->batch.count || !run_batch(e, task->crew)) {
            task->effort -= e->credit * per_tick;
            return e->search.over || ks_status_of(e->context.budget) == KSYNC_OK;
        }
        uint64_t used = e->workers.at[0].context.ticks - start + e->context.group->size;
        e->credit -= used < e->credit ? used : e->credit;
        if (e->unfinished.count)
            e->patience = 4 * allowance;
    }
    return false;
}

bool ksync__begin_search(const ks_task *task, const ks_group *group, const ks_goal *goal,
                         ks_exploration *e) {
    ks_shared_search *search = &e->search;
    ks_context *context = &e->context;
    ks_budget *budget = task->budget;
    uint32_t threads = ksync__budget_threads(budget);
    *context = (ks_context){budget, group, goal, ks_reductions_of(task), .over = &search->over};
    context->eager = !ks_reduces(context, KS_REDUCE_LAZY_SENDS) ? ks_low_bits(group->size)
                     : goal->kind == KS_GOAL_WORD               ? goal->pinned
                                                                : 0;
    context->uses_heads = goal->kind == KS_GOAL_REFUSAL ||
                          (goal->kind == KS_GOAL_CYCLE && ks_may_have_rs_edges(context));
    /* If no prime can pass the limit, their sizes do not matter. */
    bool within_limit = goal->size_limit != KS_UNBOUNDED && ks_ceiling(context) <= goal->size_limit;
    search->known_size = within_limit ? goal->size_limit : goal->known_size;
    search->layout = ksync__config_layout(group);
    search->nodes = (ks_nodes){.antichain = ks_reduces(context, KS_REDUCE_ANTICHAIN),
                               .keys.width = search->layout.key_words,
                               .sets.width = search->layout.set_words};
    e->patience = FIRST_PATIENCE / (1 + group->size * group->size / (LARGE_GROUP * LARGE_GROUP));
    if (!KS_FILL(budget, &e->workers, threads, 0))
        return false;
    for (uint32_t i = 0; i < threads; i++)
        ksync__worker_start(&e->workers.at[i], search, context);
    return (!ks_reduces(context, KS_REDUCE_SUPPLY) ||
            ksync__supply_count(budget, group, goal, &search->supply)) &&
           add_first_node(e) && KS_RESERVE(budget, &e->batch, batch_size(e));
}

const ks_worker *ksync__goal_finder(const ks_exploration *e) {
    for (size_t i = 0; i < e->workers.count; i++)
        if (e->workers.at[i].goal.size)
            return &e->workers.at[i];
    return NULL;
}

const ks_worker *ksync__prime_finder(const ks_exploration *e) {
    const ks_worker *best = NULL;
    for (size_t i = 0; i < e->workers.count; i++)
        if (e->workers.at[i].prime.size > (best ? best->prime.size : 0))
            best = &e->workers.at[i];
    return best;
}

bool ksync__follow_sighting(const ks_exploration *e, const ks_sighting *sighting, ks_path *path) {
    ks_indices steps = {0};
    bool ok = ksync__nodes_path(&e->search.nodes, sighting->node, &steps) &&
              KS_APPEND(NULL, &steps, sighting->steps.at, sighting->steps.count) &&
              ks_add_step(NULL, &steps, KS_STEP_END, 0) && KS_FILL(NULL, path, steps.count, 0);
    for (size_t i = 0; ok && i < steps.count; i++)
        path->at[i] = ks_public_step(e->context.group, steps.at[i]);
    KS_FREE(&steps);
    return ok || ks_give_up(e->context.budget, KSYNC_ERROR_NO_MEMORY);
}

void ksync__end_search(ks_exploration *e) {
    for (size_t i = 0; i < e->workers.count; i++)
        ks_report_fired(e->context.budget->options, e->workers.at[i].context.fired);
    memset(e, 0, sizeof *e);
}
