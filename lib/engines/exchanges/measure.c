#include "engines/exchanges/measure.h"

#include "engines/exchanges/reductions/ceiling.h"

typedef struct {
    ks_worker *worker;
    const ks_prefixes *prefixes;
    ks_graph graph;
    ks_components components;
    ks_indices heaviest; /* by component: 1 + the most messages up to a complete prefix, or 0 */
    ks_indices steps;
} measurement;

static uint64_t known_size(const ks_worker *worker) {
    return worker->prime.size > worker->search->known_size ? worker->prime.size
                                                           : worker->search->known_size;
}

/* A prime after the head is also reachable with the head as a plain unmatched send. */
bool ksync__is_measuring(const ks_worker *worker) {
    return worker->context.goal->kind == KS_GOAL_CYCLE && !ks_has_head(&worker->node) &&
           known_size(worker) < ks_ceiling(&worker->context);
}

/* Takes over `steps`, unless a failure may have left gaps in them. */
static void record(ks_worker *worker, uint64_t size, ks_indices *steps) {
    ks_shared_search *search = worker->search;
    if (ks_status_of(worker->context.budget) != KSYNC_OK)
        return;
    KS_FREE(&worker->prime.steps);
    worker->prime = (ks_sighting){worker->index, size, *steps};
    *steps = (ks_indices){0};
    ksync__budget_raise_bound(worker->context.budget, size == KS_UNBOUNDED ? 0 : size);
    if (size > worker->context.goal->size_limit || ks_size_ends_search(&worker->context, size))
        search->over = true;
}

void ksync__note_prime(ks_worker *worker, uint32_t prefix) {
    uint32_t weight = worker->prefixes.origins.at[prefix].weight;
    if (!KS_PUSH(worker->context.budget, &worker->prefixes.complete, prefix) ||
        weight <= known_size(worker))
        return;
    ks_indices steps = {0};
    ksync__add_prefix_steps(&worker->prefixes, prefix, KSYNC_MARK_OFFENDING, &steps);
    record(worker, weight, &steps);
    KS_FREE(&steps);
}

static ks_span arcs_of(const measurement *m, uint32_t prefix) {
    uint32_t first = m->prefixes->origins.at[prefix].first_arc;
    return (ks_span){first, first + ks_out_degree(&m->graph, prefix)};
}

static uint32_t *heaviest_from(const measurement *m, uint32_t prefix) {
    return &m->heaviest.at[m->components.of.at[prefix]];
}

static uint32_t heaviest_through(const measurement *m, uint32_t arc) {
    uint32_t beyond = *heaviest_from(m, m->prefixes->arcs.at[arc].to);
    return beyond ? beyond + ks_step_is_message(m->prefixes->arc_steps.at[arc]) : 0;
}

/* A prefix on a cycle that leads to a complete one, or KSYNC_NONE. Every cycle holds a message. */
static uint32_t weigh(measurement *m) {
    for (size_t i = 0; i < m->prefixes->complete.count; i++)
        *heaviest_from(m, m->prefixes->complete.at[i]) = 1;
    uint32_t looped = KSYNC_NONE;
    for (size_t i = 0; i < m->components.order.count && ks_working(&m->worker->context); i++) {
        uint32_t prefix = m->components.order.at[i];
        uint32_t *heaviest = heaviest_from(m, prefix);
        if (looped != KSYNC_NONE && heaviest != heaviest_from(m, looped)) {
            if (*heaviest_from(m, looped))
                break;
            looped = KSYNC_NONE;
        }
        for (ks_span arcs = arcs_of(m, prefix); arcs.first < arcs.end; arcs.first++) {
            if (heaviest_from(m, m->prefixes->arcs.at[arcs.first].to) == heaviest)
                looped = prefix;
            else if (heaviest_through(m, arcs.first) > *heaviest)
                *heaviest = heaviest_through(m, arcs.first);
        }
    }
    return looped != KSYNC_NONE && *heaviest_from(m, looped) ? looped : KSYNC_NONE;
}

static void add_heaviest_path(measurement *m) {
    for (uint32_t prefix = 0; arcs_of(m, prefix).first < arcs_of(m, prefix).end;) {
        uint32_t arc = arcs_of(m, prefix).first;
        while (heaviest_through(m, arc) != *heaviest_from(m, prefix))
            arc++;
        ksync__add_prefix_step(&m->worker->prefixes, m->prefixes->arc_steps.at[arc],
                               KSYNC_MARK_OFFENDING, &m->steps);
        prefix = m->prefixes->arcs.at[arc].to;
    }
}

static bool add_shortest_path(measurement *m, uint32_t from, uint32_t to, uint32_t marks) {
    ks_indices path = {0};
    bool ok = ksync__graph_path(m->worker->context.budget, &m->graph, from, to, &path);
    while (ok && path.count) {
        uint32_t arc = arcs_of(m, from).first;
        from = path.at[--path.count];
        while (m->prefixes->arcs.at[arc].to != from)
            arc++;
        ksync__add_prefix_step(&m->worker->prefixes, m->prefixes->arc_steps.at[arc], marks,
                               &m->steps);
    }
    KS_FREE(&path);
    return ok;
}

static bool add_lasso(measurement *m, uint32_t looped) {
    ks_reached reached = {0};
    bool ok = ksync__graph_reach(m->worker->context.budget, &m->graph, &looped, 1, &reached);
    uint32_t end = KSYNC_NONE;
    for (size_t i = 0; ok && end == KSYNC_NONE; i++) {
        ks_span arcs = arcs_of(m, reached.order.at[i]);
        if (arcs.first == arcs.end && *heaviest_from(m, reached.order.at[i]))
            end = reached.order.at[i];
    }
    ksync__reached_release(&reached);
    return ok && add_shortest_path(m, 0, looped, KSYNC_MARK_OFFENDING) &&
           add_shortest_path(m, looped, looped, KSYNC_MARK_OFFENDING | KSYNC_MARK_REPEATABLE) &&
           add_shortest_path(m, looped, end, KSYNC_MARK_OFFENDING);
}

void ksync__measure_primes(ks_worker *worker) {
    ks_budget *budget = worker->context.budget;
    measurement m = {.worker = worker, .prefixes = &worker->prefixes};
    bool ok = ksync__graph_build(budget, &m.graph, m.prefixes->table.count, &m.prefixes->arcs) &&
              ksync__graph_components(budget, &m.graph, &m.components) &&
              KS_FILL(budget, &m.heaviest, m.components.count, 0);
    uint32_t looped = ok ? weigh(&m) : KSYNC_NONE;
    if (looped != KSYNC_NONE) {
        if (add_lasso(&m, looped))
            record(worker, KS_UNBOUNDED, &m.steps);
    } else if (ok && ks_working(&worker->context) &&
               *heaviest_from(&m, 0) - 1 > known_size(worker)) {
        add_heaviest_path(&m);
        record(worker, *heaviest_from(&m, 0) - 1, &m.steps);
    }
    ksync__graph_release(&m.graph);
    ksync__components_release(&m.components);
    KS_FREE_INDICES(&m.heaviest, &m.steps);
}
