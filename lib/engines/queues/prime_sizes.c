#include "engines/queues/prime_sizes.h"

/* A place is a node and a set of its classes, as numbers in a row. All walks end at place 0. */
typedef struct {
    uint32_t from, to;
    ks_arrival edge;
    bool counts;
} stride;

typedef struct {
    ks_queue_search *search;
    ks_budget *budget;
    ks_stepper *stepper;
    ks_graph incoming;  /* from each node to the edges into it */
    ks_indices sources; /* by edge */
    ks_intern places;
    ks_indices key, starts; /* a start for each closing edge */
    KS_VECTOR(stride) strides;

    ks_bytes bytes;

    ks_graph walks;
    ks_components components;
    ks_words weight; /* by component: of the heaviest walk from it */
    ks_indices best; /* by component: the stride that this takes */
    ks_indices walk; /* the strides that are shown */
} sizer;

static bool retake(sizer *s, ks_arrival edge) {
    s->bytes.count = s->key.count = 0;
    return ksync__stand_at(s->stepper, ks_node_bytes(&s->search->search, edge.from)) &&
           ksync__make_successor(s->stepper, edge.label, &s->bytes) &&
           KS_PUSH(s->budget, &s->key, edge.from);
}

static uint32_t number_place(sizer *s) {
    return ksync__intern_add(s->budget, &s->places,
                             s->key.count < 2 ? ks_slice_of("") : KS_SLICE_OF_VECTOR(&s->key));
}

static bool walk_back(sizer *s, uint32_t place, uint32_t index, const ks_indices *classes) {
    ks_arrival edge = {s->sources.at[index], s->search->search.labels.at[index]};
    const ks_indices *after = &s->stepper->monitor.class_after;
    if (!retake(s, edge))
        return false;
    const ks_net_move *move = &s->stepper->here.network->moves.at[ks_bare(edge.label)];
    stride taken = {place, 0, edge};
    for (uint32_t class = 0; class < after->count; ++class) {
        if (!ks_set_has(classes, after->at[class]))
            continue;
        if (move->action == KSYNC_ACTION_SEND && class + 1 == after->count)
            taken.counts = true;
        else if (!KS_PUSH(s->budget, &s->key, class))
            return false;
    }
    taken.to = number_place(s);
    return taken.to != KSYNC_NONE && KS_PUSH(s->budget, &s->strides, taken) &&
           ks_tick(s->budget, s->strides.count);
}

static bool find_places(sizer *s) {
    ks_search *search = &s->search->search;
    const ks_indices *component = &s->stepper->monitor.component;
    bool ok = ksync__tidy_edges(search);
    for (uint32_t node = 0; ok && node < search->edges.size; node++)
        KS_EACH (edge, ks_arcs_of(&search->edges, node))
            ok = ok && KS_PUSH(s->budget, &s->sources, node);
    ok = ok &&
         ksync__graph_group(s->budget, &s->incoming, ks_node_count(search), &search->edges.to) &&
         number_place(s) == 0;
    for (size_t i = 0; ok && i < s->search->closing.count; i++)
        ok = retake(s, s->search->closing.at[i]) &&
             KS_APPEND(s->budget, &s->key, component->at, component->count) &&
             KS_PUSH(s->budget, &s->starts, number_place(s)) && s->starts.at[i] != KSYNC_NONE &&
             ks_tick(s->budget, i);
    for (uint32_t place = 1; ok && place < ks_intern_count(&s->places); place++) {
        ks_indices key = ks_interned_indices(&s->places, place);
        ks_indices classes = {key.at + 1, key.count - 1};
        KS_EACH (i, ks_arcs_of(&s->incoming, key.at[0]))
            ok = ok && walk_back(s, place, s->incoming.to.at[i], &classes);
    }
    return ok;
}

/* The strides are in the order of their places, so arc i of `walks` is stride i. */
static bool weigh(sizer *s) {
    ks_arcs arcs = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < s->strides.count; i++)
        ok = ks_add_arc(s->budget, &arcs, s->strides.at[i].from, s->strides.at[i].to);
    ok = ok && ksync__graph_build(s->budget, &s->walks, ks_intern_count(&s->places), &arcs) &&
         ksync__graph_components(s->budget, &s->walks, &s->components) &&
         KS_FILL(s->budget, &s->weight, s->components.count, 0) &&
         KS_FILL(s->budget, &s->best, s->components.count, KS_NONE_BYTE);
    KS_FREE(&arcs);
    for (size_t i = 0; ok && i < s->walks.size; i++) {
        uint32_t place = s->components.order.at[i];
        uint32_t own = s->components.of.at[place];
        KS_EACH (index, ks_arcs_of(&s->walks, place)) {
            stride next = s->strides.at[index];
            uint32_t other = s->components.of.at[next.to];
            uint64_t weight = other == own ? (next.counts ? KS_UNBOUNDED : 0)
                              : s->weight.at[other] == KS_UNBOUNDED
                                  ? KS_UNBOUNDED
                                  : s->weight.at[other] + next.counts;
            if (weight > s->weight.at[own]) {
                s->weight.at[own] = weight;
                s->best.at[own] = index;
            }
        }
    }
    return ok;
}

/* Adds the strides of a shortest walk. */
static bool go(sizer *s, uint32_t from, uint32_t to) {
    s->key.count = 0;
    bool ok = from == to || ksync__graph_path(s->budget, &s->walks, from, to, &s->key);
    while (ok && s->key.count) {
        uint32_t index = s->walks.first.at[from];
        from = s->key.at[--s->key.count];
        while (s->strides.at[index].to != from)
            index++;
        ok = KS_PUSH(s->budget, &s->walk, index);
    }
    return ok;
}

/* Follows the best strides. `loop` is the part of the walk that goes round, if one does. */
static bool follow(sizer *s, uint32_t place, ks_span *loop) {
    while (place) {
        uint32_t index = s->best.at[s->components.of.at[place]];
        stride next = s->strides.at[index];
        if (!go(s, place, next.from) || !KS_PUSH(s->budget, &s->walk, index))
            return false;
        if (s->components.of.at[next.to] == s->components.of.at[place]) {
            loop->first = (uint32_t)s->walk.count - 1;
            bool ok = go(s, next.to, next.from);
            loop->end = (uint32_t)s->walk.count;
            return ok && go(s, next.from, 0);
        }
        place = next.to;
    }
    return true;
}

static bool make_path(sizer *s, size_t start, ks_path *path) {
    ks_span loop = {0};
    if (!follow(s, s->starts.at[start], &loop) ||
        !ksync__trace_path(&s->search->search,
                           s->strides.at[s->walk.at[s->walk.count - 1]].edge.from, path))
        return false;
    if (!KS_RESERVE(NULL, path, path->count + s->walk.count + 1))
        return ks_give_up(s->budget, KSYNC_ERROR_NO_MEMORY);
    for (size_t i = s->walk.count; i--;) {
        stride taken = s->strides.at[s->walk.at[i]];
        int marks = (taken.counts ? KSYNC_MARK_OFFENDING : 0) |
                    (i >= loop.first && i < loop.end ? KSYNC_MARK_REPEATABLE : 0);
        path->at[path->count++] = (ks_step){taken.edge.label, .marks = (uint8_t)marks};
    }
    path->at[path->count++] = (ks_step){s->search->closing.at[start].label};
    return true;
}

bool ksync__find_largest_prime(ks_queue_search *search, uint64_t *size, ks_path *path) {
    ks_budget scratch = ks_scope_of(search->task->budget);
    sizer s = {search, &scratch, &ks_own_worker(search)->stepper};
    size_t start = 0;
    bool ok = find_places(&s) && weigh(&s);
    *size = 0;
    for (size_t i = 0; ok && i < s.starts.count; i++) {
        uint64_t weight = s.weight.at[s.components.of.at[s.starts.at[i]]];
        start = weight > *size ? i : start;
        *size = weight > *size ? weight : *size;
    }
    ok = ok && (*size <= search->task->answer->largest_prime || make_path(&s, start, path));
    search->task->effort += ksync__take_effort(s.stepper);
    ksync__budget_end(&scratch);
    return ok;
}
