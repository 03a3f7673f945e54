#include "actors/fairness.h"

enum {
    ACTOR_SHIFT = 40,
    KIND_SHIFT = 34,
    EFFORT_PER_EDGE = 4
};

static uint64_t agent_of(const ks_round *r, uint32_t arc) {
    ks_deed deed = r->locals.steps.at[r->search.labels.at[arc]].deed;
    uint64_t which =
        deed.kind == KSYNC_STEP_ACTION ? deed.subject
        : deed.kind == KSYNC_STEP_RECEIVE
            ? ksync__queue_of_item(&r->locals.behaviour->post, ks_item(deed.subject, false))
            : 0;
    return (uint64_t)deed.actor << ACTOR_SHIFT | (uint64_t)deed.kind << KIND_SHIFT | which;
}

static bool is_sure(const ks_round *r, uint32_t arc) {
    return !(r->search.labels.at[arc] & KS_DOUBTFUL);
}

static bool stays(const ks_fair_components *f, uint32_t node, uint32_t arc) {
    const uint32_t *of = f->components.of.at;
    uint32_t to = f->round->search.edges.to.at[arc];
    return is_sure(f->round, arc) && to < f->round->search.edges.size && of[to] == of[node];
}

/* Whether the agent cannot move at a node, or moves from there by `arc` without leaving. */
static bool is_served(const ks_fair_components *f, uint32_t node, uint64_t agent, uint32_t *arc) {
    bool can_move = false;
    *arc = KSYNC_NONE;
    KS_EACH (i, ks_arcs_of(&f->round->search.edges, node)) {
        if (!is_sure(f->round, i) || agent_of(f->round, i) != agent)
            continue;
        can_move = true;
        *arc = stays(f, node, i) ? i : *arc;
    }
    return !can_move || *arc != KSYNC_NONE;
}

/* An agent that can move all along can do so at the first node. */
static bool is_fair(const ks_fair_components *f, const uint32_t *nodes, size_t count) {
    bool has_loop = false;
    KS_EACH (arc, ks_arcs_of(&f->round->search.edges, nodes[0]))
        has_loop |= stays(f, nodes[0], arc);
    KS_EACH (arc, ks_arcs_of(&f->round->search.edges, nodes[0])) {
        size_t i = 0;
        uint32_t move = 0;
        if (!has_loop || !is_sure(f->round, arc))
            continue;
        while (i < count && !is_served(f, nodes[i], agent_of(f->round, arc), &move))
            i++;
        if (i == count)
            return false;
    }
    return has_loop;
}

static bool list_fair(ks_fair_components *f) {
    ks_budget *budget = f->round->search.budget;
    const ks_indices *order = &f->components.order;
    ks_arcs arcs = {0};
    uint32_t count = 0;
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < order->count; first = end) {
        while (end < order->count &&
               f->components.of.at[order->at[end]] == f->components.of.at[order->at[first]])
            end++;
        bool is_kept = is_fair(f, order->at + first, end - first);
        for (size_t i = first; ok && is_kept && i < end; i++)
            ok = ks_add_arc(budget, &arcs, count, order->at[i]);
        count += is_kept;
        ok = ok && ks_tick(budget, first);
    }
    ok = ok && ksync__graph_build(budget, &f->members, count, &arcs);
    KS_FREE(&arcs);
    return ok;
}

bool ksync__find_fair_components(ks_fair_components *fair, uint32_t party) {
    ks_round *r = fair->round;
    ks_search *search = &r->search;
    ks_bytes is_left_out = {0};
    bool ok = ksync__tidy_edges(search) &&
              KS_FILL(search->budget, &is_left_out, ks_node_count(search), true);
    for (uint32_t node = 0; ok && node < search->edges.size; node++)
        is_left_out.at[node] =
            party != KSYNC_NONE && !ks_waits_in(&r->locals, ks_node_at(r, node), party);
    for (size_t i = 0; ok && i < r->cut.count; i++)
        is_left_out.at[r->cut.at[i]] = true;
    *search->effort += EFFORT_PER_EDGE * search->edges.to.count;
    ok = ok &&
         ksync__components_without(search->budget, &search->edges, is_left_out.at,
                                   &fair->components) &&
         list_fair(fair);
    KS_FREE(&is_left_out);
    return ok;
}

void ksync__fair_components_release(ks_fair_components *fair) {
    ksync__components_release(&fair->components);
    ksync__graph_release(&fair->members);
}

typedef struct {
    const ks_fair_components *fair;
    ks_edges *loop;
    uint32_t at;       /* where it ends so far */
    ks_edges reached;  /* by a breadth-first search; `from` is a place in this list */
    ks_bytes was_seen; /* by node */
} looper;

static bool go(looper *l, uint32_t to, uint32_t label) {
    ks_edge edge = {l->at, to, label};
    l->at = to;
    return KS_PUSH(l->fair->round->search.budget, l->loop, edge);
}

static bool follow_path(looper *l, uint32_t place) {
    ks_budget *budget = l->fair->round->search.budget;
    ks_indices path = {0};
    bool ok = true;
    for (; ok && place; place = l->reached.at[place].from)
        ok = KS_PUSH(budget, &path, place);
    for (size_t i = path.count; ok && i--;)
        ok = go(l, l->reached.at[path.at[i]].to, l->reached.at[path.at[i]].label);
    KS_FREE(&path);
    return ok;
}

/* Goes by a shortest way to the node `goal`, or with KSYNC_NONE, to where the agent is served. */
static bool go_to(looper *l, uint32_t goal, uint64_t agent) {
    const ks_search *search = &l->fair->round->search;
    uint32_t move = KSYNC_NONE;
    uint32_t place = 0;
    l->reached.count = 0;
    if (!KS_FILL(search->budget, &l->was_seen, search->edges.size, false) ||
        !KS_PUSH(search->budget, &l->reached, (ks_edge){0, l->at}))
        return false;
    for (;; place++) {
        uint32_t node = l->reached.at[place].to;
        if (goal == KSYNC_NONE ? is_served(l->fair, node, agent, &move) : node == goal)
            break;
        KS_EACH (arc, ks_arcs_of(&search->edges, node)) {
            uint32_t to = search->edges.to.at[arc];
            if (!stays(l->fair, node, arc) || l->was_seen.at[to])
                continue;
            l->was_seen.at[to] = true;
            if (!KS_PUSH(search->budget, &l->reached, (ks_edge){place, to, search->labels.at[arc]}))
                return false;
        }
    }
    return follow_path(l, place) &&
           (move == KSYNC_NONE || go(l, search->edges.to.at[move], search->labels.at[move]));
}

bool ksync__add_fair_loop(const ks_fair_components *fair, uint32_t node, ks_edges *loop) {
    const ks_search *search = &fair->round->search;
    looper l = {fair, loop, node};
    bool ok = true;
    KS_EACH (arc, ks_arcs_of(&search->edges, node))
        if (ok && is_sure(fair->round, arc))
            ok = go_to(&l, KSYNC_NONE, agent_of(fair->round, arc));
    ok = ok && go_to(&l, node, 0);
    KS_FREE(&l.reached);
    KS_FREE(&l.was_seen);
    return ok;
}
