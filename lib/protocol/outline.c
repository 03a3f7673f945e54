#include "protocol/outline.h"

#include <stdlib.h>

/*
 * A state is a context, and then items. The context is the loop that it lies in after a fork, and
 * the set of roles that were left behind in loops. An item is a point that sends, with the head of
 * a loop that is yet to fork; or one that receives, where that fork is due.
 */
typedef struct {
    uint32_t sender, receiver, message;
    uint32_t head, point;
} option;

typedef struct {
    ks_protocol_check *check;
    ks_budget *budget;
    const ks_point *points;
    ks_outline *outline;
    ks_intern states, role_sets;
    ks_table seen;
    ks_words key;
    KS_VECTOR(option) options;
    ks_bytes forks; /* by loop: 0 until it is known, then 1 for no and 2 for yes */
    ks_indices roles;
} drafter;

static bool is_left_behind(const drafter *d, uint64_t context, uint32_t role) {
    ks_indices set = ks_interned_indices(&d->role_sets, ks_low(context));
    return ks_set_has(&set, role);
}

static bool is_spent(const drafter *d, uint64_t context, uint32_t loop) {
    const ks_graph *parts = &d->check->global->parts;
    KS_EACH (i, ks_arcs_of(parts, loop))
        if (!is_left_behind(d, context, parts->to.at[i]))
            return false;
    return true;
}

static bool visit(drafter *d, ks_table *seen, uint32_t point, uint32_t head) {
    return point == KSYNC_NONE ||
           ksync__table_add(d->budget, seen, &(uint64_t){ks_pair(point, head)}) != KSYNC_NONE;
}

/* Whether any role outside the loop has something to do after it. */
static bool find_fork(drafter *d, const ks_point *head) {
    ks_table seen = {.width = 1};
    uint8_t *forks = &d->forks.at[head->peer];
    bool ok = *forks || visit(d, &seen, head->other, 0);
    *forks += !*forks;
    for (uint32_t i = 0; ok && *forks == 1 && i < seen.count; i++) {
        const ks_point *point = &d->points[ks_high(*ks_table_key(&seen, i))];
        *forks += (point->kind == KS_SENDS || point->kind == KS_RECEIVES) &&
                  !ks_has_part(d->check->global, head->peer, point->role);
        ok = visit(d, &seen, point->next, 0) &&
             (point->kind == KS_JUMPS || visit(d, &seen, point->other, 0)) && ks_spend(d->check, 4);
    }
    ksync__table_release(&seen);
    return ok;
}

static bool close_over(drafter *d, uint64_t context, uint64_t item) {
    const ks_point *point = &d->points[ks_high(item)];
    uint32_t head = ks_low(item);
    if (point->kind == KS_SENDS) {
        bool is_lost = is_left_behind(d, context, point->peer);
        if (is_lost && is_left_behind(d, context, point->role))
            return visit(d, &d->seen, d->points[point->next].next, head);
        return KS_PUSH(d->budget, &d->key, item) &&
               (!is_lost || ksync__table_add(d->check->budget, &d->outline->strays,
                                             (uint64_t[]){ks_pair(point->role, point->peer),
                                                          point->text}) != KSYNC_NONE);
    }
    if (point->kind != KS_LOOPS || point->peer == ks_high(context))
        return visit(d, &d->seen, point->next, head) &&
               (point->kind != KS_CHOOSES || visit(d, &d->seen, point->other, head));
    if (is_spent(d, context, point->peer))
        return visit(d, &d->seen, point->other, head);
    return find_fork(d, point) &&
           visit(d, &d->seen, point->next, d->forks.at[point->peer] > 1 ? ks_high(item) : head);
}

static void begin_state(drafter *d) {
    ksync__table_clear(&d->seen);
    d->key.count = 0;
}

/* The state of the points that were visited and the items that were kept, or KSYNC_NONE. */
static uint32_t end_state(drafter *d, uint64_t context) {
    bool ok = true;
    for (uint32_t i = 0; ok && i < d->seen.count; i++)
        ok = close_over(d, context, *ks_table_key(&d->seen, i)) && ks_spend(d->check, 6);
    ksync__words_make_set(&d->key);
    return ok && KS_PUSH(d->budget, &d->key, context)
               ? ksync__intern_add(d->budget, &d->states, KS_SLICE_OF_VECTOR(&d->key))
               : KSYNC_NONE;
}

static uint32_t state_after_loop(drafter *d, uint64_t context, const ks_point *head) {
    const ks_graph *parts = &d->check->global->parts;
    ks_indices behind = ks_interned_indices(&d->role_sets, ks_low(context));
    d->roles.count = 0;
    begin_state(d);
    if (!KS_APPEND(d->budget, &d->roles, behind.at, behind.count) ||
        !KS_APPEND(d->budget, &d->roles, parts->to.at + parts->first.at[head->peer],
                   ks_out_degree(parts, head->peer)))
        return KSYNC_NONE;
    ksync__indices_make_set(&d->roles);
    uint32_t set = ksync__intern_add(d->budget, &d->role_sets, KS_SLICE_OF_VECTOR(&d->roles));
    return set != KSYNC_NONE && ks_spend(d->check, d->roles.count) &&
                   visit(d, &d->seen, head->other, KSYNC_NONE)
               ? end_state(d, ks_pair(KSYNC_NONE, set))
               : KSYNC_NONE;
}

static bool add_edge(drafter *d, uint32_t state, uint64_t context, const option *first,
                     const option *end) {
    ks_outline_edge edge = {state, 0, first->sender, first->receiver, first->message};
    bool is_fork = first->sender == KSYNC_NONE;
    bool ok = true;
    if (is_fork) {
        edge.loop = d->points[first->head].peer;
        edge.after = state_after_loop(d, context, &d->points[first->head]);
        context = ks_pair(edge.loop, ks_low(context));
    }
    begin_state(d);
    for (; ok && first < end; first++)
        ok = is_fork || first->head == KSYNC_NONE
                 ? visit(d, &d->seen, d->points[first->point].next, KSYNC_NONE)
                 : KS_PUSH(d->budget, &d->key, ks_pair(first->point, first->head));
    return ok && edge.after != KSYNC_NONE && (edge.target = end_state(d, context)) != KSYNC_NONE &&
           KS_PUSH(d->check->budget, &d->outline->edges, edge);
}

static int compare_options(const void *left, const void *right) {
    const option *a = left;
    const option *b = right;
    int order = ks_compare(ks_pair(a->sender, a->receiver), ks_pair(b->sender, b->receiver));
    return order ? order : ks_compare(a->message, b->message);
}

static bool expand(drafter *d, uint32_t state) {
    ks_slice bytes = ks_intern_slice(&d->states, state);
    const uint64_t *items = (const uint64_t *)(const void *)bytes.at;
    size_t count = bytes.size / sizeof *items - 1;
    bool ok = KS_FILL(d->budget, &d->options, count, 0) && ks_spend(d->check, 8 * count + 8);
    for (size_t i = 0; ok && i < count; i++) {
        const ks_point *point = &d->points[ks_high(items[i])];
        d->options.at[i] =
            point->kind == KS_SENDS
                ? (option){point->role, point->peer, point->text, ks_low(items[i]), point->next}
                : (option){KSYNC_NONE, KSYNC_NONE, ks_low(items[i]), ks_low(items[i]),
                           ks_high(items[i])};
    }
    if (ok)
        qsort(d->options.at, count, sizeof *d->options.at, compare_options);
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && !compare_options(&d->options.at[first], &d->options.at[end]))
            end++;
        ok = add_edge(d, state, items[count], d->options.at + first, d->options.at + end);
    }
    return ok && KS_PUSH(d->check->budget, &d->outline->first, (uint32_t)d->outline->edges.count);
}

static bool find_chains(ks_protocol_check *check, ks_outline *outline) {
    ks_budget *budget = check->budget;
    ks_indices next = {0};
    ks_arcs stops = {0};
    bool ok = KS_FILL(budget, &next, outline->first.count - 1, KS_NONE_BYTE);
    for (size_t i = 0; ok && i < outline->edges.count; i++) {
        const ks_outline_edge *edge = &outline->edges.at[i];
        if (edge->sender == KSYNC_NONE || ks_span_size(ks_edges_from(outline, edge->source)) > 1)
            continue;
        next.at[edge->source] = edge->target;
        ok = ks_add_arc(budget, &stops, edge->sender, edge->source) &&
             ks_add_arc(budget, &stops, edge->receiver, edge->source);
    }
    ok = ok &&
         ksync__chains_build(budget, &next, check->global->role_count, &stops, &outline->chains);
    KS_FREE(&next);
    KS_FREE(&stops);
    return ok;
}

bool ksync__make_outline(ks_protocol_check *check, ks_outline *outline) {
    ks_budget scratch = ks_scope_of(check->budget);
    drafter d = {check, &scratch, check->global->points.at, outline, .seen.width = 1};
    outline->strays.width = 2;
    bool ok = KS_FILL(&scratch, &d.forks, check->global->parts.size, 0) &&
              KS_PUSH(check->budget, &outline->first, 0) &&
              ksync__intern_add(&scratch, &d.role_sets, ks_slice_of("")) != KSYNC_NONE &&
              visit(&d, &d.seen, 0, KSYNC_NONE) &&
              end_state(&d, ks_pair(KSYNC_NONE, 0)) != KSYNC_NONE;
    for (uint32_t state = 0; ok && state < ks_intern_count(&d.states); state++)
        ok = expand(&d, state);
    ksync__budget_end(&scratch);
    return ok && find_chains(check, outline);
}
