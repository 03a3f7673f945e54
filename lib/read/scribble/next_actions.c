#include "read/scribble/next_actions.h"

#include <stdlib.h>

#include "support/table.h"

static bool is_passed(const ks_view *v, const ks_point *point) {
    return point->kind == KS_JUMPS || point->kind == KS_LOOPS ||
           (point->kind == KS_CHOOSES ? point->other == KSYNC_NONE
                                      : point->kind != KS_RETURNS && point->role != v->role);
}

static uint32_t pass(const void *view, uint32_t index) {
    const ks_view *v = view;
    const ks_point *point = &v->points->at[index];
    return is_passed(v, point) ? ks_next_for(v->global, point, v->role) : KSYNC_NONE;
}

static bool ever_chooses(const ks_view *v) {
    const ks_graph *stops = &v->chains.stops;
    KS_EACH (i, ks_arcs_of(stops, v->role))
        if (v->points->at[v->chains.vertex.at[stops->to.at[i]]].kind == KS_CHOOSES)
            return true;
    return false;
}

/* Backwards from the role's receives and from the end, through the choices of others. */
static bool find_passive(ks_view *v) {
    ks_arcs arcs = {0};
    bool ok = KS_FILL(v->budget, &v->is_passive, v->points->count, 0);
    v->work += v->points->count / 4;
    for (uint32_t i = 0; ok && i < v->points->count; i++) {
        const ks_point *point = &v->points->at[i];
        if (point->kind == KS_SENDS || (point->kind == KS_CHOOSES && point->role == v->role) ||
            ksync__walk_from(&v->walk, i) != i)
            continue;
        if (point->kind == KS_CHOOSES && point->other != KSYNC_NONE)
            ok = ks_add_arc(v->budget, &arcs, ksync__walk_from(&v->walk, point->next), i) &&
                 ks_add_arc(v->budget, &arcs, ksync__walk_from(&v->walk, point->other), i);
        else
            v->is_passive.at[i] = true;
    }
    ok = ok && ksync__spread_marks(v->budget, &arcs, &v->is_passive);
    KS_FREE(&arcs);
    return ok;
}

bool ksync__view_start(ks_budget *budget, const ks_global *global, ks_view *view) {
    size_t count = global->points.count;
    ks_indices next = {0};
    ks_arcs stops = {0};
    *view = (ks_view){budget, global, &global->points, .walk = {&view->chains, pass, view}};
    bool ok = KS_FILL(budget, &view->seen, count, 0) && KS_FILL(budget, &next, count, KS_NONE_BYTE);
    for (uint32_t i = 0; ok && i < count; i++) {
        const ks_point *point = &global->points.at[i];
        bool branches = point->kind == KS_CHOOSES && point->other != KSYNC_NONE;
        if (point->kind != KS_LOOPS && point->kind != KS_RETURNS && !branches)
            next.at[i] = point->next;
        ok = !(ks_is_message(point) || branches) || ks_add_arc(budget, &stops, point->role, i);
    }
    ok = ok && ksync__chains_build(budget, &next, global->role_count, &stops, &view->chains);
    KS_FREE(&next);
    KS_FREE(&stops);
    return ok;
}

bool ksync__take_view(uint32_t role, ks_view *view) {
    view->role = role;
    view->work += view->walk.passed.count / 4;
    return ksync__begin_walk(view->budget, &view->walk, role) &&
           (!ever_chooses(view) || find_passive(view));
}

static bool visit(ks_next_actions *next, uint32_t point, uint32_t parent) {
    point = ksync__walk_from(&next->view->walk, point);
    if (next->view->seen.at[point])
        return true;
    next->view->seen.at[point] =
        KS_PUSH(next->view->budget, &next->visits, (ks_visit){point, parent});
    return next->view->seen.at[point];
}

static bool is_own_choice(const ks_next_actions *next, uint32_t visit) {
    const ks_point *point = visit ? &next->view->points->at[next->visits.at[visit].point] : NULL;
    return point && point->kind == KS_CHOOSES && point->role == next->view->role;
}

static bool visit_branch(ks_next_actions *next, uint32_t point, uint32_t choice) {
    point = ksync__walk_from(&next->view->walk, point);
    if (!is_own_choice(next, choice) || !next->view->is_passive.at[point])
        return visit(next, point, choice);
    return KS_PUSH(next->view->budget, &next->actions,
                   (ks_next_action){KS_DECISION, (uint32_t)next->visits.count}) &&
           KS_PUSH(next->view->budget, &next->visits, (ks_visit){point, choice, true});
}

static int compare_actions(const void *left, const void *right) {
    const ks_next_action *a = left;
    const ks_next_action *b = right;
    return a->action != b->action ? ks_compare(a->action, b->action)
                                  : ks_compare(a->visit, b->visit);
}

static bool look_from(ks_next_actions *next, uint32_t index) {
    ks_visit own = next->visits.at[index];
    const ks_point *point = &next->view->points->at[own.point];
    if (own.is_decided || point->kind == KS_RETURNS || is_passed(next->view, point))
        return true;
    if (point->role == next->view->role &&
        !KS_PUSH(next->view->budget, &next->signature, own.point))
        return false;
    if (point->kind != KS_CHOOSES)
        return KS_PUSH(
            next->view->budget, &next->actions,
            (ks_next_action){ks_pair(point->text, 2 * point->peer + point->kind), index});
    next->has_own_choice |= point->role == next->view->role;
    return visit_branch(next, point->next, index) && visit_branch(next, point->other, index);
}

/* Visit 0 is a root above the points. */
bool ksync__find_next_actions(ks_next_actions *next, const uint32_t *points, size_t count) {
    next->visits.count = next->actions.count = next->signature.count = 0;
    next->has_own_choice = false;
    bool ok = KS_PUSH(next->view->budget, &next->visits, (ks_visit){0});
    for (size_t i = 0; ok && i < count; i++)
        ok = visit(next, points[i], 0);
    for (uint32_t i = 1; ok && i < next->visits.count; i++)
        ok = look_from(next, i);
    for (size_t i = 1; i < next->visits.count; i++)
        next->view->seen.at[next->visits.at[i].point] = false;
    next->view->work += count + next->visits.count + 4 * next->signature.count;
    if (next->actions.count)
        qsort(next->actions.at, next->actions.count, sizeof *next->actions.at, compare_actions);
    else
        next->signature.count = 0;
    ksync__indices_make_set(&next->signature);
    return ok;
}

uint32_t ksync__count_ways(ks_next_actions *next, ks_span actions) {
    ks_visit *visits = next->visits.at;
    if (!next->has_own_choice || actions.first + 1 == actions.end) {
        for (uint32_t i = actions.first; i < actions.end; i++)
            visits[next->actions.at[i].visit].range = (ks_span){0, 1};
        return 1;
    }
    next->view->work += next->visits.count;
    for (size_t i = 0; i < next->visits.count; i++)
        visits[i].ways = visits[i].taken = 0;
    for (uint32_t i = actions.first; i < actions.end; i++)
        visits[next->actions.at[i].visit].ways = 1;
    for (size_t i = next->visits.count; --i;) {
        uint32_t *ways = &visits[visits[i].parent].ways;
        *ways = is_own_choice(next, visits[i].parent) ? *ways + visits[i].ways
                : *ways > visits[i].ways              ? *ways
                                                      : visits[i].ways;
    }
    /* A branch that has fewer ways than it is given repeats its last. */
    visits[0].range = (ks_span){0, visits[0].ways};
    for (size_t i = 1; i < next->visits.count; i++) {
        ks_visit *parent = &visits[visits[i].parent];
        visits[i].range = parent->range;
        if (!is_own_choice(next, visits[i].parent))
            continue;
        visits[i].range.first += parent->taken;
        parent->taken += visits[i].ways;
        if (parent->taken < parent->ways)
            visits[i].range.end = parent->range.first + parent->taken;
    }
    return visits[0].ways;
}
