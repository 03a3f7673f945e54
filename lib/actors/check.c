/* Shares the effort among the search and the other methods, and starts the search anew. */
#include "actors/check.h"

#include "actors/growth.h"
#include "actors/loops.h"
#include "actors/one_offs.h"
#include "actors/review.h"
#include "actors/sampling.h"
#include "engines/reductions.h"

/* In units of effort, which are about 10 ns. */
enum {
    TURN = 400000, /* with threads */
    BEFORE_OTHER_METHODS = 1000000,
    SEARCH_WEIGHT = 8, /* where each other method has 1 */
    AFTER_FAULT = 2500000,
    AFTER_GROWTH = 10000000,
    AFTER_CUT = 5000000
};

/* In nodes. Some reductions go by the moves met so far, so some must be met first. */
enum {
    BEFORE_TRUSTING = 5000,
    FIRST_REVIEW = 1024,
    REVIEW_FACTOR = 4,
    LONG_QUEUE = 8,
    DEPTH_AFTER_GROWTH = 300
};

enum {
    BY_MET_MOVES = KS_REDUCE_SPENT_MESSAGES | KS_REDUCE_SPENT_REQUESTS | KS_REDUCE_LEAN_EDGES
};

typedef struct {
    ks_behaviour *behaviour;
    const ksync_options *options;
    ks_evidence evidence;
    ks_crew crew;
    ks_prover prove;
    ks_proof proof;
    uint64_t next_proof;
    bool knows_moves, grows;
    uint64_t next_review, next_confirmation;
    uint64_t sampling_effort, closing_effort, last_effort;
    uint64_t samples, last_depth, last_growing_effort;
    uint32_t closed; /* nodes of this round */
} checker;

static bool is_on(const checker *c, uint32_t method) {
    return !(c->options->disabled_methods & method);
}

static uint32_t reductions_of(const checker *c) {
    return ksync__reductions_for(c->behaviour->features, c->options) & ~c->evidence.banned;
}

static bool choose_one_offs(checker *c) {
    bool has_changed = false;
    if (c->knows_moves && reductions_of(c) & KS_REDUCE_ONE_OFFS &&
        !ksync__choose_one_offs(c->behaviour, &has_changed))
        return false;
    if (has_changed) {
        ks_report_fired(c->options, KS_REDUCE_ONE_OFFS);
        ksync__walk_release(&c->evidence.walk);
        c->evidence.is_void = true;
    }
    return true;
}

static bool start_round(checker *c) {
    ks_evidence *e = &c->evidence;
    ksync__round_release(&e->round);
    e->is_void = false;
    c->closed = 0;
    c->next_review = FIRST_REVIEW;
    return (!c->knows_moves || ksync__look_for_loops(c->behaviour)) &&
           ksync__round_start(&e->round, &e->properties,
                              reductions_of(c) & ~(c->knows_moves ? 0U : BY_MET_MOVES));
}

/* A round without edges cannot judge a loop, and becomes void once there may be one. */
static bool review_loops(checker *c) {
    if (!is_on(c, KS_ACTOR_SEARCH) || c->evidence.is_void || c->evidence.has_bad_state)
        return true;
    return c->evidence.round.search.record == KS_KEEPS_PATHS ? ksync__look_for_loops(c->behaviour)
                                                             : ksync__review_loops(&c->evidence);
}

static void trust_moves(checker *c) {
    c->evidence.is_void |= !c->knows_moves && reductions_of(c) & BY_MET_MOVES;
    c->knows_moves = true;
}

static bool search_on(checker *c) {
    ks_evidence *e = &c->evidence;
    if (!ksync__round_advance(&e->round, &c->crew, c->behaviour->effort + TURN) ||
        (is_on(c, KS_ACTOR_SEARCH) && !ksync__review_notes(e)))
        return false;
    uint64_t nodes = ks_node_count(&e->round.search);
    e->is_void |= (e->round.locals.reductions & ~reductions_of(c)) != 0;
    if (nodes >= BEFORE_TRUSTING)
        trust_moves(c);
    /* The threshold stays when a round is void, so that all those cost no more than the last. */
    if (nodes >= c->next_confirmation) {
        c->next_confirmation = nodes * REVIEW_FACTOR;
        if (!choose_one_offs(c) || !ksync__confirm_round(e))
            return false;
    }
    if (nodes < c->next_review || ks_is_complete(&e->round.search))
        return true;
    c->next_review = nodes * REVIEW_FACTOR;
    return review_loops(c);
}

static bool is_due(const checker *c, uint32_t method, uint64_t spent) {
    uint64_t searched = c->behaviour->effort - c->sampling_effort - c->closing_effort;
    return is_on(c, method) && !c->evidence.has_bad_state && !c->evidence.is_void &&
           spent * SEARCH_WEIGHT + (c->options->is_impatient ? 0 : BEFORE_OTHER_METHODS) < searched;
}

static bool sample(checker *c) {
    ks_evidence *e = &c->evidence;
    uint64_t before = c->behaviour->effort++;
    bool ok = ksync__sample(&e->walk, c->samples++, e->findings) &&
              (!e->walk.leads.count || ksync__keep_walk(e, e->walk.leads.at[0].claim));
    c->sampling_effort += c->behaviour->effort - before;
    return ok;
}

static bool do_queues_grow(const checker *c) {
    const ks_round *r = &c->evidence.round;
    return c->options->is_impatient || r->cut.count ||
           r->locals.at.at[r->locals.fullest].longest_queue >= LONG_QUEUE;
}

static bool has_node_to_close(const checker *c) {
    return c->closed < ks_node_count(&c->evidence.round.search) && do_queues_grow(c);
}

/* An example is all that a property which holds sometimes needs. */
static bool is_provable(const checker *c) {
    const ksync_model *model = c->behaviour->model;
    const ks_model_findings *findings = c->evidence.findings;
    for (uint32_t actor = 0; model->most_crashes && actor < ks_actor_count(model); actor++)
        if (ks_party_at(model, actor)->can_crash)
            return false;
    return !model->monitors.members.count && !findings->faults.count &&
           findings->examples.count == model->properties.count && !c->options->queue_limit &&
           c->options->fairness == KSYNC_FAIRNESS_CHOICES;
}

/* Each attempt may take as long as all before it. */
static bool try_proof(checker *c) {
    uint64_t effort = c->behaviour->effort + BEFORE_OTHER_METHODS;
    if (c->behaviour->effort < c->next_proof || c->proof.is_hopeless ||
        !is_on(c, KS_ACTOR_PROVER) || !do_queues_grow(c))
        return true;
    c->next_proof = 2 * effort;
    return !is_provable(c) || c->prove(c->behaviour, effort, &c->proof);
}

static bool close_node(checker *c) {
    uint64_t before = c->behaviour->effort;
    bool ok = ksync__review_by_closure(&c->evidence, c->closed++);
    c->closing_effort += c->behaviour->effort - before;
    return ok;
}

static bool run_other_methods(checker *c) {
    bool ok = true;
    while (ok && is_due(c, KS_ACTOR_SAMPLING, c->sampling_effort))
        ok = sample(c);
    while (ok && has_node_to_close(c) && is_due(c, KS_ACTOR_CLOSURE, c->closing_effort))
        ok = close_node(c);
    return ok;
}

static void end_within(checker *c, uint64_t effort) {
    if (c->behaviour->effort + effort < c->last_effort)
        c->last_effort = c->behaviour->effort + effort;
}

/* A search that was cut has had little time for closures. */
static bool close_the_rest(checker *c) {
    bool ok = true;
    end_within(c, AFTER_CUT);
    while (ok && is_on(c, KS_ACTOR_CLOSURE) && has_node_to_close(c) &&
           c->behaviour->effort < c->last_effort)
        ok = close_node(c);
    return ok;
}

static uint32_t greatest_depth(const checker *c) {
    return c->behaviour->states.at[c->behaviour->deepest_state].depth;
}

/* A move that is met later can be a short cut, so growth may turn out to be none. */
static bool mind_growth(checker *c) {
    c->grows &= ksync__seems_to_grow(c->behaviour);
    if (c->grows || !ksync__seems_to_grow(c->behaviour))
        return true;
    if (!ksync__measure_depths(c->behaviour))
        return false;
    c->grows = ksync__seems_to_grow(c->behaviour);
    c->last_depth = greatest_depth(c) + DEPTH_AFTER_GROWTH;
    c->last_growing_effort = c->behaviour->effort + AFTER_GROWTH;
    return true;
}

/* Where the search itself follows the variable, each step may cost more than the last. */
static bool has_grown_enough(const checker *c) {
    return c->grows &&
           (c->behaviour->effort >= c->last_growing_effort || greatest_depth(c) > c->last_depth);
}

/* The round is complete. Unless it turns out void, this sets the reason. */
static bool conclude(checker *c) {
    ks_evidence *e = &c->evidence;
    const ksync_model *model = c->behaviour->model;
    if (e->round.cut.count)
        trust_moves(c);
    bool ok = ksync__confirm_round(e) && review_loops(c);
    /* A property that is only asked of the loops may have read something new. */
    e->is_void |= (e->round.locals.reductions & ~reductions_of(c)) != 0;
    if (!ok || e->is_void || e->has_bad_state)
        return ok;
    e->findings->reason = !is_on(c, KS_ACTOR_SEARCH) ? KSYNC_REASON_EFFORT_LIMIT
                          : e->round.cut.count       ? KSYNC_REASON_QUEUE_LIMIT
                                                     : KSYNC_REASON_NONE;
    ok = !e->findings->reason || close_the_rest(c);
    for (uint32_t i = 0; ok && !e->findings->reason && i < model->properties.count; i++)
        if (model->properties.at[i].modality == KSYNC_SOMETIMES && !e->properties.is_settled.at[i])
            ok = ksync__keep_absence(e, i);
    return ok;
}

static ksync_reason limit_met(const checker *c) {
    if (c->options->node_limit && c->behaviour->budget->nodes >= c->options->node_limit)
        return KSYNC_REASON_NODE_LIMIT;
    return c->evidence.has_bad_state || c->behaviour->effort >= c->last_effort ||
                   has_grown_enough(c)
               ? KSYNC_REASON_EFFORT_LIMIT
               : KSYNC_REASON_NONE;
}

static bool run(checker *c) {
    ks_evidence *e = &c->evidence;
    ks_model_findings *findings = e->findings;
    for (e->is_void = true; !(findings->reason = limit_met(c));) {
        if ((e->is_void && !start_round(c)) || !search_on(c) || !run_other_methods(c) ||
            !mind_growth(c) || !try_proof(c))
            return false;
        if ((findings->prover = c->proof.engine))
            return true;
        if (findings->faults.count)
            end_within(c, AFTER_FAULT);
        if (e->is_void || e->has_bad_state || !ks_is_complete(&e->round.search))
            continue;
        if (!conclude(c))
            return false;
        if (!e->is_void && !e->has_bad_state)
            return true;
    }
    return review_loops(c) && (findings->faults.count || close_the_rest(c)) &&
           (!c->grows || findings->faults.count || !ksync__seems_to_grow(c->behaviour) ||
            ksync__refuse_growth(c->behaviour));
}

static void tell_progress(const checker *c) {
    const ks_round *r = &c->evidence.round;
    ks_model_findings *findings = c->evidence.findings;
    if (!r->search.edges.size)
        return;
    findings->longest_queue = r->locals.at.at[r->locals.fullest].longest_queue;
    findings->longest_at = ks_actor_of(&r->locals, r->locals.fullest);
    if (findings->reason && r->is_in_order && !r->cut.count) {
        size_t depth = ksync__depth_of(&r->search, r->search.edges.size - 1);
        findings->searched_depth = depth ? (uint32_t)depth - 1 : 0;
    }
}

bool ksync__check_model(ks_behaviour *behaviour, ks_prover prove, ks_model_findings *findings) {
    ks_budget *budget = behaviour->budget;
    const ksync_options *options = budget->options;
    checker c = {behaviour,
                 options,
                 {findings},
                 .prove = prove,
                 .next_proof = options->is_impatient ? 0 : BEFORE_OTHER_METHODS,
                 .knows_moves = options->is_impatient,
                 .next_confirmation = options->is_impatient ? 1 : BEFORE_TRUSTING,
                 .last_effort = options->effort ? options->effort : UINT64_MAX};
    c.evidence.walk.properties = &c.evidence.properties;
    ksync__crew_start(budget, ksync__budget_threads(budget), &c.crew);
    bool ok = ksync__properties_start(&c.evidence.properties, behaviour) && run(&c);
    ksync__crew_stop(&c.crew);
    if (!ok)
        findings->reason = ks_reason_for(budget->status);
    tell_progress(&c);
    ksync__round_release(&c.evidence.round);
    ksync__walk_release(&c.evidence.walk);
    if (!ok && findings->reason)
        ksync__budget_grant_grace(budget);
    return ok || findings->reason;
}
