#include "protocol/runs.h"

/* In place of a number of events: the run has gone on where the next one does not count. */
#define PASSED_OVER UINT32_MAX

/* A node is a point that branches, and then how many events of each role are matched. */
typedef struct {
    ks_protocol_check *check;
    const ks_path *path;
    ks_graph lines;    /* from each role to its steps */
    ks_indices wanted; /* by role: how many of those count */
    ks_intern nodes;
    ks_indices parents, node;
    uint32_t last; /* from which all was matched, or KSYNC_NONE */
} matcher;

static bool start_matcher(matcher *m) {
    const ks_wiring *wiring = m->check->wiring;
    ks_budget *budget = m->check->budget;
    uint32_t roles = m->check->global->role_count;
    ks_arcs arcs = {0};
    bool ok = ks_spend(m->check, m->path->count + roles);
    for (size_t i = 0; ok && i < m->path->count; i++)
        ok = wiring->moves.at[m->path->at[i].move].label == KSYNC_NONE ||
             ks_add_arc(budget, &arcs, ks_act_of(m->check, m->path->at[i].move).role, i);
    ok = ok && ksync__graph_build(budget, &m->lines, roles, &arcs) &&
         KS_FILL(budget, &m->node, (size_t)roles + 1, 0);
    for (uint32_t role = 0; ok && role < roles; role++)
        ok = KS_PUSH(budget, &m->wanted, ks_out_degree(&m->lines, role));
    KS_FREE(&arcs);
    return ok;
}

static void release_matcher(matcher *m) {
    ksync__graph_release(&m->lines);
    ksync__intern_release(&m->nodes);
    KS_FREE_INDICES(&m->wanted, &m->parents, &m->node);
}

static void pass_over(matcher *m, uint32_t role) {
    uint32_t *matched = &m->node.at[1 + role];
    *matched = *matched < ks_out_degree(&m->lines, role) ? PASSED_OVER : *matched;
}

static bool takes(matcher *m, const ks_point *point, size_t *left) {
    uint32_t *matched = &m->node.at[1 + point->role];
    if (*matched >= m->wanted.at[point->role]) {
        pass_over(m, point->role);
        return true;
    }
    uint32_t step = m->lines.to.at[m->lines.first.at[point->role] + (*matched)++];
    --*left;
    return ks_same_act(ks_act_of(m->check, m->path->at[step].move),
                       (ks_act){point->kind, point->role, point->peer, point->text});
}

/* Follows the protocol from `index` to where it next branches. */
static bool follow(matcher *m, uint32_t parent, uint32_t index) {
    const ks_point *points = m->check->global->points.at;
    size_t left = 0;
    uint64_t work = 8 + m->node.count;
    for (size_t role = 0; role < m->wanted.count; role++)
        left += m->node.at[1 + role] < m->wanted.at[role]
                    ? m->wanted.at[role] - m->node.at[1 + role]
                    : 0;
    for (; left && points[index].kind != KS_CHOOSES && points[index].kind != KS_LOOPS;
         index = points[index].next, work++)
        if (points[index].kind == KS_RETURNS ||
            (points[index].kind != KS_JUMPS && !takes(m, &points[index], &left)))
            return ks_spend(m->check, work);
    m->node.at[0] = index;
    uint32_t node = ksync__intern_add(m->check->budget, &m->nodes, KS_SLICE_OF_VECTOR(&m->node));
    m->last = left ? m->last : node;
    return node != KSYNC_NONE &&
           (node < m->parents.count || KS_PUSH(m->check->budget, &m->parents, parent)) &&
           ks_spend(m->check, work);
}

/* A run can go round an endless loop until its roles are matched, and then on for the others. */
static bool leave(matcher *m, uint32_t loop) {
    const ks_graph *parts = &m->check->global->parts;
    KS_EACH (i, ks_arcs_of(parts, loop)) {
        if (m->node.at[1 + parts->to.at[i]] < m->wanted.at[parts->to.at[i]])
            return false;
        pass_over(m, parts->to.at[i]);
    }
    return true;
}

/* From the node at hand. */
static bool match(matcher *m) {
    ksync__intern_release(&m->nodes);
    m->parents.count = 0;
    m->last = KSYNC_NONE;
    bool ok = follow(m, KSYNC_NONE, m->node.at[0]);
    for (uint32_t i = 0; ok && m->last == KSYNC_NONE && i < 2 * m->parents.count; i++) {
        const uint32_t *node = ks_interned_indices(&m->nodes, i / 2).at;
        const ks_point *point = &m->check->global->points.at[*node];
        uint32_t next = i % 2 ? point->other : point->next;
        memcpy(m->node.at, node, m->node.count * sizeof *node);
        if (next != KSYNC_NONE && (i % 2 == 0 || point->kind != KS_LOOPS || leave(m, point->peer)))
            ok = follow(m, i / 2, next);
    }
    return ok;
}

bool ksync__is_off_protocol(ks_protocol_check *check, const ks_path *path, bool *is_off) {
    matcher m = {check, path};
    bool ok = start_matcher(&m) && match(&m);
    *is_off = ok && m.last == KSYNC_NONE;
    release_matcher(&m);
    return ok;
}

/* Along a run that fits all but the role's last event: the last choice after which that could come.
 */
static const ks_point *find_choice(ks_protocol_check *check, uint32_t role) {
    matcher all = {check, &check->witness};
    matcher own = all;
    ks_indices run = {0};
    const ks_point *choice = NULL;
    bool ok = start_matcher(&all) && start_matcher(&own);
    for (uint32_t other = 0; ok && other < all.wanted.count; other++) {
        all.wanted.at[other] -= other == role;
        own.wanted.at[other] *= other == role;
    }
    ok = ok && match(&all);
    for (uint32_t node = ok ? all.last : KSYNC_NONE; ok && node != KSYNC_NONE;
         node = all.parents.at[node])
        ok = KS_PUSH(check->budget, &run, node);
    for (size_t low = 0, high = run.count; ok && low < high;) {
        size_t middle = (low + high) / 2;
        const uint32_t *node = ks_interned_indices(&all.nodes, run.at[middle]).at;
        memcpy(own.node.at, node, own.node.count * sizeof *node);
        bool can_come =
            node[1 + role] != PASSED_OVER && (ok = match(&own)) && own.last != KSYNC_NONE;
        choice = can_come ? &check->global->points.at[*node] : choice;
        *(can_come ? &high : &low) = middle + !can_come;
    }
    KS_FREE(&run);
    release_matcher(&all);
    release_matcher(&own);
    return ok && choice && choice->kind == KS_CHOOSES ? choice : NULL;
}

/* The chooser's own event conflicts with the others' too, but it is they who do not know. */
void ksync__find_culprit(ks_protocol_check *check, ks_culprit *culprit) {
    const ks_path *path = &check->witness;
    ks_bytes was_tried = {0};
    *culprit = (ks_culprit){(uint32_t)path->count - 1};
    for (size_t i = KS_FILL(check->budget, &was_tried, check->global->role_count, 0) ? path->count
                                                                                     : 0;
         i-- && check->effort;) {
        if (check->wiring->moves.at[path->at[i].move].label == KSYNC_NONE)
            continue;
        uint32_t role = ks_act_of(check, path->at[i].move).role;
        const ks_point *choice = was_tried.at[role] ? NULL : find_choice(check, role);
        was_tried.at[role] = true;
        if (choice && (!culprit->choice || choice->role != role))
            *culprit = (ks_culprit){(uint32_t)i, choice};
        if (choice && choice->role != role)
            break;
    }
    KS_FREE(&was_tried);
}
