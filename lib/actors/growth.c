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
    ks_party_state *states = behaviour->states.at;
    ks_indices order = {0};
    if (!KS_RESERVE(behaviour->budget, &order, behaviour->states.count))
        return false;
    for (uint32_t state = 0; state < behaviour->states.count; state++)
        if (state < ks_party_count(behaviour->model))
            order.at[order.count++] = state;
        else
            states[state].depth = KSYNC_NONE;
    for (size_t i = 0; i < order.count; i++)
        for (uint32_t move = states[order.at[i]].first_move; move != KSYNC_NONE;
             move = behaviour->moves.at[move].next) {
            uint32_t target = behaviour->moves.at[move].target;
            if (states[target].depth == KSYNC_NONE) {
                states[target].depth = states[order.at[i]].depth + 1;
                states[target].came_from = order.at[i];
                order.at[order.count++] = target;
            }
        }
    behaviour->deepest_state = order.at[order.count - 1];
    KS_RELEASE(behaviour->budget, &order);
    return true;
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
    uint32_t move = b->states.at[b->states.at[state].came_from].first_move;
    while (b->moves.at[move].target != state)
        move = b->moves.at[move].next;
    return b->moves.at[move].place;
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
