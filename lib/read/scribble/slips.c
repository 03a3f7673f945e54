/* What is legal in a protocol, but likely to be a mistake. */
#include "read/scribble/passes.h"

typedef struct {
    ks_module *m;
    ks_budget *budget;
    const ks_global *global;
    const uint32_t *origins;
    ks_bytes is_reached; /* by point of the module */
    ks_indices seen_by;  /* by point: the last role that came there */
    ks_indices pending;
} checker;

static bool come_to(checker *c, uint32_t point, uint32_t role) {
    if (point == KSYNC_NONE || c->seen_by.at[point] == role)
        return true;
    c->seen_by.at[point] = role;
    return KS_PUSH(c->budget, &c->pending, point);
}

/* Without an endless loop all roles go the same ways, so one walk serves for all. */
static bool walk(checker *c, uint32_t role) {
    bool ok = come_to(c, 0, role);
    while (ok && c->pending.count) {
        uint32_t index = c->pending.at[--c->pending.count];
        const ks_point *point = &c->global->points.at[index];
        c->is_reached.at[c->origins[index]] |= point->kind != KS_SENDS || point->role == role ||
                                               point->peer == role || !c->global->parts.size;
        ok = come_to(c, ks_next_for(c->global, point, role), role) &&
             (point->kind != KS_CHOOSES || come_to(c, point->other, role));
    }
    return ok && ksync__budget_poll(c->budget);
}

static bool warn_if_unreached(checker *c, uint32_t index) {
    const ks_point *point = &c->m->points.at[index];
    return c->is_reached.at[index] ||
           (point->kind != KS_SENDS && point->kind != KS_CALLS && point->kind != KS_CHOOSES) ||
           ksync__warn(&c->m->draft->warnings, point->place,
                       "a statement on line %u is never reached: it follows 'continue' or a loop "
                       "that never ends",
                       point->place.line);
}

/* A jump or two lie between a choice and its first message; more are not worth a search. */
static bool warn_if_not_started(checker *c, const ks_point *choice) {
    enum {
        MOST_JUMPS = 16
    };
    const ks_point *points = c->global->points.at;
    const ks_point *first = &points[choice->next];
    for (int i = 0; i < MOST_JUMPS && (first->kind == KS_JUMPS || first->kind == KS_LOOPS); i++)
        first = &points[first->next];
    if ((first->kind != KS_SENDS && first->kind != KS_CHOOSES) || first->role == choice->role)
        return true;
    const ks_intern *names = &c->m->draft->process_names;
    return ksync__warn(
        &c->m->draft->warnings, choice->place,
        "'%s' makes the choice on line %u, but '%s' starts one of its branches without being told",
        ks_name(names, c->global->first_process + choice->role), choice->place.line,
        ks_name(names, c->global->first_process + first->role));
}

void ksync__warn_of_statements(ks_module *module, const ks_global *global,
                               const ks_indices *origins) {
    checker c = {module, module->budget, global, origins->at};
    bool ok = KS_FILL(c.budget, &c.is_reached, module->points.count, 0) &&
              KS_FILL(c.budget, &c.seen_by, global->points.count, KS_NONE_BYTE);
    for (uint32_t role = 0; ok && role < (global->parts.size ? global->role_count : 1); role++)
        ok = walk(&c, role);
    for (uint32_t i = 0; ok && i < module->points.count; i++)
        ok = warn_if_unreached(&c, i);
    for (uint32_t i = 0; ok && i < global->points.count; i++)
        if (global->points.at[i].kind == KS_CHOOSES && global->points.at[i].other != KSYNC_NONE &&
            c.seen_by.at[i] != KSYNC_NONE) {
            const ks_point *choice = &global->points.at[i];
            ok = warn_if_not_started(&c, choice) &&
                 warn_if_not_started(&c, &global->points.at[choice->other]);
        }
    (void)ks_allocated(module->scanner, ok);
    KS_FREE(&c.is_reached);
    KS_FREE_INDICES(&c.seen_by, &c.pending);
}
