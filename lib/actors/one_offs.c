/*
 * Remembering a letter helps if its receiver seems able to take it twice. It adds no nodes if its
 * sender's state tells whether it has been sent, since the inbox then tells whether it was taken.
 */
#include "actors/one_offs.h"

#include "support/bits.h"

enum {
    LETTERS_PER_PASS = 64,
    MOST_PASSES = 32
};

/* Some of the letters of one pass. */
typedef struct {
    ks_mask sent, taken;
} uses;

typedef struct {
    ks_behaviour *behaviour;
    ks_components loops;
    ks_words effects;        /* that were met, sorted by the components of their sources */
    KS_VECTOR(uses) earlier; /* by component: on some way there */
    ks_indices chosen;
} chooser;

/* Starts are left out, since an actor's mode tells whether it has started. */
static bool sort_effects(chooser *c) {
    const ks_behaviour *b = c->behaviour;
    ks_graph moves = {0};
    bool ok = ksync__graph_of_met_moves(b, &moves) &&
              ksync__graph_components(b->budget, &moves, &c->loops);
    for (uint32_t i = 0; ok && i < b->responses.count; i++)
        KS_EACH (effect, b->responses.at[i].effects)
            if (ok && b->effects.at[effect].is_met &&
                ks_stimulus_at(b, i).cause != KSYNC_CAUSE_START)
                ok = KS_PUSH(b->budget, &c->effects,
                             ks_pair(c->loops.of.at[b->effects.at[effect].source], effect));
    ksync__words_make_set(&c->effects);
    ksync__graph_release(&moves);
    return ok;
}

static const ks_effect *effect_at(const chooser *c, size_t place) {
    return &c->behaviour->effects.at[ks_low(c->effects.at[place])];
}

static uses *uses_before(const chooser *c, uint32_t state) {
    return &c->earlier.at[c->loops.of.at[state]];
}

static ks_mask bit_of(uint32_t letter, uint32_t pass) {
    return letter / LETTERS_PER_PASS == pass ? ks_bit(letter % LETTERS_PER_PASS) : 0;
}

static uses uses_of(const chooser *c, const ks_effect *effect, uint32_t pass) {
    uses own = {.taken = effect->source == effect->state ? 0 : bit_of(effect->taken, pass)};
    KS_EACH (post, effect->posts)
        own.sent |= bit_of(c->behaviour->posts.at[post].letter, pass);
    return own;
}

/* The inbox cannot tell these from letters that were remembered. */
static ks_mask leaving_no_trace(const chooser *c, const ks_effect *effect, uint32_t pass) {
    const ks_post *posts = c->behaviour->posts.at;
    ks_mask letters = effect->source == effect->state ? bit_of(effect->taken, pass) : 0;
    KS_EACH (i, effect->posts)
        letters |= posts[i].is_lossy ? bit_of(posts[i].letter, pass) : 0;
    return letters;
}

static void add_uses(uses *all, uses more) {
    *all = (uses){all->sent | more.sent, all->taken | more.taken};
}

static bool choose_in_pass(chooser *c, uint32_t pass) {
    ks_behaviour *b = c->behaviour;
    ks_mask seems_repeated = 0;
    ks_mask is_unclear = 0;
    if (!KS_FILL(b->budget, &c->earlier, c->loops.count, 0))
        return false;
    for (size_t i = 0; i < c->effects.count; i++)
        add_uses(uses_before(c, effect_at(c, i)->state), uses_of(c, effect_at(c, i), pass));
    for (size_t i = c->effects.count; i--;)
        add_uses(uses_before(c, effect_at(c, i)->state), *uses_before(c, effect_at(c, i)->source));
    for (size_t i = 0; i < c->effects.count; i++) {
        const ks_effect *effect = effect_at(c, i);
        uses own = uses_of(c, effect, pass);
        uses before = *uses_before(c, effect->source);
        seems_repeated |= own.taken & before.taken;
        is_unclear |= own.sent ^ (uses_before(c, effect->state)->sent & ~before.sent);
        is_unclear |= leaving_no_trace(c, effect, pass);
    }
    b->effort += c->effects.count;
    KS_EACH_BIT (bit, seems_repeated & ~is_unclear) {
        uint32_t letter = pass * LETTERS_PER_PASS + bit;
        const ks_posted_letter *posted = ks_letter_at(b, letter);
        bool may_be_dropped =
            b->model->restarts && ks_party_at(b->model, posted->receiver)->can_crash;
        if (!posted->is_duplicating && !may_be_dropped && !KS_PUSH(b->budget, &c->chosen, letter))
            return false;
    }
    return true;
}

static bool renew_editions(ks_behaviour *b, const ks_indices *some, const ks_indices *others) {
    bool differs = false;
    for (size_t i = 0; i < some->count; i++)
        if (!ks_set_has(others, some->at[i])) {
            b->phases.editions.at[ks_letter_at(b, some->at[i])->receiver]++;
            differs = true;
        }
    return differs;
}

bool ksync__choose_one_offs(ks_behaviour *behaviour, bool *has_changed) {
    ks_indices *one_offs = &behaviour->phases.one_offs;
    chooser c = {behaviour};
    bool ok = sort_effects(&c);
    for (uint32_t pass = 0; ok && pass < MOST_PASSES &&
                            (size_t)pass * LETTERS_PER_PASS < behaviour->post.letters.count;
         pass++)
        ok = choose_in_pass(&c, pass);
    *has_changed = renew_editions(behaviour, &c.chosen, one_offs);
    *has_changed |= renew_editions(behaviour, one_offs, &c.chosen);
    ks_swap_indices(one_offs, &c.chosen);
    ksync__components_release(&c.loops);
    KS_FREE(&c.effects);
    KS_FREE(&c.earlier);
    KS_FREE(&c.chosen);
    return ok;
}
