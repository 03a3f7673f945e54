#include "actors/evidence.h"

#include "actors/closure.h"
#include "actors/loops.h"
#include "actors/naming.h"
#include "actors/replaying.h"
#include "actors/tracing.h"
#include "engines/reductions.h"

bool ksync__confirm_round(ks_evidence *evidence) {
    ks_locals *l = &evidence->round.locals;
    ks_behaviour *b = l->behaviour;
    if (l->reductions & KS_REDUCE_LEAN_EDGES && !ksync__look_for_loops(b))
        return false;
    bool holds = !evidence->is_void &&
                 !(l->reductions & ~ksync__reductions_for(b->features, b->budget->options));
    bool ok = !holds || ksync__confirm_spent(&l->spent, &holds);
    evidence->is_void = !holds;
    return ok;
}

static bool refuse(ks_behaviour *b, ks_claim claim) {
    const ks_effect *effect = &b->effects.at[claim.effect];
    ks_text state = {0};
    ksync__name_state(b, effect->source, &state);
    ksync__describe(b->error, "%s '%s' gets to state %s, where %s",
                    ks_party_kind(b->model, claim.party), ks_party_name(b->model, claim.party),
                    ksync__text_string(&state), ks_name(&b->remarks, effect->failure));
    ksync__text_release(&state);
    return ksync__refuse_at(b, KSYNC_ERROR_INVALID_ARGUMENT, effect->place);
}

static bool keep(ks_evidence *e, ks_claim claim, size_t first_repeated, bool is_example) {
    ks_behaviour *b = e->properties.behaviour;
    ks_model_finding found = {claim};
    if (claim.effect != KSYNC_NONE && b->effects.at[claim.effect].is_refusal)
        return refuse(b, claim);
    if (!ksync__trace_walk(&e->walk, first_repeated, &found.trace) ||
        !ks_got_memory(b->budget, is_example ? KS_PUSH(NULL, &e->findings->examples, found)
                                             : KS_PUSH(NULL, &e->findings->faults, found))) {
        ksync__trace_release(&found.trace);
        return false;
    }
    if (claim.property != KSYNC_NONE)
        e->properties.is_settled.at[claim.property] = true;
    e->has_bad_state |= claim.kind == KSYNC_FAULT_BAD_STATE;
    return true;
}

bool ksync__keep_walk(ks_evidence *evidence, ks_claim claim) {
    return ksync__shorten_walk(&evidence->walk, &claim) &&
           keep(evidence, claim, SIZE_MAX, claim.kind == KSYNC_FAULT_NEVER_REACHED);
}

bool ksync__keep_absence(ks_evidence *evidence, uint32_t property) {
    return ksync__walk_from_start(&evidence->walk) &&
           keep(evidence, ks_claim_of_property(KSYNC_FAULT_NEVER_REACHED, property, KS_AT_ONCE),
                SIZE_MAX, false);
}

static bool replay_edge(ks_evidence *e, uint32_t from, uint32_t label, bool *is_real) {
    const ks_round *r = &e->round;
    return ksync__replay_deed(&e->walk, &r->locals, ks_node_at(r, from),
                              r->locals.steps.at[ks_step_in(label)].deed, is_real);
}

static bool replay_path(ks_evidence *e, uint32_t node, bool *is_real) {
    const ks_search *search = &e->round.search;
    ks_indices path = {0};
    bool ok = ksync__walk_from_start(&e->walk);
    for (; ok && node; node = search->arrivals.at[node].from)
        ok = KS_PUSH(search->budget, &path, node);
    for (size_t i = path.count; ok && *is_real && i--;) {
        ks_arrival arrival = search->arrivals.at[path.at[i]];
        ok = replay_edge(e, arrival.from, arrival.label, is_real);
    }
    KS_FREE(&path);
    return ok;
}

/* A letter that was dropped may matter in a state that only the closure gets to. */
static bool keep_if_hopeless(ks_evidence *e, ks_claim claim) {
    ks_walk *w = &e->walk;
    w->leads.count = 0;
    if (!ksync__judge_by_closure(&w->locals, w->node.at, &w->leads))
        return false;
    for (size_t i = 0; i < w->leads.count; i++)
        if (ks_claim_alike(w->leads.at[i].claim, claim))
            return keep(e, w->leads.at[i].claim, SIZE_MAX, false);
    return true;
}

static size_t mail_in(const ks_walk *w) {
    size_t count = 0;
    for (uint32_t actor = 0; actor < w->stepper.actors; actor++)
        count += ksync__inbox_of(&w->locals, w->node.at[actor]).count;
    return count;
}

static bool replay_edges(ks_evidence *e, const ks_edges *edges, bool *is_real) {
    bool ok = true;
    for (size_t i = 0; ok && *is_real && edges && i < edges->count; i++)
        ok = replay_edge(e, edges->at[i].from, edges->at[i].label, is_real);
    return ok;
}

/* A turn that uses up spent letters, which waited behind others, cannot be repeated. */
static bool replay_loop(ks_evidence *e, uint32_t node, const ks_edges *loop, size_t *first_repeated,
                        bool *is_real) {
    ks_walk *w = &e->walk;
    bool ok = true;
    for (size_t before = SIZE_MAX; ok && *is_real && mail_in(w) < before;) {
        before = mail_in(w);
        *first_repeated = w->deeds.count;
        ok = replay_edges(e, loop, is_real) &&
             (!*is_real ||
              ksync__take_spent_letters(w, &e->round.locals, ks_node_at(&e->round, node)));
    }
    return ok;
}

bool ksync__keep_lead(ks_evidence *evidence, ks_claim claim, uint32_t node, const ks_edges *after) {
    ks_round *r = &evidence->round;
    ks_walk *w = &evidence->walk;
    bool is_real = true;
    bool is_lasting = claim.grounds != KS_AT_ONCE;
    if (!ksync__confirm_round(evidence) || evidence->is_void)
        return evidence->properties.behaviour->budget->status == KSYNC_OK;
    bool ok = replay_path(evidence, node, &is_real) &&
              (!is_lasting || ksync__take_spent_letters(w, &r->locals, ks_node_at(r, node)));
    bool has_loop = claim.grounds == KS_BY_NO_WAY || claim.grounds == KS_BY_FAIR_LOOP;
    size_t first_repeated = SIZE_MAX;
    ok = ok && (has_loop ? replay_loop(evidence, node, after, &first_repeated, &is_real)
                         : replay_edges(evidence, after, &is_real));
    if (ok && is_real && claim.grounds == KS_BY_CLOSURE)
        return keep_if_hopeless(evidence, claim);
    if (ok && is_real && has_loop)
        return keep(evidence, claim, first_repeated, false);
    ok = ok && (!is_real || ksync__walk_shows(w, &claim, &is_real));
    if (ok && !is_real && !r->locals.reductions) {
        ksync__describe(r->locals.behaviour->error, "an execution of the model cannot be repeated");
        return ks_give_up(r->search.budget, KSYNC_ERROR_INVALID_ARGUMENT);
    }
    if (ok && !is_real) {
        evidence->banned |= r->locals.reductions;
        evidence->is_void = true;
    }
    return ok && (!is_real || ksync__keep_walk(evidence, claim));
}
