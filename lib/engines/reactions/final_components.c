#include "engines/reactions/final_components.h"

#include "explore/final_components.h"
#include "support/unions.h"

typedef struct {
    ks_findings *findings;
    ks_indices places;  /* by node: its place in `nodes`, or KSYNC_NONE */
    ks_indices nodes;   /* of the component at hand */
    ks_bytes frames;    /* by place, then process */
    ks_indices sets;    /* of cells, in the first node */
    ks_bytes is_active; /* by cell, there */
} examiner;

static uint32_t cell_of_link(const ks_reactions *r, const uint8_t *frame, uint32_t link) {
    return (uint32_t)r->processes.count +
           ks_link_between(r, frame[r->links.at[link].writer], frame[r->links.at[link].reader]);
}

static bool arrive(examiner *e, uint32_t node, const uint8_t *frame) {
    const ks_reactions *r = &e->findings->rules->reactions;
    size_t count = r->processes.count;
    if (e->places.at[node] == KSYNC_NONE) {
        e->places.at[node] = (uint32_t)e->nodes.count;
        return KS_PUSH(r->budget, &e->nodes, node) &&
               KS_APPEND(r->budget, &e->frames, frame, count);
    }
    const uint8_t *known = e->frames.at + e->places.at[node] * count;
    if (memcmp(frame, known, count) == 0)
        return true;
    for (size_t p = 0; p < count; p++)
        ksync__join_sets(&e->sets, frame[p], known[p]);
    for (uint32_t link = 0; link < r->links.count; link++)
        ksync__join_sets(&e->sets, cell_of_link(r, frame, link), cell_of_link(r, known, link));
    return true;
}

static bool follow_edge(examiner *e, size_t place, uint32_t edge) {
    const ks_search *s = &e->findings->search;
    const ks_reactions *r = &e->findings->rules->reactions;
    ks_walker *w = ks_own_walker(e->findings);
    uint8_t frame[KS_MASK_BITS];
    memcpy(frame, e->frames.at + place * r->processes.count, r->processes.count);
    if (!ks_logged_step(w, w->choices.at[edge]))
        return false;
    for (size_t i = 0; i < w->log.count; i++) {
        const ks_reaction *reaction = &r->reactions.at[w->log.at[i]];
        e->is_active.at[frame[r->states.at[reaction->source].process]] |= !reaction->is_in_vain;
        if (reaction->trigger != KSYNC_NONE)
            e->is_active.at[cell_of_link(r, frame, r->symbols.at[reaction->trigger].link)] = true;
    }
    for (size_t i = 0; i < w->swaps.count; i++) {
        const ks_swap *swap = &e->findings->rules->symmetry.swaps.at[w->swaps.at[i]];
        uint8_t first = frame[swap->a];
        frame[swap->a] = frame[swap->b];
        frame[swap->b] = first;
    }
    return arrive(e, s->edges.to.at[s->edges.first.at[e->nodes.at[place]] + edge], frame);
}

/* Most components show all to be active within their first few nodes. */
static bool examine(examiner *e, uint32_t first) {
    const ks_search *s = &e->findings->search;
    ks_budget *budget = e->findings->rules->reactions.budget;
    uint32_t count = (uint32_t)ks_cell_count(&e->findings->rules->reactions);
    ks_walker *w = ks_own_walker(e->findings);
    uint8_t frame[KS_MASK_BITS];
    for (uint32_t p = 0; p < KS_MASK_BITS; p++)
        frame[p] = (uint8_t)p;
    e->nodes.count = e->frames.count = 0;
    bool ok = KS_FILL(budget, &e->is_active, count, 0) &&
              ksync__unions_start(budget, &e->sets, count) && arrive(e, first, frame);
    for (size_t place = 0; ok && place < e->nodes.count && memchr(e->is_active.at, false, count);
         place++) {
        ok = ksync__walker_visit(w, ks_node_bytes(s, e->nodes.at[place]));
        for (uint32_t edge = 0; ok && edge < w->choices.count; edge++)
            ok = follow_edge(e, place, edge);
        ok = ok && ks_tick(budget, place);
    }
    if (!ok)
        return false;
    ksync__flatten(&e->sets);
    for (uint32_t cell = 0; cell < count; cell++)
        e->is_active.at[e->sets.at[cell]] |= e->is_active.at[cell];
    for (uint32_t cell = 0; cell < count; cell++)
        e->is_active.at[cell] = e->is_active.at[e->sets.at[cell]];
    return ksync__inspect_node(e->findings, first, e->is_active.at);
}

/* A node without edges was inspected as a halt. */
bool ksync__examine_reaction_components(ks_findings *findings) {
    ks_budget *budget = findings->task->budget;
    examiner e = {findings};
    ks_graph components = {0};
    bool ok =
        ksync__final_components_of(&findings->search, NULL, &components) &&
        (!components.size || KS_FILL(budget, &e.places, findings->search.edges.size, KS_NONE_BYTE));
    for (uint32_t i = 0; ok && i < components.size; i++)
        ok = examine(&e, components.to.at[components.first.at[i]]) && ks_tick(budget, i);
    ksync__graph_release(&components);
    KS_FREE(&e.frames);
    KS_FREE(&e.is_active);
    KS_FREE_INDICES(&e.places, &e.nodes, &e.sets);
    return ok;
}
