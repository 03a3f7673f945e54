#include "actors/pairs.h"

#include "actors/responses.h"

static bool list(ks_pairs *p, ks_indices *listed, uint32_t item) {
    ks_budget *budget = p->behaviour->budget;
    uint64_t key = ks_pair(listed == &p->states, item);
    return ks_map_get(&p->is_listed, key) != KSYNC_NONE ||
           (ksync__map_put(budget, &p->is_listed, key, true) != KSYNC_NONE &&
            KS_PUSH(budget, listed, item));
}

static bool add_pair(ks_pairs *p, ks_stimulus stimulus, bool is_doubtful) {
    const ks_behaviour *b = p->behaviour;
    ks_pair_met pair = {stimulus};
    if (!ksync__respond(p->behaviour, stimulus, &pair.response) ||
        !KS_PUSH(b->budget, &p->met, pair))
        return false;
    KS_EACH (i, pair.response.effects) {
        const ks_effect *effect = &b->effects.at[i];
        p->has_doubtful_steps |= is_doubtful && !ks_does_nothing(effect);
        p->needs_more_than_fifo |= ks_span_size(effect->watches) > 0;
        if (effect->failure == KSYNC_NONE && !effect->stops && !list(p, &p->states, effect->state))
            return false;
        KS_EACH (post, effect->posts) {
            p->has_doubtful_steps |= b->posts.at[post].is_lossy;
            p->needs_more_than_fifo |= ks_letter_at(b, b->posts.at[post].letter)->is_unordered;
            if (!list(p, &p->letters, b->posts.at[post].letter))
                return false;
        }
    }
    return true;
}

static bool offer(ks_pairs *p, uint32_t state, uint32_t letter) {
    const ks_behaviour *b = p->behaviour;
    return b->states.at[state].party != ks_letter_at(b, letter)->receiver ||
           add_pair(p, ks_on_letter(b, state, letter), false);
}

static bool add_actions(ks_pairs *p, uint32_t state) {
    const ks_party *party = ks_party_at(p->behaviour->model, p->behaviour->states.at[state].party);
    for (uint32_t i = 0; i < party->actions.count; i++)
        if (!add_pair(p, (ks_stimulus){state, KSYNC_CAUSE_ACTION, i, KSYNC_NONE},
                      party->actions.at[i].timing != KSYNC_SPONTANEOUS))
            return false;
    return true;
}

bool ksync__find_all_pairs(ks_pairs *pairs, uint64_t most) {
    size_t states = 0; /* that have met all of `letters` */
    size_t letters = 0;
    bool ok = true;
    for (uint32_t actor = 0; ok && actor < ks_actor_count(pairs->behaviour->model); actor++)
        ok =
            add_pair(pairs, (ks_stimulus){actor, KSYNC_CAUSE_START, KSYNC_NONE, KSYNC_NONE}, false);
    while (ok && !pairs->is_closed && !pairs->needs_more_than_fifo && pairs->met.count <= most) {
        if (letters < pairs->letters.count) {
            for (size_t i = 0; ok && i < states; i++)
                ok = offer(pairs, pairs->states.at[i], pairs->letters.at[letters]);
            letters++;
        } else if (states < pairs->states.count) {
            for (size_t i = 0; ok && i < letters; i++)
                ok = offer(pairs, pairs->states.at[states], pairs->letters.at[i]);
            ok = ok && add_actions(pairs, pairs->states.at[states++]);
        } else {
            pairs->is_closed = true;
        }
        ok = ok && ksync__budget_poll(pairs->behaviour->budget);
    }
    return ok;
}

void ksync__pairs_release(ks_pairs *pairs) {
    KS_FREE_INDICES(&pairs->states, &pairs->letters);
    ksync__map_release(&pairs->is_listed);
    KS_FREE(&pairs->met);
}
