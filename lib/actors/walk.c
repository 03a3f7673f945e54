#include "actors/walk.h"

enum {
    MOST_LOCALS = 1 << 18, /* that are kept from one walk to the next */
    EFFORT_PER_STEP = 10,
    SHORTENING_STEPS = 1 << 19
};

static ks_budget *budget_of(const ks_walk *w) {
    return w->properties->behaviour->budget;
}

bool ksync__walk_from_start(ks_walk *walk) {
    ks_locals *l = &walk->locals;
    if (l->at.count > MOST_LOCALS)
        ksync__walk_release(walk);
    walk->node.count = walk->deeds.count = 0;
    walk->stride = (ks_stride){KSYNC_NONE};
    return (l->behaviour || (ksync__locals_start(l, walk->properties->behaviour, 0) &&
                             ksync__actor_stepper_start(&walk->stepper, l, walk->properties))) &&
           KS_APPEND(&l->scope, &walk->node, l->first_node.at, l->first_node.count) &&
           KS_FILL(&l->scope, &walk->next, l->first_node.count, 0) &&
           ksync__enable_steps(&walk->stepper, walk->node.at);
}

void ksync__walk_release(ks_walk *walk) {
    KS_FREE(&walk->deeds);
    KS_FREE(&walk->leads);
    ksync__locals_release(&walk->locals);
    *walk = (ks_walk){walk->properties};
}

uint32_t ksync__find_step(const ks_walk *walk, ks_deed deed) {
    KS_EACH_ENABLED (step, &walk->stepper)
        if (memcmp(&ks_step_at(&walk->stepper, step)->deed, &deed, sizeof deed) == 0)
            return step;
    return KSYNC_NONE;
}

bool ksync__walk_on(ks_walk *walk, uint32_t step) {
    ks_actor_stepper *s = &walk->stepper;
    walk->properties->behaviour->effort += EFFORT_PER_STEP + s->actors;
    if (!KS_PUSH(budget_of(walk), &walk->deeds, ks_step_at(s, step)->deed) ||
        !ksync__take_step(s, walk->node.at, step, walk->next.at, &walk->stride))
        return false;
    s->enabled.count = 0;
    if (ks_has_failed(walk))
        return true;
    ks_swap_indices(&walk->node, &walk->next);
    return ksync__enable_steps(s, walk->node.at) && ks_tick(budget_of(walk), walk->deeds.count);
}

bool ksync__judge_walk(ks_walk *walk) {
    ks_actor_stepper *s = &walk->stepper;
    const uint32_t *node = walk->node.at;
    walk->leads.count = 0;
    if (ks_has_failed(walk))
        return KS_PUSH(
            budget_of(walk), &walk->leads,
            (ks_lead){ks_claim_of_failure(walk->locals.behaviour, walk->stride.failure)});
    if (!ksync__judge_node(s, node, &walk->leads))
        return false;
    KS_EACH_ENABLED (step, s)
        if (ks_step_at(s, step)->is_sure)
            return true;
    return ksync__judge_final(s, &node, 1, KS_BY_HALT, &walk->leads);
}

static bool is_refusal(const ks_walk *w, ks_claim claim) {
    return claim.effect != KSYNC_NONE && w->locals.behaviour->effects.at[claim.effect].is_refusal;
}

bool ksync__walk_shows(ks_walk *walk, ks_claim *claim, bool *shows) {
    bool ok = ksync__judge_walk(walk);
    *shows = false;
    for (size_t i = 0; ok && !*shows && i < walk->leads.count; i++) {
        ks_claim shown = walk->leads.at[i].claim;
        *shows =
            ks_claim_alike(shown, *claim) && is_refusal(walk, shown) == is_refusal(walk, *claim);
        if (*shows)
            *claim = shown;
    }
    return ok;
}

/* Takes those deeds that are possible in turn, but for one, until the claim shows. */
static bool try_without(ks_walk *w, const ks_deeds *deeds, size_t left_out, ks_claim *claim,
                        bool *shows) {
    bool ok = ksync__walk_from_start(w);
    *shows = false;
    for (size_t i = 0; ok && !*shows && i < deeds->count; i++) {
        uint32_t step = i == left_out ? KSYNC_NONE : ksync__find_step(w, deeds->at[i]);
        ok = step == KSYNC_NONE ||
             (ksync__walk_on(w, step) &&
              ((i < left_out && left_out < deeds->count) || ksync__walk_shows(w, claim, shows)));
    }
    return ok;
}

bool ksync__shorten_walk(ks_walk *walk, ks_claim *claim) {
    ks_budget *budget = budget_of(walk);
    ks_deeds best = {0};
    bool shows = false;
    bool ok = KS_APPEND(budget, &best, walk->deeds.at, walk->deeds.count);
    size_t steps = 0;
    for (size_t place = best.count; ok && place-- && steps < SHORTENING_STEPS;
         steps += best.count) {
        ok = try_without(walk, &best, place, claim, &shows) && ksync__budget_poll(budget);
        if (ok && shows) {
            best.count = 0;
            ok = KS_APPEND(budget, &best, walk->deeds.at, walk->deeds.count);
            place = place < best.count ? place : best.count;
        }
    }
    ok = ok && try_without(walk, &best, best.count, claim, &shows);
    KS_FREE(&best);
    return ok;
}
