#include "search/measure.h"

typedef struct {
    ks_worker *worker;
    const ks_rounds *rounds;
    ks_graph graph;
    ks_components components;
    ks_indices heaviest; /* by component: 1 + the most messages up to a complete round, or 0 */
    ks_indices steps;
} measurement;

static uint64_t known_size(const ks_worker *worker) {
    return worker->prime.size > worker->search->known_size ? worker->prime.size
                                                           : worker->search->known_size;
}

/* A prime after the head is also reachable with the head as a plain unmatched send. */
bool ksync__is_measuring(const ks_worker *worker) {
    return worker->search->goal->kind == KS_GOAL_CYCLE && !ks_has_head(&worker->node) &&
           known_size(worker) < worker->search->ceiling;
}

/* Takes over `steps`, unless a failure may have left gaps in them. */
static void record(ks_worker *worker, uint64_t size, ks_indices *steps) {
    ks_search *search = worker->search;
    if (worker->budget->status != KSYNC_OK)
        return;
    KS_RELEASE(worker->budget, &worker->prime.steps);
    worker->prime = (ks_lead){worker->index, size, *steps};
    *steps = (ks_indices){0};
    ksync__budget_raise_bound(worker->budget, size == KS_UNBOUNDED ? 0 : size);
    if (size > search->goal->size_limit || ks_size_ends_search(search, size))
        search->over = true;
}

void ksync__note_prime(ks_worker *worker, uint32_t round) {
    uint32_t weight = worker->rounds.origins.at[round].weight;
    if (!KS_PUSH(worker->budget, &worker->rounds.complete, round) || weight <= known_size(worker))
        return;
    ks_indices steps = {0};
    ksync__add_round_steps(worker, round, KSYNC_MARK_OFFENDING, &steps);
    record(worker, weight, &steps);
    KS_RELEASE(worker->budget, &steps);
}

static ks_span arcs_of(const measurement *m, uint32_t round) {
    uint32_t first = m->rounds->origins.at[round].first_arc;
    return (ks_span){first, first + ks_out_degree(&m->graph, round)};
}

static uint32_t *heaviest_from(const measurement *m, uint32_t round) {
    return &m->heaviest.at[m->components.of.at[round]];
}

static uint32_t heaviest_through(const measurement *m, uint32_t arc) {
    uint32_t beyond = *heaviest_from(m, m->rounds->arcs.at[arc].to);
    return beyond ? beyond + ks_step_is_message(m->rounds->arc_steps.at[arc]) : 0;
}

/* Gives a round on a cycle that leads to a complete one, or KSYNC_NONE. Every cycle holds a
 * message. */
static uint32_t weigh(measurement *m) {
    for (size_t i = 0; i < m->rounds->complete.count; i++)
        *heaviest_from(m, m->rounds->complete.at[i]) = 1;
    uint32_t looped = KSYNC_NONE;
    for (size_t i = 0; i < m->components.order.count && ks_working(m->worker); i++) {
        uint32_t round = m->components.order.at[i];
        uint32_t *heaviest = heaviest_from(m, round);
        if (looped != KSYNC_NONE && heaviest != heaviest_from(m, looped)) {
            if (*heaviest_from(m, looped))
                break;
            looped = KSYNC_NONE;
        }
        for (ks_span arcs = arcs_of(m, round); arcs.first < arcs.end; arcs.first++) {
            if (heaviest_from(m, m->rounds->arcs.at[arcs.first].to) == heaviest)
                looped = round;
            else if (heaviest_through(m, arcs.first) > *heaviest)
                *heaviest = heaviest_through(m, arcs.first);
        }
    }
    return looped != KSYNC_NONE && *heaviest_from(m, looped) ? looped : KSYNC_NONE;
}

static void add_heaviest_path(measurement *m) {
    for (uint32_t round = 0; arcs_of(m, round).first < arcs_of(m, round).end;) {
        uint32_t arc = arcs_of(m, round).first;
        while (heaviest_through(m, arc) != *heaviest_from(m, round))
            arc++;
        ksync__add_round_step(m->worker, m->rounds->arc_steps.at[arc], KSYNC_MARK_OFFENDING,
                              &m->steps);
        round = m->rounds->arcs.at[arc].to;
    }
}

static bool add_shortest_path(measurement *m, uint32_t from, uint32_t to, uint32_t marks) {
    ks_indices path = {0};
    bool ok = ksync__graph_path(m->worker->budget, &m->graph, from, to, &path);
    while (ok && path.count) {
        uint32_t arc = arcs_of(m, from).first;
        from = path.at[--path.count];
        while (m->rounds->arcs.at[arc].to != from)
            arc++;
        ksync__add_round_step(m->worker, m->rounds->arc_steps.at[arc], marks, &m->steps);
    }
    KS_RELEASE(m->worker->budget, &path);
    return ok;
}

static bool add_lasso(measurement *m, uint32_t looped) {
    ks_reached reached = {0};
    bool ok = ksync__graph_reach(m->worker->budget, &m->graph, &looped, 1, &reached);
    uint32_t end = KSYNC_NONE;
    for (size_t i = 0; ok && end == KSYNC_NONE; i++) {
        ks_span arcs = arcs_of(m, reached.order.at[i]);
        if (arcs.first == arcs.end && *heaviest_from(m, reached.order.at[i]))
            end = reached.order.at[i];
    }
    ksync__reached_release(m->worker->budget, &reached);
    return ok && add_shortest_path(m, 0, looped, KSYNC_MARK_OFFENDING) &&
           add_shortest_path(m, looped, looped, KSYNC_MARK_OFFENDING | KSYNC_MARK_REPEATABLE) &&
           add_shortest_path(m, looped, end, KSYNC_MARK_OFFENDING);
}

void ksync__measure_primes(ks_worker *worker) {
    ks_budget *budget = worker->budget;
    measurement m = {.worker = worker, .rounds = &worker->rounds};
    bool ok = ksync__graph_build(budget, &m.graph, m.rounds->table.count, &m.rounds->arcs) &&
              ksync__graph_components(budget, &m.graph, &m.components) &&
              KS_FILL(budget, &m.heaviest, m.components.count, 0);
    uint32_t looped = ok ? weigh(&m) : KSYNC_NONE;
    if (looped != KSYNC_NONE) {
        if (add_lasso(&m, looped))
            record(worker, KS_UNBOUNDED, &m.steps);
    } else if (ok && ks_working(worker) && *heaviest_from(&m, 0) - 1 > known_size(worker)) {
        add_heaviest_path(&m);
        record(worker, *heaviest_from(&m, 0) - 1, &m.steps);
    }
    ksync__graph_release(budget, &m.graph);
    ksync__components_release(budget, &m.components);
    KS_RELEASE(budget, &m.heaviest);
    KS_RELEASE(budget, &m.steps);
}
