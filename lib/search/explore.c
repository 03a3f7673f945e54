/*
 * The outer search, breadth first and in batches. During a batch the nodes are only read, so any
 * number of workers can expand them without locks. What they found is added between batches.
 */
#include "search/explore.h"

#include "search/ignoring.h"

#include "support/crew.h"
#include "support/options.h"

enum {
    BATCH_PER_THREAD = 256,
    TICKS_BEFORE_THREADS = 256,
    PREFETCH_DISTANCE = 8
};

typedef struct {
    ks_search search;
    KS_VECTOR(ks_worker) workers;
    ks_crew *crew;
    ks_partials batch;
    atomic_size_t claimed;
    ks_ignoring ignoring;
    ks_indices node_of_fresh;
} exploration;

/* Neighbours share successors, so long stretches save work. They shrink so that all end
 * together. */
static void work_on_batch(void *data, uint32_t member) {
    exploration *e = data;
    ks_worker *worker = &e->workers.at[member];
    for (size_t first = e->claimed; first < e->batch.count && ks_working(worker);
         first = e->claimed) {
        size_t end = first + (e->batch.count - first) / (2 * e->workers.count) + 1;
        if (!atomic_compare_exchange_strong(&e->claimed, &first, end))
            continue;
        for (size_t i = first; i < end && ks_working(worker); i++)
            ksync__expand(worker, e->batch.at[i].node, e->batch.at[i].ignored);
    }
}

static uint32_t add_fresh_node(ks_search *search, const ks_harvest *harvest, uint32_t index) {
    const uint64_t *packed = ks_table_key(&harvest->fresh, index);
    uint32_t sets = (uint32_t)packed[search->layout.key_words];
    if (sets & KS_FRESH)
        sets = ksync__table_add(search->budget, &search->nodes.sets,
                                ks_table_key(&harvest->fresh_sets, sets & ~KS_FRESH));
    if (sets == KSYNC_NONE || !ks_tick(search->budget, index))
        return KSYNC_NONE;
    ks_origin origin = harvest->origins.at[index];
    size_t end = index + 1 < harvest->origins.count ? harvest->origins.at[index + 1].first_step
                                                    : harvest->steps.count;
    return ksync__nodes_add(search->budget, &search->nodes, packed, sets, origin.parent,
                            harvest->steps.at + origin.first_step, end - origin.first_step);
}

/* This is the part of a search that threads cannot share, so its cache misses are overlapped. */
static bool gather(exploration *e, ks_harvest *harvest) {
    ks_search *search = &e->search;
    ks_budget *budget = search->budget;
    if (!KS_RESERVE(budget, &e->node_of_fresh, harvest->origins.count))
        return false;
    for (uint32_t i = 0; i < harvest->origins.count; i++) {
        if (i + PREFETCH_DISTANCE < harvest->origins.count)
            ksync__table_prefetch(&search->nodes.keys,
                                  ks_table_key(&harvest->fresh, i + PREFETCH_DISTANCE));
        e->node_of_fresh.at[i] = add_fresh_node(search, harvest, i);
        if (e->node_of_fresh.at[i] == KSYNC_NONE)
            return false;
    }
    for (size_t i = 0; i < harvest->arcs.count; i++) {
        ks_arc *arc = &harvest->arcs.at[i];
        if (arc->to & KS_FRESH)
            arc->to = e->node_of_fresh.at[arc->to & ~KS_FRESH];
    }
    bool ok =
        KS_APPEND(budget, &e->ignoring.arcs, harvest->arcs.at, harvest->arcs.count) &&
        KS_APPEND(budget, &e->ignoring.partials, harvest->partials.at, harvest->partials.count);
    ksync__table_clear(budget, &harvest->fresh);
    ksync__table_clear(budget, &harvest->fresh_sets);
    harvest->origins.count = harvest->steps.count = harvest->partials.count = harvest->arcs.count =
        0;
    return ok;
}

/* False when the search has ended, for whatever reason. */
static bool run_batch(exploration *e) {
    ks_search *search = &e->search;
    bool shared = e->workers.count > 1 && e->batch.count > 1 &&
                  e->workers.at[0].ticks >= TICKS_BEFORE_THREADS;
    if (shared && !e->crew)
        e->crew = ksync__crew_start(search->budget, (uint32_t)e->workers.count);
    e->claimed = 0;
    if (shared && e->crew)
        ksync__crew_run(e->crew, work_on_batch, e);
    else
        work_on_batch(e, 0);
    size_t before = search->nodes.all.count;
    bool ok = ks_working(&e->workers.at[0]);
    for (size_t i = 0; ok && i < (shared ? e->workers.count : 1); i++) {
        ks_worker *worker = &e->workers.at[i];
        if (worker->prime.size > search->known_size)
            search->known_size = worker->prime.size;
        ok = gather(e, &worker->harvest);
    }
    search->budget->nodes += search->nodes.all.count - before;
    return ok;
}

static bool add_first_node(exploration *e) {
    ks_search *search = &e->search;
    ks_config start = {.head = KSYNC_NONE};
    uint64_t key[KS_MAX_KEY_WORDS];
    uint64_t sets[KS_MAX_SET_WORDS];
    for (uint32_t p = 0; p < search->group->size; p++)
        start.state[p] = (uint16_t)search->group->machines[p].process->initial;

    ksync__pack_key(search->group, search->layout, &start, key);
    ksync__pack_sets(search->group, &start, sets);
    search->budget->nodes++;
    return ksync__table_add(search->budget, &search->nodes.sets, sets) == 0 &&
           ksync__nodes_add(search->budget, &search->nodes, key, 0, 0, NULL, 0) == 0;
}

static void run(exploration *e) {
    ks_search *search = &e->search;
    if (ks_size_ends_search(search, search->known_size)) {
        e->workers.at[0].fired |= KS_REDUCE_CEILING;
        return;
    }
    /* One thread adds successors at once, so that the antichain prunes as early as it can. */
    size_t batch_size = e->workers.count > 1 ? BATCH_PER_THREAD * e->workers.count : 1;
    bool going = add_first_node(e) && KS_RESERVE(search->budget, &e->batch, batch_size);
    for (uint32_t next = 0; going;) {
        for (e->batch.count = 0; e->batch.count < batch_size && next < search->nodes.all.count;
             next++)
            if (search->nodes.all.at[next].better == KSYNC_NONE)
                e->batch.at[e->batch.count++] = (ks_partial){next, 0};
        if (!e->batch.count &&
            (!e->ignoring.partials.count || !ksync__find_ignored(search, &e->ignoring, &e->batch)))
            return;
        going = run_batch(e);
    }
}

static uint32_t reductions_for(const ks_goal *goal, const ksync_options *options) {
    uint32_t reductions = KS_ALL_REDUCTIONS & ~options->disabled_reductions;
    /* These add receives to an execution, which a given word cannot afford. */
    if (goal->kind == KS_GOAL_WORD)
        reductions &= ~(uint32_t)(KS_REDUCE_FORCED | KS_REDUCE_STUBBORN | KS_REDUCE_AWAITED);
    return reductions;
}

static bool prepare(exploration *e) {
    ks_search *search = &e->search;
    const ks_group *group = search->group;
    const ks_goal *goal = search->goal;
    const ksync_options *options = search->budget->options;
    search->layout = ksync__config_layout(group);
    search->reductions = reductions_for(goal, options);
    search->eager = !(search->reductions & KS_REDUCE_LAZY_SENDS) ? ks_low_bits(group->size)
                    : goal->kind == KS_GOAL_WORD                 ? goal->pinned
                                                                 : 0;
    /* R9: the machines alone bound the size of a prime, and may rule out RS edges. */
    bool bounded = search->reductions & KS_REDUCE_CEILING;
    search->ceiling = bounded ? group->ceiling : KS_UNBOUNDED;
    search->uses_heads = goal->kind == KS_GOAL_REFUSAL ||
                         (goal->kind == KS_GOAL_CYCLE && (group->has_rs_edges || !bounded));
    /* If no prime can pass the limit, their sizes do not matter. */
    bool within_limit = goal->size_limit != KS_UNBOUNDED && search->ceiling <= goal->size_limit;
    search->known_size = within_limit ? goal->size_limit : goal->known_size;
    search->nodes = (ks_nodes){.antichain = search->reductions & KS_REDUCE_ANTICHAIN,
                               .keys.width = search->layout.key_words,
                               .sets.width = search->layout.set_words};

    uint32_t threads = ksync__budget_threads(search->budget);
    if ((search->reductions & KS_REDUCE_SUPPLY) &&
        !ksync__supply_count(search->budget, group, goal, &search->supply))
        return false;
    if (!KS_FILL(search->budget, &e->workers, threads, 0))
        return false;
    for (uint32_t i = 0; i < threads; i++) {
        ks_worker *worker = &e->workers.at[i];
        worker->search = search;
        worker->budget = search->budget;
        worker->group = group;
        worker->runs.starts.width = worker->rounds.mid_starts.width = 1;
        worker->harvest.fresh.width = search->layout.key_words + 1;
        worker->harvest.fresh_sets.width = search->layout.set_words;
    }
    return true;
}

static bool follow_lead(const ks_search *search, const ks_lead *lead, ks_indices *path) {
    path->count = 0;
    return ksync__nodes_path(&search->nodes, lead->node, path) &&
           KS_APPEND(NULL, path, lead->steps.at, lead->steps.count) &&
           ks_add_step(NULL, path, KS_STEP_END, 0);
}

static bool report(const exploration *e, ks_findings *findings) {
    const ksync_options *options = e->search.budget->options;
    for (size_t i = 0; i < e->workers.count; i++) {
        const ks_worker *worker = &e->workers.at[i];
        if (options->fired_reductions)
            *options->fired_reductions |= worker->fired;
        if (worker->goal.size && !findings->reached) {
            if (!follow_lead(&e->search, &worker->goal, &findings->path))
                return false;
            findings->reached = true;
        }
        if (worker->prime.size > findings->prime_size) {
            findings->prime_size = 0;
            if (!follow_lead(&e->search, &worker->prime, &findings->prime_path))
                return false;
            findings->prime_size = worker->prime.size;
        }
    }
    return true;
}

bool ksync__explore(ks_budget *budget, const ks_group *group, const ks_goal *goal,
                    ks_findings *findings) {
    exploration e = {.search = {.budget = budget, .group = group, .goal = goal}};
    *findings = (ks_findings){0};
    if (prepare(&e))
        run(&e);
    ksync__crew_stop(e.crew);
    bool reported = report(&e, findings) || ks_give_up(budget, KSYNC_ERROR_NO_MEMORY);
    for (size_t i = 0; i < e.workers.count; i++)
        ksync__worker_release(&e.workers.at[i]);
    KS_RELEASE(budget, &e.workers);
    KS_RELEASE(budget, &e.batch);
    ksync__ignoring_release(budget, &e.ignoring);
    KS_RELEASE(budget, &e.node_of_fresh);
    ksync__supply_release(budget, &e.search.supply);
    ksync__nodes_release(budget, &e.search.nodes);
    return reported && (e.search.over || budget->status == KSYNC_OK);
}

void ksync__findings_release(ks_findings *findings) {
    KS_RELEASE(NULL, &findings->path);
    KS_RELEASE(NULL, &findings->prime_path);
}
