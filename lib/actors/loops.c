/*
 * In a loop, each actor comes back to its state, and each message that is taken is also sent. So
 * effects that fail either test are struck off, until none is left or all pass.
 */
#include "actors/loops.h"

#include "engines/features.h"
#include "support/graph.h"
#include "support/map.h"

enum {
    MOST_PASSES = 64
};

typedef struct {
    uint32_t effect;
    bool takes_message;
    uint64_t message;
} suspect;

typedef KS_VECTOR(suspect) suspects;

static bool can_recur(const ks_behaviour *b, ks_stimulus given) {
    if (given.cause != KSYNC_CAUSE_ACTION)
        return given.cause == KSYNC_CAUSE_MESSAGE || given.cause == KSYNC_CAUSE_DOWN;
    const ks_party *party = ks_party_at(b->model, b->states.at[given.state].party);
    return party->actions.at[given.source].timing != KSYNC_MISHAP;
}

static bool list_suspects(const ks_behaviour *b, suspects *listed) {
    for (uint32_t i = 0; i < b->responses.count; i++) {
        ks_stimulus given = ks_stimulus_at(b, i);
        uint64_t message =
            ks_letter_key(given.source, b->states.at[given.state].party, given.value);
        KS_EACH (effect, b->responses.at[i].effects)
            if (b->effects.at[effect].is_met && can_recur(b, given) &&
                !KS_PUSH(b->budget, listed,
                         (suspect){effect, given.cause == KSYNC_CAUSE_MESSAGE, message}))
                return false;
    }
    return true;
}

static bool keep_those_that_return(const ks_behaviour *b, suspects *left) {
    ks_arcs arcs = {0};
    ks_graph graph = {0};
    ks_components components = {0};
    size_t kept = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < left->count; i++) {
        const ks_effect *effect = &b->effects.at[left->at[i].effect];
        ok = ks_add_arc(b->budget, &arcs, effect->source, effect->state);
    }
    ok = ok && ksync__graph_build(b->budget, &graph, (uint32_t)b->states.count, &arcs) &&
         ksync__graph_components(b->budget, &graph, &components);
    for (size_t i = 0; ok && i < arcs.count; i++)
        if (components.of.at[arcs.at[i].from] == components.of.at[arcs.at[i].to])
            left->at[kept++] = left->at[i];
    left->count = kept;
    KS_FREE(&arcs);
    ksync__graph_release(&graph);
    ksync__components_release(&components);
    return ok;
}

static bool keep_those_with_mail(const ks_behaviour *b, suspects *left) {
    ks_map is_sent = {0};
    size_t kept = 0;
    bool ok = true;
    for (size_t i = 0; i < left->count; i++)
        KS_EACH (post, b->effects.at[left->at[i].effect].posts) {
            const ks_posted_letter *letter = ks_letter_at(b, b->posts.at[post].letter);
            uint64_t message = ks_letter_key(letter->sender, letter->receiver, letter->message);
            ok = ok && ksync__map_put(b->budget, &is_sent, message, true) != KSYNC_NONE;
        }
    for (size_t i = 0; i < left->count; i++)
        if (!left->at[i].takes_message || ks_map_get(&is_sent, left->at[i].message) != KSYNC_NONE)
            left->at[kept++] = left->at[i];
    left->count = kept;
    ksync__map_release(&is_sent);
    return ok;
}

bool ksync__look_for_loops(ks_behaviour *behaviour) {
    suspects left = {0};
    size_t before = SIZE_MAX;
    bool ok = behaviour->features & KS_SURE_LOOPS || list_suspects(behaviour, &left);
    for (int pass = 0; ok && left.count && left.count < before && pass < MOST_PASSES; pass++) {
        before = left.count;
        behaviour->effort += left.count + behaviour->states.count;
        ok = keep_those_that_return(behaviour, &left) && keep_those_with_mail(behaviour, &left);
    }
    behaviour->features |= left.count ? KS_SURE_LOOPS : 0;
    KS_FREE(&left);
    return ok;
}
