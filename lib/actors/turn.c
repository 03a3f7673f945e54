#include "actors/turn.h"

#include "support/options.h"
#include "support/utf8.h"

static uint32_t party_of(const ksync_turn *turn) {
    return turn->behaviour->states.at[turn->stimulus.state].party;
}

/* Every failure has set the budget's status, where it sticks. */
static ksync_status conclude(const ksync_turn *turn, bool done) {
    return ks_outcome(turn->behaviour->budget, done);
}

static ksync_status misuse(ksync_turn *turn, const char *what) {
    ks_behaviour *b = turn->behaviour;
    ksync__describe(b->error, "%s '%s': %s", ks_party_kind(b->model, party_of(turn)),
                    ks_party_name(b->model, party_of(turn)), what);
    return conclude(turn, ksync__refuse_at(b, KSYNC_ERROR_INVALID_ARGUMENT, turn->place));
}

static bool may_act(const ksync_turn *turn) {
    return turn->stimulus.cause != KSYNC_CAUSE_RESTART && turn->stimulus.cause != KSYNC_CAUSE_EVENT;
}

static ksync_status refuse_act(ksync_turn *turn) {
    return misuse(turn, "at a restart or an event, a handler may only give a state or fail");
}

static ksync_status refuse_null(ksync_turn *turn) {
    return misuse(turn, "a required argument of its turn is NULL, or a value is too large");
}

static uint32_t keep_text(ks_behaviour *b, ks_intern *table, const char *string) {
    uint32_t index = ksync__intern_printable(b->budget, table, string);
    if (index == KSYNC_NONE)
        ksync__budget_stop(b->budget, KSYNC_ERROR_NO_MEMORY);
    return index;
}

static uint32_t keep_value(ksync_turn *turn, const void *bytes, uint64_t size) {
    ks_behaviour *b = turn->behaviour;
    uint32_t cause = turn->stimulus.value;
    if (!KS_RESERVE(b->budget, &b->value_depths, b->value_depths.count + 1))
        return KSYNC_NONE;
    uint32_t value = ksync__intern_add(b->budget, &b->values, ks_given_bytes(bytes, size));
    if (value == b->value_depths.count) {
        b->value_depths.at[value] = cause == KSYNC_NONE ? 0 : b->value_depths.at[cause] + 1;
        b->value_depths.count++;
    }
    return value;
}

static void open_outcome(ksync_turn *turn) {
    turn->first_post = (uint32_t)turn->behaviour->posts.count;
    turn->first_event = (uint32_t)turn->behaviour->listed.count;
    turn->behaviour->watches.count = 0;
    turn->mistake = KSYNC_NONE;
}

static void undo_outcome(ksync_turn *turn) {
    turn->behaviour->posts.count = turn->first_post;
    turn->behaviour->listed.count = turn->first_event;
    open_outcome(turn);
}

static bool end_outcome(ksync_turn *turn, ks_effect effect) {
    ks_behaviour *b = turn->behaviour;
    if (turn->mistake != KSYNC_NONE)
        effect = (ks_effect){.failure = turn->mistake, .is_refusal = true};
    if (effect.failure != KSYNC_NONE) {
        undo_outcome(turn);
        effect.state = turn->stimulus.state;
    }
    uint32_t first_watch = (uint32_t)b->listed.count;
    effect.source = turn->stimulus.state;
    effect.posts = (ks_span){turn->first_post, (uint32_t)b->posts.count};
    effect.events = (ks_span){turn->first_event, first_watch};
    effect.watches = (ks_span){first_watch, first_watch + (uint32_t)b->watches.count};
    effect.place = turn->place;
    bool ok = KS_APPEND(b->budget, &b->listed, b->watches.at, b->watches.count) &&
              KS_PUSH(b->budget, &b->effects, effect) && ks_tick(b->budget, b->effects.count);
    open_outcome(turn);
    return ok;
}

static bool is_open(const ksync_turn *turn) {
    const ks_behaviour *b = turn->behaviour;
    return b->posts.count > turn->first_post || b->listed.count > turn->first_event ||
           b->watches.count || turn->mistake != KSYNC_NONE;
}

bool ksync__take_turn(ksync_turn *turn) {
    ks_behaviour *b = turn->behaviour;
    ks_stimulus given = turn->stimulus;
    ks_response *response = &turn->response;
    uint32_t party = party_of(turn);
    const ks_party *own = ks_party_at(b->model, party);
    ks_slice state = ks_state_bytes(b, given.state);
    ks_slice value =
        given.value == KSYNC_NONE ? (ks_slice){0} : ks_intern_slice(&b->values, given.value);
    response->effects.first = (uint32_t)b->effects.count;
    turn->place = (ks_place){KSYNC_NONE};
    open_outcome(turn);
    ksync_status status =
        own->handler(own->data, ks_own_number(b->model, party), state.at, state.size, given.cause,
                     given.source, value.at, value.size, turn);
    if (b->budget->status != KSYNC_OK)
        return false;
    if (status != KSYNC_OK) {
        if (!ks_reason_for(status))
            ksync__describe(b->error, "the handler of %s '%s' failed: %s",
                            ks_party_kind(b->model, party), ks_party_name(b->model, party),
                            ksync_status_message(status));
        return ksync__refuse_at(b, status, turn->place);
    }
    bool is_silent =
        b->effects.count == response->effects.first && !response->defers && !response->stashes;
    ks_effect rest = {.state = given.cause == KSYNC_CAUSE_RESTART ? party : given.state,
                      .failure = KSYNC_NONE};
    bool ok = !(is_silent || is_open(turn)) || end_outcome(turn, rest);
    response->effects.end = (uint32_t)b->effects.count;
    return ok;
}

/* This may be a call that no execution makes, so it is an error only once one does. */
static ksync_status note_stranger(ksync_turn *turn) {
    ks_behaviour *b = turn->behaviour;
    turn->mistake = keep_text(b, &b->remarks, "it names an actor that the model does not have");
    return conclude(turn, turn->mistake != KSYNC_NONE);
}

ksync_status ksync_turn_send(ksync_turn *turn, uint32_t receiver, const void *message,
                             uint64_t size, uint32_t network) {
    KS_REQUIRE(turn);
    ks_behaviour *b = turn->behaviour;
    if (!may_act(turn))
        return refuse_act(turn);
    if (!ks_are_bytes(message, size))
        return refuse_null(turn);
    if (network & ~(uint32_t)(KS_NETWORK_BITS | KSYNC_NETWORK_OWN))
        return misuse(turn, "a send names an unknown kind of network");
    if (receiver >= ks_actor_count(b->model))
        return note_stranger(turn);
    network |= network & KSYNC_NETWORK_OWN ? b->budget->options->network : b->network;
    ks_posted_letter letter = {party_of(turn), receiver, keep_value(turn, message, size),
                               network & (KSYNC_NETWORK_UNORDERED | KSYNC_NETWORK_DUPLICATING),
                               network & KSYNC_NETWORK_DUPLICATING};
    ks_post post = {letter.message == KSYNC_NONE ? KSYNC_NONE : ksync__letter_number(b, letter),
                    network & KSYNC_NETWORK_LOSSY, turn->place};
    return conclude(turn, post.letter != KSYNC_NONE && KS_PUSH(b->budget, &b->posts, post) &&
                              ks_tick(b->budget, b->posts.count));
}

ksync_status ksync_turn_announce(ksync_turn *turn, const void *event, uint64_t size) {
    KS_REQUIRE(turn);
    if (!may_act(turn))
        return refuse_act(turn);
    if (!ks_are_bytes(event, size))
        return refuse_null(turn);
    ks_behaviour *b = turn->behaviour;
    uint32_t value = keep_value(turn, event, size);
    return conclude(turn, value != KSYNC_NONE && KS_PUSH(b->budget, &b->listed, value));
}

ksync_status ksync_turn_watch(ksync_turn *turn, uint32_t actor) {
    KS_REQUIRE(turn);
    ks_behaviour *b = turn->behaviour;
    if (!may_act(turn))
        return refuse_act(turn);
    if (actor >= ks_actor_count(b->model))
        return note_stranger(turn);
    return conclude(turn, KS_PUSH(b->budget, &b->watches, actor));
}

ksync_status ksync_turn_source(ksync_turn *turn, const char *file, uint32_t line) {
    KS_REQUIRE(turn);
    ks_behaviour *b = turn->behaviour;
    turn->place = (ks_place){file ? keep_text(b, &b->files, file) : KSYNC_NONE, line};
    return conclude(turn, !file || turn->place.file != KSYNC_NONE);
}

ksync_status ksync_turn_become(ksync_turn *turn, const void *state, uint64_t size,
                               uint32_t standing) {
    KS_REQUIRE(turn);
    if (!ks_are_bytes(state, size))
        return refuse_null(turn);
    if (standing & ~(uint32_t)(KSYNC_WAITS | KSYNC_STOPS))
        return misuse(turn, "a state has an unknown standing");
    if (standing & KSYNC_STOPS && !may_act(turn))
        return refuse_act(turn);
    ks_effect effect = {.state = ksync__state_number(turn->behaviour, party_of(turn),
                                                     ks_given_bytes(state, size),
                                                     standing & KSYNC_WAITS),
                        .failure = KSYNC_NONE,
                        .stops = standing & KSYNC_STOPS};
    return conclude(turn, effect.state != KSYNC_NONE && end_outcome(turn, effect));
}

static ksync_status end_badly(ksync_turn *turn, const char *cause, bool is_refusal) {
    KS_REQUIRE(turn);
    if (!cause)
        return refuse_null(turn);
    ks_effect effect = {.failure = keep_text(turn->behaviour, &turn->behaviour->remarks, cause),
                        .is_refusal = is_refusal};
    return conclude(turn, effect.failure != KSYNC_NONE && end_outcome(turn, effect));
}

ksync_status ksync_turn_fail(ksync_turn *turn, const char *cause) {
    return end_badly(turn, cause, false);
}

ksync_status ksync_turn_refuse(ksync_turn *turn, const char *cause) {
    return end_badly(turn, cause, true);
}

static ksync_status leave(ksync_turn *turn, bool stashes) {
    KS_REQUIRE(turn);
    if (!may_act(turn))
        return refuse_act(turn);
    undo_outcome(turn);
    turn->response.stashes |= stashes;
    turn->response.defers |= !stashes;
    return KSYNC_OK;
}

ksync_status ksync_turn_defer(ksync_turn *turn) {
    return leave(turn, false);
}

ksync_status ksync_turn_stash(ksync_turn *turn) {
    return leave(turn, true);
}

ksync_status ksync_turn_poll(ksync_turn *turn, uint64_t memory) {
    KS_REQUIRE(turn);
    bool goes_on = ksync__budget_poll_holding(turn->behaviour->budget, memory);
    turn->behaviour->held_by_callbacks = goes_on ? memory : 0;
    return conclude(turn, goes_on);
}
