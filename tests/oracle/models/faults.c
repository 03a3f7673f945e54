#include "oracle/models/faults.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SEARCHED_MAIL = 14,
    STATE_TUPLES = MOST_STATES * MOST_STATES * MOST_STATES * MOST_STATES,
    ALL = 255,
    UNSEEN = -1
};

typedef struct {
    int source, target, mover, read; /* `read` is a letter, or -1 */
} edge;

typedef struct {
    plain_world world;
    int first_edge, end_edge;
    int waiting, truths;
    bool is_cut;
    int component; /* the same number for all its nodes */
} node;

/* It has only the sure edges. */
typedef struct {
    const plain_model *m;
    node *nodes;
    edge *edges;
    int *slots;
    int node_count, edge_count, node_capacity, edge_capacity, slot_count, most_nodes;
    bool is_cut, has_failure;
} graph;

static int *numbers(int count) {
    int *all = calloc((size_t)count + 1, sizeof *all);
    if (!all)
        abort();
    return all;
}

/* Gives UNSEEN if there is no room for a new one. */
static int node_of(graph *g, const plain_world *w) {
    uint64_t hash = 0;
    for (size_t i = 0; i < sizeof *w; i += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, (const char *)w + i,
               sizeof *w - i < sizeof word ? sizeof *w - i : sizeof word);
        hash = (hash ^ hash >> 29 ^ word) * 0x9e3779b97f4a7c15U;
    }
    int slot = (int)((hash >> 32) % (uint64_t)g->slot_count);
    for (; g->slots[slot]; slot = (slot + 1) % g->slot_count)
        if (!memcmp(&g->nodes[g->slots[slot] - 1].world, w, sizeof *w))
            return g->slots[slot] - 1;
    if (g->node_count == g->most_nodes || w->has_overflowed)
        return UNSEEN;
    g->nodes = with_room(g->nodes, g->node_count, &g->node_capacity, sizeof *g->nodes);
    g->nodes[g->node_count] = (node){
        .world = *w, .waiting = waiting_parties(g->m, w), .truths = true_properties(g->m, w)};
    return (g->slots[slot] = ++g->node_count) - 1;
}

static void add_edge(graph *g, int source, const plain_step *step) {
    int target = step->failing ? UNSEEN : node_of(g, &step->after);
    g->has_failure |= step->failing != 0;
    g->is_cut |= target == UNSEEN && !step->failing;
    g->nodes[source].is_cut |= target == UNSEEN && step->is_sure;
    if (target != UNSEEN && step->is_sure) {
        g->edges = with_room(g->edges, g->edge_count, &g->edge_capacity, sizeof *g->edges);
        g->edges[g->edge_count++] =
            (edge){source, target, step->mover, step->kind == STEP_RECEIVE ? step->letter : -1};
    }
}

static int mail_count(const plain_world *w) {
    return w->ordered.count + w->unordered.count;
}

static graph explore(const plain_model *m, const plain_world *from, bool only_sure,
                     int most_nodes) {
    graph g = {.m = m, .most_nodes = most_nodes, .slot_count = 2 * most_nodes + 1};
    plain_steps steps = {0};
    g.slots = numbers(g.slot_count);
    node_of(&g, from);
    for (int n = 0; n < g.node_count; n++) {
        g.nodes[n].first_edge = g.edge_count;
        if (mail_count(&g.nodes[n].world) > mail_count(from) + MOST_SEARCHED_MAIL) {
            g.is_cut = g.nodes[n].is_cut = true;
        } else {
            list_steps(m, &g.nodes[n].world, &steps);
            for (int i = 0; i < steps.count; i++)
                if (steps.at[i].is_sure || !only_sure)
                    add_edge(&g, n, &steps.at[i]);
        }
        g.nodes[n].end_edge = g.edge_count;
    }
    free(steps.at);
    free(g.slots);
    return g;
}

/* Lists the nodes that are UNSEEN, each after those that a depth-first search reaches from it. */
static int list_in_finishing_order(const graph *g, int *order) {
    int *stack = numbers(g->node_count);
    int *visits = numbers(g->node_count);
    int count = 0;
    for (int root = 0; root < g->node_count; root++) {
        int depth = 0;
        if (!visits[root] && g->nodes[root].component == UNSEEN)
            visits[stack[depth++] = root]++;
        while (depth) {
            int n = stack[depth - 1];
            int e = g->nodes[n].first_edge + visits[n]++ - 1;
            if (e == g->nodes[n].end_edge)
                order[count++] = stack[--depth];
            else if (!visits[g->edges[e].target] &&
                     g->nodes[g->edges[e].target].component == UNSEEN)
                visits[stack[depth++] = g->edges[e].target]++;
        }
    }
    free(stack);
    free(visits);
    return count;
}

typedef struct {
    bool is_final, is_fair;
    int always_waiting, always_true, neglectful;
} component;

static int neglectful_in(const plain_model *m, const plain_world *w, const bool *is_read) {
    int actors = 0;
    for (int i = 0; i < mail_count(w); i++) {
        int letter = i < w->ordered.count ? w->ordered.letters[i]
                                          : w->unordered.letters[i - w->ordered.count];
        if (!is_read[letter] && !m->actors[receiver_of(letter)].is_excused)
            actors |= 1 << receiver_of(letter);
    }
    return actors;
}

static bool can_move(const graph *g, int n, int mover) {
    for (int e = g->nodes[n].first_edge; e < g->nodes[n].end_edge; e++)
        if (g->edges[e].mover == mover)
            return true;
    return false;
}

static component judge(const graph *g, const int *members, int count) {
    component c = {.is_final = true, .always_waiting = ALL, .always_true = ALL};
    const node *first = &g->nodes[members[0]];
    bool is_read[LETTERS] = {false};
    bool moves_inside[MOVERS] = {false};
    bool is_cut = false;
    for (int i = 0; i < count; i++) {
        const node *n = &g->nodes[members[i]];
        is_cut |= n->is_cut;
        c.always_waiting &= n->waiting;
        c.always_true &= n->truths;
        for (int e = n->first_edge; e < n->end_edge; e++) {
            bool is_inside = g->nodes[g->edges[e].target].component == n->component;
            c.is_final &= is_inside;
            c.is_fair |= is_inside;
            moves_inside[g->edges[e].mover] |= is_inside;
            if (g->edges[e].read >= 0)
                is_read[g->edges[e].read] = true;
        }
    }
    c.is_final &= !is_cut;
    c.is_fair &= !is_cut;
    for (int e = first->first_edge; c.is_fair && e < first->end_edge; e++) {
        bool is_put_off = !moves_inside[g->edges[e].mover];
        for (int i = 0; is_put_off && i < count; i++)
            is_put_off = can_move(g, members[i], g->edges[e].mover);
        c.is_fair = !is_put_off;
    }
    for (int i = 0; c.is_final && i < count; i++)
        c.neglectful |= neglectful_in(g->m, &g->nodes[members[i]].world, is_read);
    return c;
}

/* Judges the strong components among the nodes in which all of `parties` wait, by Kosaraju's two
 * passes. The caller frees them. */
static component *components_of(graph *g, int parties, int *count) {
    int *order = numbers(g->node_count);
    int *members = numbers(g->node_count);
    int *last_into = numbers(g->node_count);
    int *earlier_into = numbers(g->edge_count);
    component *all = NULL;
    int capacity = 0;
    *count = 0;
    for (int n = 0; n < g->node_count; n++)
        g->nodes[n].component = parties & ~g->nodes[n].waiting ? g->node_count : UNSEEN;
    for (int e = 0; e < g->edge_count; e++) {
        earlier_into[e + 1] = last_into[g->edges[e].target];
        last_into[g->edges[e].target] = e + 1;
    }
    for (int i = list_in_finishing_order(g, order); i--;) {
        int size = 0;
        if (g->nodes[order[i]].component != UNSEEN)
            continue;
        g->nodes[members[size++] = order[i]].component = *count;
        for (int at = 0; at < size; at++)
            for (int e = last_into[members[at]]; e; e = earlier_into[e])
                if (g->nodes[g->edges[e - 1].source].component == UNSEEN)
                    g->nodes[members[size++] = g->edges[e - 1].source].component = *count;
        all = with_room(all, *count, &capacity, sizeof *all);
        all[(*count)++] = judge(g, members, size);
    }
    free(order);
    free(members);
    free(last_into);
    free(earlier_into);
    return all;
}

static int longest_queue_in(const plain_world *w) {
    int lengths[MOST_ACTORS][MOST_ACTORS] = {{0}};
    int longest = 0;
    for (int i = 0; i < w->ordered.count; i++) {
        int length =
            ++lengths[sender_of(w->ordered.letters[i])][receiver_of(w->ordered.letters[i])];
        longest = length > longest ? length : longest;
    }
    return longest;
}

static int tuple_of(const plain_world *w) {
    int tuple = 0;
    for (int i = 0; i < MOST_ACTORS; i++)
        tuple = tuple * MOST_STATES + w->locals[i].state;
    return tuple;
}

static plain_world rarest_in(const graph *g) {
    int *counts = numbers(STATE_TUPLES);
    const plain_world *rarest = &g->nodes[0].world;
    for (int n = 0; n < g->node_count; n++)
        counts[tuple_of(&g->nodes[n].world)]++;
    for (int n = 0; n < g->node_count; n++)
        if (!tuple_of(rarest) || counts[tuple_of(&g->nodes[n].world)] <= counts[tuple_of(rarest)])
            rarest = &g->nodes[n].world;
    free(counts);
    return *rarest;
}

plain_faults faults_of_model(const plain_model *m, int most_nodes) {
    plain_world first = first_world(m);
    graph g = explore(m, &first, false, most_nodes);
    plain_faults f = {.is_complete = !g.is_cut,
                      .has_bad_state = g.has_failure,
                      .node_count = g.node_count,
                      .rarest = rarest_in(&g)};
    int ever_waiting = 0;
    int count = 0;
    for (int n = 0; n < g.node_count; n++) {
        int length = longest_queue_in(&g.nodes[n].world);
        f.longest_queue = length > f.longest_queue ? length : f.longest_queue;
        f.has_bad_state |= (properties_of(m, ALWAYS) & ~g.nodes[n].truths) != 0;
        f.reached |= g.nodes[n].truths;
        ever_waiting |= g.nodes[n].waiting;
    }
    component *all = components_of(&g, 0, &count);
    for (int i = 0; i < count; i++) {
        f.neglectful |= all[i].neglectful;
        f.starving |= all[i].is_final ? all[i].always_waiting : 0;
        if (all[i].is_final || (m->is_weakly_fair && all[i].is_fair))
            f.unsettled |= properties_of(m, EVENTUALLY) & ~all[i].always_true;
    }
    free(all);
    for (int party = 1; m->is_weakly_fair && party <= ever_waiting; party *= 2) {
        all = components_of(&g, party, &count);
        for (int i = 0; i < count; i++)
            f.starving |= all[i].is_fair ? party : 0;
        free(all);
    }
    free(g.nodes);
    free(g.edges);
    return f;
}

plain_prospects prospects_from(const plain_model *m, const plain_world *w, int most_nodes) {
    graph g = explore(m, w, true, most_nodes);
    plain_prospects p = {.starving = ALL, .unsettled = properties_of(m, EVENTUALLY)};
    bool is_read[LETTERS] = {false};
    int count = 0;
    for (int n = 0; n < g.node_count; n++)
        p.starving &= g.nodes[n].waiting;
    for (int e = 0; e < g.edge_count; e++)
        if (g.edges[e].read >= 0)
            is_read[g.edges[e].read] = true;
    p.neglectful = neglectful_in(m, w, is_read);
    component *all = components_of(&g, 0, &count);
    for (int i = 0; i < count; i++)
        p.unsettled &= all[i].is_final ? ~all[i].always_true : ALL;
    free(all);
    free(g.nodes);
    free(g.edges);
    return p;
}
