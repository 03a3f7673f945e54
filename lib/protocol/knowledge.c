#include "protocol/knowledge.h"

#include <stdlib.h>

static uint32_t pass_unseen(const void *knowledge, uint32_t state) {
    const ks_knowledge *k = knowledge;
    ks_span edges = ks_edges_from(k->outline, state);
    if (ks_span_size(edges) != 1 || ks_involves(&k->outline->edges.at[edges.first], k->role))
        return KSYNC_NONE;
    return ks_target_for(k->check->global, &k->outline->edges.at[edges.first], k->role);
}

static bool add_state(ks_knowledge *k, ks_arc came_by) {
    ksync__indices_make_set(&k->kernel);
    uint32_t state =
        ksync__intern_add(k->check->budget, &k->kernels, KS_SLICE_OF_VECTOR(&k->kernel));
    k->kernel.count = 0;
    return state != KSYNC_NONE &&
           (state < k->came_by.count || KS_PUSH(k->check->budget, &k->came_by, came_by));
}

bool ksync__knowledge_start(ks_knowledge *k, uint32_t role) {
    ks_budget *budget = k->check->budget;
    ksync__intern_release(&k->kernels);
    k->role = role;
    k->members.width = 1;
    k->came_by.count = k->kernel.count = 0;
    if (!k->walk.chains)
        k->walk = (ks_chain_walk){&k->outline->chains, pass_unseen, k};
    return ks_spend(k->check, 1 + k->walk.passed.count) &&
           ksync__begin_walk(budget, &k->walk, role) &&
           KS_PUSH(budget, &k->kernel, ksync__walk_from(&k->walk, 0)) && add_state(k, (ks_arc){0});
}

static ks_act act_on(const ks_knowledge *k, uint32_t index) {
    const ks_outline_edge *edge = &k->outline->edges.at[index];
    return edge->sender == k->role ? ks_send_of(edge) : ks_receive_of(edge);
}

static int compare_offers(const void *left, const void *right) {
    const ks_offer *a = left;
    const ks_offer *b = right;
    int order = ks_compare(ks_pair(a->act.kind, a->act.peer), ks_pair(b->act.kind, b->act.peer));
    return order ? order
                 : ks_compare(ks_pair(a->act.message, a->edge), ks_pair(b->act.message, b->edge));
}

static bool look_at_member(ks_knowledge *k, uint32_t member) {
    ks_budget *budget = k->check->budget;
    ks_span edges = ks_edges_from(k->outline, (uint32_t)*ks_table_key(&k->members, member));
    bool ok = ks_spend(k->check, 4 + 8 * (uint64_t)ks_span_size(edges));
    for (uint32_t i = edges.first; ok && i < edges.end; i++) {
        const ks_outline_edge *edge = &k->outline->edges.at[i];
        if (ks_involves(edge, k->role)) {
            ok = KS_PUSH(budget, &k->offers, (ks_offer){act_on(k, i), i});
            continue;
        }
        uint32_t target =
            ksync__walk_from(&k->walk, ks_target_for(k->check->global, edge, k->role));
        uint32_t next = ksync__table_add(budget, &k->members, &(uint64_t){target});
        ok = next != KSYNC_NONE && ks_add_arc(budget, &k->unseen, next, member);
    }
    return ok;
}

bool ksync__look_at_state(ks_knowledge *k, uint32_t state) {
    ks_budget *budget = k->check->budget;
    ks_indices kernel = ks_interned_indices(&k->kernels, state);
    bool ok = true;
    k->state = state;
    k->unseen.count = k->offers.count = 0;
    ksync__table_clear(&k->members);
    for (size_t i = 0; ok && i < kernel.count; i++)
        ok = ksync__table_add(budget, &k->members, &(uint64_t){kernel.at[i]}) != KSYNC_NONE;
    for (uint32_t member = 0; ok && member < k->members.count; member++)
        ok = look_at_member(k, member);
    if (k->offers.count)
        qsort(k->offers.at, k->offers.count, sizeof *k->offers.at, compare_offers);
    for (const ks_offer *offer = k->offers.at, *end = KS_END(&k->offers); ok && offer < end;
         offer++)
        ok = KS_PUSH(budget, &k->kernel,
                     ksync__walk_from(&k->walk, k->outline->edges.at[offer->edge].target)) &&
             ((offer + 1 < end && ks_same_act(offer[1].act, offer->act)) ||
              add_state(k, (ks_arc){state, offer->edge}));
    return ok;
}

/* A node is the number of the role's events that are left, and a state of the outline. */
bool ksync__lead_to(const ks_knowledge *k, uint32_t member, ks_acts *acts) {
    ks_budget *budget = k->check->budget;
    ks_table nodes = {.width = 1};
    ks_arcs came_by = {0};
    ks_indices edges = {0};
    uint32_t node = 0;
    bool ok = true;
    for (uint32_t state = k->state; ok && state; state = k->came_by.at[state].from)
        ok = KS_PUSH(budget, &edges, k->came_by.at[state].to);
    ok = ok && ks_arrive(budget, &nodes, &came_by, ks_pair((uint32_t)edges.count, 0), (ks_arc){0});
    for (; ok && *ks_table_key(&nodes, node) != member; node++) {
        uint64_t key = *ks_table_key(&nodes, node);
        for (ks_span own = ks_edges_from(k->outline, ks_low(key));
             ok && own.first < own.end && (ok = ks_spend(k->check, 8)); own.first++) {
            const ks_outline_edge *edge = &k->outline->edges.at[own.first];
            bool is_seen = ks_involves(edge, k->role);
            if (is_seen &&
                !(edges.at && ks_high(key) &&
                  ks_same_act(act_on(k, own.first), act_on(k, edges.at[ks_high(key) - 1]))))
                continue;
            uint32_t target = ks_target_for(k->check->global, edge, k->role);
            ok = ks_arrive(budget, &nodes, &came_by, ks_pair(ks_high(key) - is_seen, target),
                           (ks_arc){node, own.first});
        }
    }
    for (edges.count = 0; ok && node; node = came_by.at[node].from)
        ok = KS_PUSH(budget, &edges, came_by.at[node].to);
    while (ok && edges.count) {
        const ks_outline_edge *edge = &k->outline->edges.at[edges.at[--edges.count]];
        ok = edge->sender == KSYNC_NONE || (KS_PUSH(budget, acts, ks_send_of(edge)) &&
                                            KS_PUSH(budget, acts, ks_receive_of(edge)));
    }
    ksync__table_release(&nodes);
    KS_FREE(&came_by);
    KS_FREE(&edges);
    return ok;
}
