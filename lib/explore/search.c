#include "explore/search.h"

enum {
    NODES_AT_A_TIME = 16, /* so that the cache misses of their successors overlap */
    BYTES_AT_A_TIME = 1 << 16,
    LOOK_AHEAD = 16, /* successors, whose slots are fetched early */
    CLAIM_AHEAD = 32,
    SHARE_SIZE = 32,
    SHARES_PER_THREAD = 16,
    LEAST_SHARES_PER_THREAD = 2,
    LEAST_NODES_FOR_THREADS = 4096
};

/* Another thread may have read a buffer last, and taking a cache line back from it is slow. */
static void claim(const void *place) {
#ifdef __x86_64__ /* where the builtin fetches only for reading */
    __asm__ volatile("prefetchw (%0)" : : "r"(place));
#else
    __builtin_prefetch(place, 1);
#endif
}

bool ksync__add_successor(ks_expansion *made, size_t start, uint32_t label) {
    size_t size = made->bytes.count - start;
    if (made->bytes.count + CLAIM_AHEAD * size < made->bytes.capacity)
        claim(made->bytes.at + made->bytes.count + CLAIM_AHEAD * size);
    if (made->successors.count + CLAIM_AHEAD < made->successors.capacity)
        claim(made->successors.at + made->successors.count + CLAIM_AHEAD);
    return KS_PUSH(made->budget, &made->successors,
                   (ks_successor){made->node, label, ksync__hash(made->bytes.at + start, size),
                                  (uint32_t)size});
}

static bool start_workers(ks_search *s, uint32_t count) {
    bool ok = KS_RESERVE(s->budget, &s->workers, count);
    while (ok && s->workers.count < count) {
        void *worker = ksync__allocate_zeroed(s->budget, s->space->worker_size + KS_CACHE_LINE);
        ok = worker && KS_PUSH(s->budget, &s->workers, worker) && s->space->start(worker, s->data);
    }
    return ok;
}

bool ksync__search_start(ks_search *search) {
    search->made.budget = search->budget;
    return start_workers(search, 1) && KS_PUSH(search->budget, &search->edges.first, 0);
}

bool ksync__add_first_node(ks_search *search, ks_slice node) {
    return ksync__intern_add(search->budget, &search->nodes, node) == 0 &&
           KS_PUSH(search->budget, &search->arrivals, (ks_arrival){KSYNC_NONE});
}

/* Ends the lists of edges of the nodes before `node`. */
static bool close_nodes(ks_search *s, uint32_t node) {
    for (; s->edges.size < node; s->edges.size++)
        if (!KS_PUSH(s->budget, &s->edges.first, (uint32_t)s->edges.to.count))
            return false;
    return true;
}

static bool add_edge(ks_search *s, ks_edge edge) {
    if (edge.label & KS_DOUBTFUL) {
        s->has_doubtful_edges = true;
        edge.to = edge.from;
    }
    if (s->record < (edge.label & KS_DOUBTFUL ? KS_KEEPS_LABELS : KS_KEEPS_EDGES))
        return true;
    if (s->edges.to.count + s->late_edges.count == INT32_MAX)
        return ks_give_up(s->budget, KSYNC_ERROR_MEMORY_LIMIT);
    if (edge.from < s->edges.size)
        return KS_PUSH(s->budget, &s->late_edges, edge);
    return close_nodes(s, edge.from) && KS_PUSH(s->budget, &s->edges.to, edge.to) &&
           (s->record < KS_KEEPS_LABELS || KS_PUSH(s->budget, &s->labels, edge.label));
}

/* Takes over what was made of the nodes before `end`. */
static bool add_expansion(ks_search *s, ks_expansion *made, uint32_t end) {
    const ks_slots *slots = &s->nodes.slots;
    const char *bytes = (const char *)made->bytes.at;
    for (size_t i = 0, fetched = 0; i < made->successors.count; i++) {
        const ks_successor *next = &made->successors.at[i];
        for (; fetched <= i + LOOK_AHEAD && fetched < made->successors.count; fetched++)
            __builtin_prefetch(&slots->at[made->successors.at[fetched].hash & (slots->size - 1)]);
        uint32_t to = ksync__intern_add_hashed(s->budget, &s->nodes, (ks_slice){bytes, next->size},
                                               next->hash);
        bool is_new = to == s->arrivals.count;
        if (to == KSYNC_NONE ||
            (is_new && !KS_PUSH(s->budget, &s->arrivals, (ks_arrival){next->from, next->label})) ||
            !add_edge(s, (ks_edge){next->from, to, next->label}))
            return false;
        ks_account(s->budget)->nodes += is_new;
        bytes += next->size;
    }
    bool ok =
        close_nodes(s, end) &&
        (!made->notes.count || KS_APPEND(s->budget, &s->notes, made->notes.at, made->notes.count));
    *s->effort += made->effort;
    made->bytes.count = made->successors.count = made->notes.count = made->effort = 0;
    return ok;
}

static bool expand_node(ks_search *s) {
    s->made.label = s->arrivals.at[s->made.node].label;
    return s->space->expand(s->workers.at[0], ks_node_bytes(s, s->made.node), &s->made);
}

static bool expand_alone(ks_search *s) {
    ks_expansion *made = &s->made;
    uint32_t end = s->edges.size + NODES_AT_A_TIME;
    for (made->node = s->edges.size;
         made->node < end && made->node < ks_node_count(s) && made->bytes.count < BYTES_AT_A_TIME;
         made->node++)
        if (!expand_node(s))
            return false;
    return add_expansion(s, made, made->node) && ksync__budget_poll(s->budget);
}

/* One round of the diagram. */
typedef struct {
    ks_search *search;
    ks_span to_add, to_expand; /* nodes */
    ks_batch *added, *expanded;
    char apart[KS_CACHE_LINE];
    _Atomic uint32_t claimed; /* shares */
    _Atomic bool has_failed;
} relay;

static bool add_batch(relay *r) {
    for (ks_share *share = r->added->at; r->to_add.first < r->to_add.end; share++) {
        r->to_add.first += SHARE_SIZE;
        if (!add_expansion(r->search, &share->made, r->to_add.first))
            return false;
    }
    return true;
}

static void work(void *data, uint32_t member) {
    relay *r = data;
    const ks_space *space = r->search->space;
    void *worker = r->search->workers.at[member];
    bool ok = member || add_batch(r);
    for (uint32_t i = r->claimed++; ok && i < ks_span_size(r->to_expand) / SHARE_SIZE;
         i = r->claimed++) {
        ks_share *share = &r->expanded->at[i];
        ok = ksync__budget_poll(share->made.budget);
        for (uint32_t place = 0; ok && place < SHARE_SIZE; place++) {
            share->made.node = r->to_expand.first + i * SHARE_SIZE + place;
            share->made.label = share->arrivals.at[place].label;
            ok = space->expand(worker, share->nodes.at[place], &share->made);
        }
    }
    if (!ok)
        r->has_failed = true;
}

static bool hand_out(relay *r, uint32_t shares) {
    ks_search *s = r->search;
    for (uint32_t i = 0; i < shares; i++, r->to_expand.end += SHARE_SIZE) {
        if (i == r->expanded->count &&
            !KS_PUSH(s->budget, r->expanded, (ks_share){.made.budget = s->budget}))
            return false;
        ks_share *share = &r->expanded->at[i];
        share->nodes.count = share->arrivals.count = 0;
        if (!KS_APPEND(s->budget, &share->nodes, s->nodes.strings.at + r->to_expand.end,
                       SHARE_SIZE) ||
            !KS_APPEND(s->budget, &share->arrivals, s->arrivals.at + r->to_expand.end, SHARE_SIZE))
            return false;
    }
    return true;
}

/* The shares to hand out, of the nodes from `first` on. None if too few would keep all busy. */
static uint32_t shares_from(const ks_search *s, uint32_t first, uint32_t threads) {
    uint32_t shares = (ks_node_count(s) - first) / SHARE_SIZE;
    if (threads == 1 || ks_node_count(s) < LEAST_NODES_FOR_THREADS ||
        shares < threads * LEAST_SHARES_PER_THREAD)
        return 0;
    return shares < threads * SHARES_PER_THREAD ? shares : threads * SHARES_PER_THREAD;
}

bool ksync__search_on(ks_search *search, ks_crew *crew, uint64_t last_effort) {
    uint32_t threads = ks_crew_size(crew);
    uint32_t shares = shares_from(search, search->edges.size, threads);
    if (!shares)
        return expand_alone(search);
    relay r = {search, .to_expand = {search->edges.size, search->edges.size}, &search->batches[0],
               &search->batches[1]};
    bool ok = start_workers(search, threads);
    while (ok && shares && (ok = hand_out(&r, shares))) {
        ksync__crew_run(crew, work, &r);
        ok = !r.has_failed;
        r = (relay){search, r.to_expand, {r.to_expand.end, r.to_expand.end}, r.expanded, r.added};
        shares = *search->effort < last_effort ? shares_from(search, r.to_expand.end, threads) : 0;
    }
    return ok && add_batch(&r);
}

bool ksync__expand_again(ks_search *search, uint32_t node) {
    search->made.node = node;
    return expand_node(search) && add_expansion(search, &search->made, 0);
}

static int compare_edges(const void *left, const void *right) {
    const ks_edge *a = left;
    const ks_edge *b = right;
    return a->from != b->from ? ks_compare(a->from, b->from) : memcmp(a, b, sizeof *a);
}

/* From the last node down, each list of edges moves up to make room for the late ones. */
bool ksync__tidy_edges(ks_search *search) {
    ks_graph *graph = &search->edges;
    ks_indices *labels = &search->labels;
    const ks_edge *late = search->late_edges.at;
    uint32_t left = (uint32_t)ksync__make_set(search->late_edges.at, search->late_edges.count,
                                              sizeof *late, compare_edges);
    uint32_t end = (uint32_t)graph->to.count;
    bool has_labels = search->record == KS_KEEPS_LABELS;
    if (left && (!KS_RESERVE(search->budget, &graph->to, end + left) ||
                 (has_labels && !KS_RESERVE(search->budget, labels, end + left))))
        return false;
    graph->to.count += left;
    labels->count += has_labels ? left : 0;
    for (uint32_t node = graph->size; left; left--) {
        ks_edge edge = late[left - 1];
        uint32_t moved = node > edge.from ? graph->first.at[edge.from + 1] : end;
        for (; node > edge.from; node--)
            graph->first.at[node] += left;
        memmove(graph->to.at + moved + left, graph->to.at + moved, (end - moved) * sizeof end);
        graph->to.at[moved + left - 1] = edge.to;
        if (has_labels) {
            memmove(labels->at + moved + left, labels->at + moved, (end - moved) * sizeof end);
            labels->at[moved + left - 1] = edge.label;
        }
        end = moved;
    }
    search->late_edges.count = 0;
    return true;
}

size_t ksync__depth_of(const ks_search *search, uint32_t node) {
    size_t depth = 0;
    for (; node; node = search->arrivals.at[node].from)
        depth++;
    return depth;
}

bool ksync__trace_path(const ks_search *search, uint32_t node, ks_path *path) {
    size_t end = ksync__depth_of(search, node);
    if (!ks_got_memory(search->budget, KS_RESERVE(NULL, path, end + 1)))
        return false;
    for (path->count = end; node; node = search->arrivals.at[node].from)
        path->at[--end] = (ks_step){search->arrivals.at[node].label, KS_STEP_MOVE};
    return true;
}
