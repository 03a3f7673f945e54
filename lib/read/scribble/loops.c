/*
 * A loop is endless if no path leaves it. Its outermost 'rec', or the start of its protocol, then
 * leads the roles that have no part in it to what follows.
 */
#include "read/scribble/passes.h"

#include "support/table.h"

typedef struct {
    ks_module *m;
    ks_budget *budget;
    ks_global *global;
    ks_graph graph;
    ks_components components;
    ks_indices
        heads;      /* by component: its first point if it is a loop that counts, else KSYNC_NONE */
    ks_words parts; /* loops and roles */
    uint32_t count;
} finder;

static bool link_points(finder *f, bool with_messages) {
    const ks_points *points = &f->global->points;
    ks_arcs arcs = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < points->count; i++) {
        const ks_point *point = &points->at[i];
        if (point->kind == KS_RETURNS || (ks_is_message(point) && !with_messages))
            continue;
        ok =
            ks_add_arc(f->budget, &arcs, i, point->kind == KS_LOOPS ? point->other : point->next) &&
            (point->kind != KS_CHOOSES || point->other == KSYNC_NONE ||
             ks_add_arc(f->budget, &arcs, i, point->other));
    }
    ksync__graph_release(&f->graph);
    ksync__components_release(&f->components);
    ok = ok && ksync__graph_build(f->budget, &f->graph, (uint32_t)points->count, &arcs) &&
         ksync__graph_components(f->budget, &f->graph, &f->components) &&
         KS_FILL(f->budget, &f->heads, f->components.count, KS_NONE_BYTE);
    const uint32_t *of = f->components.of.at;
    for (size_t i = arcs.count; ok && i--;)
        if (of[arcs.at[i].from] == of[arcs.at[i].to])
            f->heads.at[of[arcs.at[i].from]] = arcs.at[i].from;
    for (size_t i = 0; ok && with_messages && i < arcs.count; i++)
        if (of[arcs.at[i].from] != of[arcs.at[i].to])
            f->heads.at[of[arcs.at[i].from]] = KSYNC_NONE;
    KS_FREE(&arcs);
    return ok;
}

static bool warn_of_empty_loops(finder *f) {
    bool ok = link_points(f, false);
    for (size_t i = 0; ok && i < f->heads.count; i++) {
        ks_place place =
            f->heads.at[i] == KSYNC_NONE ? KS_NOWHERE : f->global->points.at[f->heads.at[i]].place;
        ok = !place.line ||
             ksync__warn(
                 &f->m->draft->warnings, place,
                 "the recursion on line %u is unguarded: it can come round without any message",
                 place.line);
    }
    return ok;
}

static bool inherit_parts(finder *f, uint32_t loop, uint32_t inner, size_t known) {
    bool ok = true;
    for (size_t i = ksync__word_lower_bound(f->parts.at, known, ks_pair(inner, 0));
         ok && i < known && ks_high(f->parts.at[i]) == inner; i++)
        ok = KS_PUSH(f->budget, &f->parts, ks_pair(loop, ks_low(f->parts.at[i])));
    f->global->nests_loops = true;
    return ok;
}

/* A head is the first point of its loop, so it has its number before the others ask for it. */
static bool mark_loops(finder *f) {
    ks_point *points = f->global->points.at;
    size_t known = f->parts.count;
    bool ok = link_points(f, true);
    for (uint32_t i = 0; ok && i < f->global->points.count; i++) {
        uint32_t head = f->heads.at[f->components.of.at[i]];
        if (head == i && points[i].kind == KS_JUMPS && points[i].other != KSYNC_NONE) {
            points[i].kind = KS_LOOPS;
            points[i].peer = f->count++;
        } else if (head != KSYNC_NONE && head != i && points[head].kind == KS_LOOPS) {
            ok =
                points[i].kind == KS_LOOPS
                    ? inherit_parts(f, points[head].peer, points[i].peer, known)
                    : !ks_is_message(&points[i]) ||
                          KS_PUSH(f->budget, &f->parts, ks_pair(points[head].peer, points[i].role));
        }
    }
    ksync__words_make_set(&f->parts);
    return ok && ksync__budget_poll(f->budget);
}

/* Going on after one loop can close another around it. */
void ksync__find_endless_loops(ks_module *module, ks_global *global) {
    ks_budget scratch = ks_scope_of(module->budget);
    finder f = {module, &scratch, global};
    bool ok = warn_of_empty_loops(&f);
    for (uint32_t before = KSYNC_NONE; ok && before != f.count;) {
        before = f.count;
        ok = mark_loops(&f);
    }
    (void)ks_allocated(module->scanner, ok && ksync__graph_of_pairs(module->budget, &global->parts,
                                                                    f.count, &f.parts));
    ksync__budget_end(&scratch);
}
