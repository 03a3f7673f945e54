#include "actors/growth.h"

#include "actors/naming.h"
#include "support/options.h"
#include "support/utf8.h"
#include "witness/fields.h"

/* In the steps of the limit on unfolding. */
enum {
    STEPS_PER_STATE = 512,
    BYTES_PER_STEP = 2,
    LEAST_DEPTH = 1000 /* at which the size of states starts to count */
};

static bool is_too_deep(const ks_behaviour *b, uint64_t depth) {
    uint64_t limit = ks_unfold_limit(b->budget->options);
    uint64_t size = depth < LEAST_DEPTH ? 0 : (b->held + b->held_by_callbacks) / b->states.count;
    return depth * (STEPS_PER_STATE + size / BYTES_PER_STEP) > limit;
}

static bool state_grows(const ks_behaviour *b) {
    return is_too_deep(b, b->states.at[b->deepest_state].depth);
}

bool ksync__seems_to_grow(const ks_behaviour *behaviour) {
    uint32_t letter = behaviour->deepest_letter;
    return state_grows(behaviour) ||
           (letter != KSYNC_NONE &&
            is_too_deep(behaviour,
                        behaviour->value_depths.at[ks_letter_at(behaviour, letter)->message]));
}

bool ksync__measure_depths(ks_behaviour *behaviour) {
    ks_budget *budget = behaviour->budget;
    ks_party_state *states = behaviour->states.at;
    ks_graph graph = {0};
    ks_indices firsts = {0};
    ks_reached reached = {0};
    bool ok = ksync__graph_of_met_moves(behaviour, &graph);
    for (uint32_t party = 0; ok && party < ks_party_count(behaviour->model); party++)
        ok = KS_PUSH(budget, &firsts, party);
    ok = ok && ksync__graph_reach(budget, &graph, firsts.at, firsts.count, &reached);
    for (size_t i = 0; ok && i < reached.order.count; i++) {
        uint32_t state = reached.order.at[i];
        if (state < firsts.count)
            continue;
        states[state].came_from = reached.parent.at[state];
        states[state].depth = states[reached.parent.at[state]].depth + 1;
        behaviour->deepest_state = state;
    }
    ksync__graph_release(&graph);
    KS_FREE(&firsts);
    ksync__reached_release(&reached);
    return ok;
}

/* The fields that differ from those at a half and at two thirds of the way, or else all. */
static void list_growing_fields(const ks_behaviour *b, ks_text *fields) {
    uint32_t depth = b->states.at[b->deepest_state].depth;
    uint32_t state = b->deepest_state;
    ks_text earlier = {0};
    ksync__name_state(b, state, fields);
    for (uint32_t part = 3; part > 1; part--) {
        while (b->states.at[state].depth > depth - depth / part)
            state = b->states.at[state].came_from;
        ks_text_clear(&earlier);
        ksync__name_state(b, state, &earlier);
        ksync__keep_changes(ksync__text_string(&earlier), fields);
    }
    ksync__text_release(&earlier);
}

static ks_place place_of_arrival(const ks_behaviour *b, uint32_t state) {
    const ks_effect *effect = b->effects.at;
    while (!effect->is_met || effect->state != state ||
           effect->source != b->states.at[state].came_from)
        effect++;
    return effect->place;
}

bool ksync__refuse_growth(ks_behaviour *behaviour) {
    const ks_party_state *deepest = &behaviour->states.at[behaviour->deepest_state];
    bool is_of_state = state_grows(behaviour);
    uint32_t party = deepest->party;
    ks_text text = {0};
    if (is_of_state) {
        list_growing_fields(behaviour, &text);
    } else {
        const ks_posted_letter *letter = ks_letter_at(behaviour, behaviour->deepest_letter);
        party = letter->sender;
        ksync__name_message(behaviour, letter->receiver, letter->message, &text);
    }
    ks_slice shown = ks_text_slice(&text);
    ksync__describe(behaviour->error,
                    "%s '%s' keeps %s, so a variable seems to grow without bound: %.*s%s. If it "
                    "has a bound, raise the limit on unfolding",
                    ks_party_kind(behaviour->model, party), ks_party_name(behaviour->model, party),
                    is_of_state ? "reaching new states" : "sending new messages", KS_QUOTE(shown),
                    (size_t)ksync__quoted_size(shown) < shown.size ? " and so on" : "");
    ksync__text_release(&text);
    return ksync__refuse_at(behaviour, KSYNC_ERROR_TOO_LARGE,
                            is_of_state ? place_of_arrival(behaviour, behaviour->deepest_state)
                                        : KS_NOWHERE);
}
