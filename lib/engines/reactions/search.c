#include "engines/reactions/search.h"

#include "support/table.h"

enum {
    NODES_PER_SHARE = 64,
    LOOKAHEAD = 8, /* successors, whose slots are fetched ahead */
    EDGE_EFFORT = 6,
    CELLS_PER_UNIT = 4
};

static bool hire(ks_reaction_search *s, uint32_t count) {
    bool ok = true;
    while (ok && s->hands.count < count)
        ok = KS_PUSH(s->budget, &s->hands, (ks_search_hand){0}) &&
             ksync__walker_start(s->terrain, &s->hands.at[s->hands.count - 1].walker);
    return ok;
}

bool ksync__reaction_search_start(const ks_terrain *terrain, ks_reaction_search *s) {
    const ks_reactions *r = &terrain->reactions;
    s->terrain = terrain;
    s->budget = r->budget;
    if (!hire(s, 1))
        return false;
    ks_walker *w = &s->hands.at[0].walker;
    ksync__initial_cells(r, w->here.at);
    if (!ksync__walker_step(w, KSYNC_NONE))
        return false;
    size_t size = ksync__pack_cells(r, w->there.at, w->here.at) * sizeof(uint64_t);
    return ksync__intern_add(r->budget, &s->nodes, (ks_slice){(const char *)w->here.at, size}) ==
               0 &&
           KS_PUSH(r->budget, &s->parents, KSYNC_NONE) && KS_PUSH(r->budget, &s->edges.first, 0);
}

static bool expand(ks_walker *w, ks_slice node, ks_share *share) {
    const ks_reactions *r = &w->terrain->reactions;
    if (!ksync__walker_visit(w, node))
        return false;
    size_t count = w->choices.count;
    if (!KS_PUSH(r->budget, &share->degrees, 2 * (uint32_t)count + w->is_suspect) ||
        !KS_RESERVE(r->budget, &share->headers, share->headers.count + count))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (!ksync__walker_step(w, w->choices.at[i]) ||
            !KS_RESERVE(r->budget, &share->words, share->words.count + w->there.count))
            return false;
        uint64_t *words = share->words.at + share->words.count;
        uint32_t size = ksync__pack_cells(r, w->there.at, words);
        share->words.count += size;
        share->headers.at[share->headers.count++] =
            ks_pair(ksync__hash(words, size * sizeof *words), size);
    }
    return true;
}

static bool add_successors(ks_reaction_search *s, const ks_share *share) {
    ks_budget *budget = s->budget;
    const uint64_t *words = share->words.at;
    size_t next = 0;
    if (s->edges.to.count + share->headers.count > INT32_MAX)
        return ks_give_up(budget, KSYNC_ERROR_MEMORY_LIMIT);
    if (!KS_RESERVE(budget, &s->edges.to, s->edges.to.count + share->headers.count))
        return false;
    for (size_t i = 0; i < share->degrees.count; i++) {
        for (size_t end = next + share->degrees.at[i] / 2; next < end; next++) {
            uint64_t header = share->headers.at[next];
            if (next + LOOKAHEAD < share->headers.count)
                __builtin_prefetch(
                    s->nodes.slots.at +
                    (ks_high(share->headers.at[next + LOOKAHEAD]) & (s->nodes.slots.size - 1)));
            uint32_t node = ksync__intern_add_hashed(
                budget, &s->nodes, (ks_slice){(const char *)words, ks_low(header) * sizeof *words},
                ks_high(header));
            if (node == KSYNC_NONE ||
                (node == s->parents.count && !KS_PUSH(budget, &s->parents, s->edges.size)))
                return false;
            s->edges.to.at[s->edges.to.count++] = node;
            words += ks_low(header);
        }
        if ((share->degrees.at[i] % 2 && !KS_PUSH(budget, &s->suspects, s->edges.size)) ||
            !KS_PUSH(budget, &s->edges.first, (uint32_t)s->edges.to.count))
            return false;
        s->edges.size++;
    }
    return true;
}

static void work(void *data, uint32_t member) {
    ks_reaction_search *s = data;
    const ks_batch *last = &s->batches[1 - s->round % 2];
    ks_batch *batch = &s->batches[s->round % 2];
    bool ok = true;
    for (uint32_t i = 0; ok && !member && i < last->count; i++)
        ok = add_successors(s, &last->shares[i]);
    for (uint32_t i = s->claimed++; ok && i < batch->count; i = s->claimed++)
        for (size_t n = 0; ok && n < batch->shares[i].nodes.count; n++)
            ok = expand(&s->hands.at[member].walker, batch->shares[i].nodes.at[n],
                        &batch->shares[i]);
    if (!ok)
        s->has_failed = true;
}

/* The list of nodes may move while they are expanded, so each share gets a copy of its part. */
static bool hand_out(ks_reaction_search *s, ks_batch *batch) {
    uint32_t total = ks_intern_count(&s->nodes);
    for (batch->count = 0; batch->count < KS_SHARES_PER_BATCH && s->handed_out < total;) {
        ks_share *share = &batch->shares[batch->count++];
        uint32_t size =
            total - s->handed_out < NODES_PER_SHARE ? total - s->handed_out : NODES_PER_SHARE;
        share->nodes.count = share->degrees.count = share->headers.count = share->words.count = 0;
        if (!KS_APPEND(s->budget, &share->nodes, s->nodes.strings.at + s->handed_out, size))
            return false;
        s->handed_out += size;
    }
    return true;
}

static void collect(ks_reaction_search *s, ks_walker *w) {
    s->moved |= w->moved;
    s->has_postponed |= w->has_postponed;
    s->effort += w->effort;
    w->effort = 0;
    if (ks_width(w->contents) > s->longest_link) {
        s->longest_link = ks_width(w->contents);
        s->size_when_longer = ks_intern_count(&s->nodes);
    }
}

bool ksync__search_round(ks_reaction_search *s, ks_crew *crew) {
    ks_budget *budget = s->budget;
    ks_batch *batch = &s->batches[s->round % 2];
    size_t nodes = s->parents.count;
    if (!hire(s, ks_crew_size(crew)) || !hand_out(s, batch))
        return false;
    s->claimed = 0;
    if (ks_crew_size(crew) > 1 && batch->count > 1)
        ksync__crew_run(crew, work, s);
    else
        work(s, 0);
    s->round++;
    size_t edge_effort = EDGE_EFFORT + ks_cell_count(&s->terrain->reactions) *
                                           (s->terrain->symmetry.movable ? 3 : 1) / CELLS_PER_UNIT;
    for (uint32_t i = 0; i < batch->count; i++)
        s->effort += (batch->shares[i].headers.count + batch->shares[i].nodes.count) * edge_effort;
    for (size_t i = 0; i < s->hands.count; i++)
        collect(s, &s->hands.at[i].walker);
    budget->nodes += s->parents.count - nodes;
    return !s->has_failed && ksync__budget_poll(budget);
}

void ksync__reaction_search_release(ks_reaction_search *s) {
    ks_budget *budget = s->budget;
    for (size_t i = 0; i < s->hands.count; i++)
        ksync__walker_release(budget, &s->hands.at[i].walker);
    for (size_t i = 0; i < (size_t)2 * KS_SHARES_PER_BATCH; i++) {
        ks_share *share = &s->batches[i % 2].shares[i / 2];
        KS_RELEASE(budget, &share->nodes);
        KS_RELEASE(budget, &share->degrees);
        KS_RELEASE(budget, &share->headers);
        KS_RELEASE(budget, &share->words);
    }
    KS_RELEASE(budget, &s->hands);
    ksync__intern_release(budget, &s->nodes);
    ksync__graph_release(budget, &s->edges);
    KS_RELEASE_INDICES(budget, &s->parents, &s->suspects);
    memset(s, 0, sizeof *s);
}
