#include "actors/review.h"

#include "actors/closure.h"
#include "engines/features.h"
#include "explore/final_components.h"

typedef struct {
    ks_evidence *evidence;
    ks_round *round;
    ks_budget *budget;
    ks_leads leads;
    ks_node_list nodes;
    ks_edges after;
} reviewer;

static reviewer reviewer_for(ks_evidence *e) {
    return (reviewer){e, &e->round, e->round.search.budget};
}

static bool finish(reviewer *r, bool ok) {
    KS_FREE(&r->leads);
    KS_FREE(&r->nodes);
    KS_FREE(&r->after);
    return ok;
}

static bool keep_leads(reviewer *r, uint32_t node) {
    for (size_t i = 0; i < r->leads.count; i++)
        if (ks_is_wanted(r->evidence, r->leads.at[i].claim) &&
            !ksync__keep_lead(r->evidence, r->leads.at[i].claim, node, &r->after))
            return false;
    r->leads.count = r->after.count = 0;
    return true;
}

static bool add_failure(reviewer *r, ks_note note) {
    ks_actor_stepper *s = &r->round->stepper;
    ks_indices next = {0};
    ks_stride stride;
    bool ok = KS_FILL(r->budget, &next, s->actors + 1, 0) &&
              ksync__take_step(s, ks_node_at(r->round, note.node), note.value, next.at, &stride) &&
              KS_PUSH(r->budget, &r->leads,
                      (ks_lead){ks_claim_of_failure(s->locals->behaviour, stride.failure)}) &&
              KS_PUSH(r->budget, &r->after, (ks_edge){note.node, KSYNC_NONE, note.value});
    KS_FREE(&next);
    return ok;
}

bool ksync__review_notes(ks_evidence *evidence) {
    reviewer r = reviewer_for(evidence);
    ks_actor_stepper *s = &r.round->stepper;
    const ks_notes *notes = &r.round->search.notes;
    bool ok = true;
    for (size_t i = 0; ok && i < notes->count && !evidence->is_void; i++) {
        ks_note note = notes->at[i];
        const uint32_t *node = ks_node_at(r.round, note.node);
        ok = (note.kind == KS_NOTE_FAILURE ? add_failure(&r, note)
              : note.kind == KS_NOTE_HALT  ? ksync__judge_final(s, &node, 1, KS_BY_HALT, &r.leads)
                                           : ksync__judge_node(s, node, &r.leads)) &&
             keep_leads(&r, note.node);
    }
    return finish(&r, ok);
}

bool ksync__review_by_closure(ks_evidence *evidence, uint32_t node) {
    reviewer r = reviewer_for(evidence);
    return finish(&r,
                  ksync__judge_by_closure(&r.round->locals, ks_node_at(r.round, node), &r.leads) &&
                      keep_leads(&r, node));
}

static bool list_nodes(reviewer *r, const ks_graph *members, uint32_t component) {
    r->leads.count = r->nodes.count = 0;
    KS_EACH (i, ks_arcs_of(members, component))
        if (!KS_PUSH(r->budget, &r->nodes, ks_node_at(r->round, members->to.at[i])))
            return false;
    return ks_tick(r->budget, component);
}

static bool add_shortest_loop(reviewer *r, uint32_t node) {
    ks_indices path = {0};
    bool ok = ksync__graph_path(r->budget, &r->round->search.edges, node, node, &path);
    for (size_t i = path.count; ok && i--; node = path.at[i]) {
        ks_edge edge = {node, path.at[i]};
        ok = ksync__step_between(r->round, edge.from, edge.to, &edge.label) &&
             KS_PUSH(r->budget, &r->after, edge);
    }
    KS_FREE(&path);
    return ok;
}

/* With `fair` the loops are fair ones, and else any will do. */
static bool keep_with_loops(reviewer *r, const ks_graph *members, uint32_t component,
                            const ks_fair_components *fair) {
    for (size_t i = 0; i < r->leads.count; i++) {
        ks_lead lead = r->leads.at[i];
        uint32_t node = members->to.at[members->first.at[component] + lead.at];
        r->after.count = 0;
        if (ks_is_wanted(r->evidence, lead.claim) &&
            !((fair ? ksync__add_fair_loop(fair, node, &r->after) : add_shortest_loop(r, node)) &&
              ksync__keep_lead(r->evidence, lead.claim, node, &r->after)))
            return false;
    }
    return true;
}

/* Where labels are kept, a halt has a loop for each step that is not sure. */
static bool is_halt(const ks_search *search, uint32_t node) {
    KS_EACH (arc, ks_arcs_of(&search->edges, node))
        if (search->record != KS_KEEPS_LABELS || !(search->labels.at[arc] & KS_DOUBTFUL))
            return false;
    return true;
}

static bool review_final(reviewer *r, const ks_fair_components *fair) {
    ks_search *search = &r->round->search;
    ks_graph members = {0};
    bool ok = ksync__final_components_of(search, &r->round->cut, &members);
    for (uint32_t i = 0; ok && i < members.size; i++)
        ok = is_halt(search, members.to.at[members.first.at[i]]) ||
             (list_nodes(r, &members, i) &&
              ksync__judge_final(&r->round->stepper, r->nodes.at, r->nodes.count, KS_BY_NO_WAY,
                                 &r->leads) &&
              keep_with_loops(r, &members, i, fair));
    ksync__graph_release(&members);
    return ok;
}

static bool review_fair_waits(reviewer *r, uint32_t party) {
    ks_fair_components fair = {r->round};
    ks_lead lead = {ks_claim_of_party(KSYNC_FAULT_STARVATION, party, KS_BY_FAIR_LOOP)};
    r->leads.count = 0;
    bool ok = ksync__find_fair_components(&fair, party) &&
              (!fair.members.size || (KS_PUSH(r->budget, &r->leads, lead) &&
                                      keep_with_loops(r, &fair.members, 0, &fair)));
    ksync__fair_components_release(&fair);
    return ok;
}

static bool can_wait(const ks_behaviour *b, uint32_t party) {
    for (size_t i = 0; i < b->states.count; i++)
        if (b->states.at[i].party == party && b->states.at[i].waits)
            return true;
    return false;
}

static bool review_with_weak_fairness(reviewer *r) {
    const ks_behaviour *b = r->round->locals.behaviour;
    ks_fair_components fair = {r->round};
    bool ok = ksync__find_fair_components(&fair, KSYNC_NONE) && review_final(r, &fair);
    for (uint32_t i = 0; ok && i < fair.members.size; i++)
        ok = list_nodes(r, &fair.members, i) &&
             ksync__judge_eventually(&r->round->stepper, r->nodes.at, r->nodes.count,
                                     KS_BY_FAIR_LOOP, &r->leads) &&
             keep_with_loops(r, &fair.members, i, &fair);
    bool has_loops = fair.members.size > 0;
    ksync__fair_components_release(&fair);
    for (uint32_t party = 0; ok && has_loops && party < ks_party_count(b->model); party++)
        if (can_wait(b, party) &&
            ks_is_wanted(r->evidence, ks_claim_of_party(KSYNC_FAULT_STARVATION, party, 0)))
            ok = review_fair_waits(r, party);
    return ok;
}

bool ksync__review_loops(ks_evidence *evidence) {
    reviewer r = reviewer_for(evidence);
    return finish(&r, r.round->locals.behaviour->features & KS_WEAK_FAIRNESS
                          ? review_with_weak_fairness(&r)
                          : review_final(&r, NULL));
}
