#include "protocol/overtaking.h"

/* A node is a state of the outline and a set of roles. */
typedef struct {
    const ks_knowledge *k;
    ks_budget *budget;
    ks_intern sets;
    ks_table nodes;
    ks_arcs came_by; /* by node: from its parent or KSYNC_NONE, by an edge */
    ks_indices roles;
} finder;

static bool is_held(const finder *f, uint32_t set, uint32_t role) {
    ks_indices roles = ks_interned_indices(&f->sets, set);
    return ks_set_has(&roles, role);
}

static bool pass(finder *f, uint32_t parent, uint32_t index) {
    const ks_outline_edge *edge = &f->k->outline->edges.at[index];
    uint32_t set = parent == KSYNC_NONE ? 0 : ks_low(*ks_table_key(&f->nodes, parent));
    if (is_held(f, set, edge->sender) && !is_held(f, set, edge->receiver)) {
        ks_indices roles = ks_interned_indices(&f->sets, set);
        f->roles.count = 0;
        if (!KS_APPEND(f->budget, &f->roles, roles.at, roles.count) ||
            !KS_PUSH(f->budget, &f->roles, edge->receiver) ||
            !ks_spend(f->k->check, 4 * f->roles.count))
            return false;
        ksync__indices_make_set(&f->roles);
        set = ksync__intern_add(f->budget, &f->sets, KS_SLICE_OF_VECTOR(&f->roles));
    }
    uint64_t key = ks_pair(ks_target_for(f->k->check->global, edge, f->k->role), set);
    return set != KSYNC_NONE &&
           ks_arrive(f->budget, &f->nodes, &f->came_by, key, (ks_arc){parent, index}) &&
           ks_spend(f->k->check, 8);
}

static bool is_offered(const ks_knowledge *k, ks_act act) {
    size_t low = 0;
    for (size_t high = k->offers.count; low < high;) {
        size_t middle = (low + high) / 2;
        bool is_less = ks_pair(k->offers.at[middle].act.peer, k->offers.at[middle].act.message) <
                       ks_pair(act.peer, act.message);
        *(is_less ? &low : &high) = middle + is_less;
    }
    return low < k->offers.count && ks_same_act(k->offers.at[low].act, act);
}

static bool tell(finder *f, uint32_t node, const ks_outline_edge *last, ks_acts *acts) {
    const ks_outline_edge *edges = f->k->outline->edges.at;
    ks_indices *way = &f->roles;
    bool ok = true;
    for (way->count = 0; ok && node != KSYNC_NONE; node = f->came_by.at[node].from)
        ok = KS_PUSH(f->budget, way, node);
    ok = ok && ksync__lead_to(f->k, edges[f->came_by.at[way->at[way->count - 1]].to].source, acts);
    while (ok && way->count) {
        node = way->at[--way->count];
        const ks_outline_edge *edge = &edges[f->came_by.at[node].to];
        uint32_t set = ks_low(*ks_table_key(&f->nodes, node));
        if (edge->sender != KSYNC_NONE && !is_held(f, set, edge->sender))
            ok = KS_PUSH(f->k->check->budget, acts, ks_send_of(edge)) &&
                 (is_held(f, set, edge->receiver) ||
                  KS_PUSH(f->k->check->budget, acts, ks_receive_of(edge)));
    }
    return ok && KS_PUSH(f->k->check->budget, acts, ks_send_of(last)) &&
           KS_PUSH(f->k->check->budget, acts, ks_receive_of(last));
}

bool ksync__find_overtaking(const ks_knowledge *k, uint32_t sender, ks_acts *acts) {
    ks_budget scratch = ks_scope_of(k->check->budget);
    finder f = {k, &scratch, .nodes.width = 1};
    bool ok = ksync__intern_add(f.budget, &f.sets,
                                (ks_slice){(const char *)&k->role, sizeof k->role}) != KSYNC_NONE;
    for (size_t i = 0; ok && i < k->offers.count; i++)
        ok = k->offers.at[i].act.peer == sender || pass(&f, KSYNC_NONE, k->offers.at[i].edge);
    for (uint32_t node = 0; ok && !acts->count && node < f.nodes.count; node++) {
        uint64_t key = *ks_table_key(&f.nodes, node);
        if (is_held(&f, ks_low(key), sender))
            continue;
        for (ks_span edges = ks_edges_from(k->outline, ks_high(key));
             ok && !acts->count && edges.first < edges.end; edges.first++) {
            const ks_outline_edge *edge = &k->outline->edges.at[edges.first];
            if (edge->sender != sender || edge->receiver != k->role)
                ok = pass(&f, node, edges.first);
            else if (is_offered(k, ks_receive_of(edge)))
                ok = tell(&f, node, edge, acts);
        }
    }
    ksync__budget_end(&scratch);
    return ok;
}
