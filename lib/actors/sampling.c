#include "actors/sampling.h"

#include "actors/growth.h"

/*
 * Even chances would let every timer fire at once, and no message be late. So each walk draws how
 * rare each kind of step is, and from time to time, which actors and links are slow.
 */
enum {
    PATIENCE = 200, /* steps in which no state or message gets deeper */
    LONGEST_QUEUE = 64,
    SHORTEST_SPELL = 8,
    SPELL_SIZES = 4,
    RARITIES = 8, /* each is half as likely as the one before */
    SLOWNESS = 10,
    SLOW_ONE_IN = 4,
    GREATEST_RARITY = 2 * RARITIES + SLOWNESS
};

static uint64_t mix(uint64_t a, uint64_t b) {
    uint64_t pair[] = {a, b};
    return ksync__hash(pair, sizeof pair);
}

static uint64_t weight_of(const ks_walk *w, const ks_actor_step *step, uint64_t seed,
                          uint64_t spell) {
    ks_deed deed = step->deed;
    uint64_t rarity = step->is_sure ? 0 : 1 + mix(seed, deed.kind) % (RARITIES - 1);
    if (deed.kind == KSYNC_STEP_ACTION)
        rarity += mix(seed, ks_pair(1, deed.subject)) % RARITIES;
    if (deed.kind == KSYNC_STEP_RECEIVE) {
        const ks_posted_letter *letter = ks_letter_at(w->locals.behaviour, deed.subject);
        uint32_t cause = letter->is_unordered && seed & 2 ? deed.subject : letter->sender;
        if (mix(spell, ks_pair(deed.actor, seed & 1 ? cause : 0)) % SLOW_ONE_IN == 0)
            rarity += SLOWNESS;
    }
    return (uint64_t)1 << (GREATEST_RARITY - rarity);
}

/* A step that fails is taken at once. KSYNC_NONE if there is no step. */
static uint32_t choose(const ks_walk *w, uint64_t seed) {
    uint64_t spell = mix(seed, w->deeds.count / (SHORTEST_SPELL << (seed >> 2) % SPELL_SIZES));
    uint64_t total = 0;
    uint32_t chosen = KSYNC_NONE;
    KS_EACH_ENABLED (i, &w->stepper) {
        const ks_actor_step *step = ks_step_at(&w->stepper, i);
        if (step->next == KSYNC_NONE)
            return i;
        uint64_t weight = weight_of(w, step, seed, spell);
        total += weight;
        if (mix(spell + w->deeds.count, total) % total < weight)
            chosen = i;
        w->locals.behaviour->effort++;
    }
    return chosen;
}

static bool is_crowded(const ks_walk *w) {
    for (uint32_t actor = 0; actor < w->stepper.actors; actor++)
        if (w->locals.at.at[w->node.at[actor]].longest_queue > LONGEST_QUEUE)
            return true;
    return w->stride.is_cut;
}

/* The sum grows for as long as some variable does. */
static uint64_t depth_of(const ks_walk *w) {
    const ks_behaviour *b = w->locals.behaviour;
    uint64_t depth = 0;
    for (uint32_t party = 0; party < ks_party_count(b->model); party++)
        depth += b->states.at[ks_state_in(&w->locals, w->node.at, party)].depth;
    const ks_deed *last = KS_END(&w->deeds) - 1;
    if (last->kind == KSYNC_STEP_RECEIVE && ks_letter_at(b, last->subject)->message != KSYNC_NONE)
        depth += b->value_depths.at[ks_letter_at(b, last->subject)->message];
    return depth;
}

bool ksync__sample(ks_walk *walk, uint64_t seed, const ks_model_findings *findings) {
    uint64_t deepest = 0;
    seed = mix(seed, 0);
    if (!ksync__walk_from_start(walk) || !ksync__budget_poll(walk->locals.behaviour->budget))
        return false;
    for (size_t end = PATIENCE; walk->deeds.count < end;) {
        uint32_t step = choose(walk, seed);
        if (step == KSYNC_NONE)
            break;
        if (!ksync__walk_on(walk, step) || !ksync__judge_walk(walk))
            return false;
        if (is_crowded(walk))
            break;
        for (size_t i = 0; i < walk->leads.count; i++)
            if (!ksync__is_found(findings, walk->leads.at[i].claim)) {
                walk->leads.at[0] = walk->leads.at[i];
                return true;
            }
        if (depth_of(walk) > deepest && !ksync__seems_to_grow(walk->locals.behaviour)) {
            deepest = depth_of(walk);
            end = walk->deeds.count + PATIENCE;
        }
    }
    walk->leads.count = 0;
    return true;
}
