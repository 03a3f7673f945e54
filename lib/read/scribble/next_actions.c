#include "read/scribble/next_actions.h"

#include <stdlib.h>

#include "support/table.h"

static bool is_passed(const ks_view *v, const ks_point *point) {
    return point->kind == KS_JUMPS || point->kind == KS_LOOPS ||
           (point->kind == KS_CHOOSES ? point->other == KSYNC_NONE
                                      : point->kind != KS_RETURNS && point->role != v->role);
}

static uint32_t skip(const ks_view *v, uint32_t point) {
    return ksync__skip_along(&v->chains, v->role, point);
}

/* A way that runs in a circle ends where it meets itself. */
uint32_t ksync__point_ahead(ks_view *view, uint32_t point) {
    uint32_t *ahead = view->ahead.at;
    uint32_t end = skip(view, point);
    size_t first = view->passed.count;
    for (; ahead[end] == KSYNC_NONE && is_passed(view, &view->points->at[end]);
         end = skip(view, ks_next_for(view->global, &view->points->at[end], view->role))) {
        ahead[end] = end;
        view->passed.at[view->passed.count++] = end;
    }
    uint32_t found = ahead[end] == KSYNC_NONE ? end : ahead[end];
    while (first < view->passed.count)
        ahead[view->passed.at[first++]] = found;
    return found;
}

static bool ever_chooses(const ks_view *v) {
    const ks_graph *stops = &v->chains.stops;
    for (uint32_t i = stops->first.at[v->role]; i < stops->first.at[v->role + 1]; i++)
        if (v->points->at[v->chains.vertex.at[stops->to.at[i]]].kind == KS_CHOOSES)
            return true;
    return false;
}

/* Backwards from the role's receives and from the end, through the choices of others. */
static bool find_passive(ks_view *v) {
    ks_arcs arcs = {0};
    ks_graph graph = {0};
    ks_indices ends = {0};
    ks_reached reached = {0};
    bool ok = KS_FILL(v->budget, &v->is_passive, v->points->count, 0);
    v->work += v->points->count / 4;
    for (uint32_t i = 0; ok && i < v->points->count; i++) {
        const ks_point *point = &v->points->at[i];
        if (point->kind == KS_SENDS || (point->kind == KS_CHOOSES && point->role == v->role) ||
            ksync__point_ahead(v, i) != i)
            continue;
        if (point->kind == KS_CHOOSES && point->other != KSYNC_NONE)
            ok = ks_add_arc(v->budget, &arcs, ksync__point_ahead(v, point->next), i) &&
                 ks_add_arc(v->budget, &arcs, ksync__point_ahead(v, point->other), i);
        else
            ok = KS_PUSH(v->budget, &ends, i) && ks_add_arc(v->budget, &arcs, i, i);
    }
    ok = ok && (!ends.count ||
                (ksync__graph_build(v->budget, &graph, (uint32_t)v->points->count, &arcs) &&
                 ksync__graph_reach(v->budget, &graph, ends.at, ends.count, &reached)));
    for (size_t i = 0; ok && i < reached.order.count; i++)
        v->is_passive.at[reached.order.at[i]] = true;
    KS_RELEASE(v->budget, &arcs);
    KS_RELEASE(v->budget, &ends);
    ksync__graph_release(v->budget, &graph);
    ksync__reached_release(v->budget, &reached);
    return ok;
}

bool ksync__view_start(ks_budget *budget, const ks_global *global, ks_view *view) {
    size_t count = global->points.count;
    ks_indices next = {0};
    ks_arcs stops = {0};
    *view = (ks_view){budget, global, &global->points};
    bool ok = KS_FILL(budget, &view->ahead, count, KS_NONE_BYTE) &&
              KS_RESERVE(budget, &view->passed, count) && KS_FILL(budget, &view->seen, count, 0) &&
              KS_FILL(budget, &next, count, KS_NONE_BYTE);
    for (uint32_t i = 0; ok && i < count; i++) {
        const ks_point *point = &global->points.at[i];
        bool is_message = point->kind == KS_SENDS || point->kind == KS_RECEIVES;
        bool branches = point->kind == KS_CHOOSES && point->other != KSYNC_NONE;
        if (point->kind != KS_LOOPS && point->kind != KS_RETURNS && !branches)
            next.at[i] = point->next;
        ok = !(is_message || branches) || ks_add_arc(budget, &stops, point->role, i);
    }
    ok = ok && ksync__chains_build(budget, &next, global->role_count, &stops, &view->chains);
    KS_RELEASE(budget, &next);
    KS_RELEASE(budget, &stops);
    return ok;
}

bool ksync__take_view(uint32_t role, ks_view *view) {
    view->role = role;
    view->work += view->passed.count / 4;
    while (view->passed.count)
        view->ahead.at[view->passed.at[--view->passed.count]] = KSYNC_NONE;
    return !ever_chooses(view) || find_passive(view);
}

void ksync__view_release(ks_view *view) {
    ksync__chains_release(view->budget, &view->chains);
    KS_RELEASE_INDICES(view->budget, &view->ahead, &view->passed);
    KS_RELEASE(view->budget, &view->seen);
    KS_RELEASE(view->budget, &view->is_passive);
    KS_RELEASE(view->budget, &view->visits);
    KS_RELEASE(view->budget, &view->actions);
    KS_RELEASE(view->budget, &view->signature);
}

static bool visit(ks_view *v, uint32_t point, uint32_t parent) {
    point = ksync__point_ahead(v, point);
    if (v->seen.at[point])
        return true;
    v->seen.at[point] = KS_PUSH(v->budget, &v->visits, (ks_visit){point, parent});
    return v->seen.at[point];
}

static bool is_own_choice(const ks_view *v, uint32_t visit) {
    const ks_point *point = visit ? &v->points->at[v->visits.at[visit].point] : NULL;
    return point && point->kind == KS_CHOOSES && point->role == v->role;
}

static bool visit_branch(ks_view *v, uint32_t point, uint32_t choice) {
    point = ksync__point_ahead(v, point);
    if (!is_own_choice(v, choice) || !v->is_passive.at[point])
        return visit(v, point, choice);
    return KS_PUSH(v->budget, &v->actions,
                   (ks_next_action){KS_DECISION, (uint32_t)v->visits.count}) &&
           KS_PUSH(v->budget, &v->visits, (ks_visit){point, choice, true});
}

static int compare_actions(const void *left, const void *right) {
    const ks_next_action *a = left;
    const ks_next_action *b = right;
    return a->action != b->action ? (a->action < b->action ? -1 : 1)
                                  : (a->visit > b->visit) - (a->visit < b->visit);
}

static bool look_from(ks_view *v, uint32_t index) {
    ks_visit own = v->visits.at[index];
    const ks_point *point = &v->points->at[own.point];
    if (own.is_decided || point->kind == KS_RETURNS || is_passed(v, point))
        return true;
    if (point->role == v->role && !KS_PUSH(v->budget, &v->signature, own.point))
        return false;
    if (point->kind != KS_CHOOSES)
        return KS_PUSH(
            v->budget, &v->actions,
            (ks_next_action){ks_pair(point->text, 2 * point->peer + point->kind), index});
    v->has_own_choice |= point->role == v->role;
    return visit_branch(v, point->next, index) && visit_branch(v, point->other, index);
}

/* Visit 0 is a root above the points. */
bool ksync__find_next_actions(ks_view *view, const uint32_t *points, size_t count) {
    view->visits.count = view->actions.count = view->signature.count = 0;
    view->has_own_choice = false;
    bool ok = KS_PUSH(view->budget, &view->visits, (ks_visit){0});
    for (size_t i = 0; ok && i < count; i++)
        ok = visit(view, points[i], 0);
    for (uint32_t i = 1; ok && i < view->visits.count; i++)
        ok = look_from(view, i);
    for (size_t i = 1; i < view->visits.count; i++)
        view->seen.at[view->visits.at[i].point] = false;
    view->work += count + view->visits.count + 4 * view->signature.count;
    if (view->actions.count)
        qsort(view->actions.at, view->actions.count, sizeof *view->actions.at, compare_actions);
    else
        view->signature.count = 0;
    ksync__indices_make_set(&view->signature);
    return ok;
}

uint32_t ksync__count_ways(ks_view *view, ks_span actions) {
    ks_visit *visits = view->visits.at;
    if (!view->has_own_choice || actions.first + 1 == actions.end) {
        for (uint32_t i = actions.first; i < actions.end; i++)
            visits[view->actions.at[i].visit].range = (ks_span){0, 1};
        return 1;
    }
    view->work += view->visits.count;
    for (size_t i = 0; i < view->visits.count; i++)
        visits[i].ways = visits[i].taken = 0;
    for (uint32_t i = actions.first; i < actions.end; i++)
        visits[view->actions.at[i].visit].ways = 1;
    for (size_t i = view->visits.count; --i;) {
        uint32_t *ways = &visits[visits[i].parent].ways;
        *ways = is_own_choice(view, visits[i].parent) ? *ways + visits[i].ways
                : *ways > visits[i].ways              ? *ways
                                                      : visits[i].ways;
    }
    /* A branch that has fewer ways than it is given repeats its last. */
    visits[0].range = (ks_span){0, visits[0].ways};
    for (size_t i = 1; i < view->visits.count; i++) {
        ks_visit *parent = &visits[visits[i].parent];
        visits[i].range = parent->range;
        if (!is_own_choice(view, visits[i].parent))
            continue;
        visits[i].range.first += parent->taken;
        parent->taken += visits[i].ways;
        if (parent->taken < parent->ways)
            visits[i].range.end = parent->range.first + parent->taken;
    }
    return visits[0].ways;
}
