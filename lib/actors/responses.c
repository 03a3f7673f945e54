#include "actors/responses.h"

#include "actors/naming.h"
#include "actors/turn.h"

enum {
    EFFORT_PER_CALL = 100,
    BYTES_PER_EFFORT = 8, /* a call that makes a large state takes long */
    FIRST_CALLS = 32,     /* that are each repeated a few times */
    FIRST_REPEATS = 4,
    EARLY_CALLS = 256, /* that are each repeated once */
    LATER_ONE_IN = 61,
    CALLS_PER_POLL = 16
};

/* Alternatives may come in any order. */
static uint64_t digest_of(const ks_behaviour *b, ks_response response) {
    const uint64_t factor = 0x9e3779b97f4a7c15U;
    uint64_t sum = response.defers + 2U * response.stashes;
    KS_EACH (i, response.effects) {
        const ks_effect *effect = &b->effects.at[i];
        uint64_t digest =
            ks_pair(effect->state, effect->stops + 2U * (effect->failure != KSYNC_NONE));
        KS_EACH (post, effect->posts)
            digest =
                digest * factor + ks_item(b->posts.at[post].letter, b->posts.at[post].is_lossy);
        for (uint32_t place = effect->events.first; place < effect->watches.end; place++)
            digest = digest * factor + b->listed.at[place] + 1;
        sum += ksync__hash(&digest, sizeof digest);
    }
    return sum;
}

static bool refuse_difference(const ksync_turn *turn) {
    ks_behaviour *b = turn->behaviour;
    ks_stimulus given = turn->stimulus;
    uint32_t party = b->states.at[given.state].party;
    ks_text input = {0};
    ksync__name_state(b, given.state, &input);
    if (given.cause == KSYNC_CAUSE_MESSAGE) {
        ksync__text_add(&input, " and message ");
        ksync__name_message(b, party, given.value, &input);
    }
    ksync__describe(b->error,
                    "%s '%s' gives different results for the same input: state %s. It may depend "
                    "on nothing else, such as random numbers, the time or a global variable",
                    ks_party_kind(b->model, party), ks_party_name(b->model, party),
                    ksync__text_string(&input));
    ksync__text_release(&input);
    return ksync__refuse_at(b, KSYNC_ERROR_INVALID_ARGUMENT, turn->place);
}

static bool answers_alike(ks_behaviour *b, ks_stimulus stimulus, ks_response first) {
    size_t posts = b->posts.count;
    size_t listed = b->listed.count;
    ksync_turn again = {b, stimulus};
    bool ok = ksync__take_turn(&again) &&
              (digest_of(b, again.response) == digest_of(b, first) || refuse_difference(&again));
    b->effects.count = first.effects.end;
    b->posts.count = posts;
    b->listed.count = listed;
    return ok;
}

bool ksync__respond(ks_behaviour *behaviour, ks_stimulus stimulus, ks_response *response) {
    ks_budget *budget = behaviour->budget;
    uint64_t key[] = {ks_pair(stimulus.state, (uint32_t)stimulus.cause),
                      ks_pair(stimulus.source, stimulus.value)};
    uint32_t known = ksync__table_find(&behaviour->stimuli, key);
    if (known != KSYNC_NONE) {
        *response = behaviour->responses.at[known];
        return true;
    }
    size_t calls = behaviour->responses.count;
    uint32_t repeats =
        calls < FIRST_CALLS ? FIRST_REPEATS : calls < EARLY_CALLS || calls % LATER_ONE_IN == 0;
    uint64_t held_before = behaviour->held + behaviour->held_by_callbacks;
    ksync_turn turn = {behaviour, stimulus};
    bool ok = ksync__take_turn(&turn) &&
              ((calls >= EARLY_CALLS && calls % CALLS_PER_POLL) || ksync__budget_poll(budget));
    while (ok && repeats--)
        ok = answers_alike(behaviour, stimulus, turn.response);
    uint64_t held = behaviour->held + behaviour->held_by_callbacks;
    behaviour->effort +=
        EFFORT_PER_CALL + (held > held_before ? held - held_before : 0) / BYTES_PER_EFFORT;
    *response = turn.response;
    return ok && KS_RESERVE(budget, &behaviour->responses, calls + 1) &&
           ksync__table_add(budget, &behaviour->stimuli, key) != KSYNC_NONE &&
           KS_PUSH(budget, &behaviour->responses, turn.response);
}
