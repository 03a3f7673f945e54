#include "actors/closure.h"

#include "actors/responses.h"

enum {
    MOST_ITEMS = 2000, /* states, letters and events, before it gives up */
    EFFORT_PER_TRY = 4
};

typedef enum {
    STATE,
    LETTER,
    EVENT, /* with its actor */
    WATCH, /* of a watcher */
    END    /* of an actor */
} item_kind;

typedef struct {
    ks_behaviour *behaviour;
    ks_table items;  /* a kind, and a pair of numbers */
    ks_leads *leads; /* from `first_lead` on, those that nothing has refuted yet */
    size_t first_lead;
} closure;

static bool add(closure *c, item_kind kind, uint32_t subject, uint32_t owner) {
    uint64_t key[] = {kind, ks_pair(subject, owner)};
    return subject != KSYNC_NONE &&
           ksync__table_add(c->behaviour->budget, &c->items, key) != KSYNC_NONE;
}

/* A message is the same one whether it is sent in order or not. */
static void refute(closure *c, uint32_t party, const ks_stimulus *read) {
    size_t kept = c->first_lead;
    for (size_t i = kept; i < c->leads->count; i++) {
        ks_claim claim = c->leads->at[i].claim;
        const ks_posted_letter *letter =
            claim.letter == KSYNC_NONE ? NULL : ks_letter_at(c->behaviour, claim.letter);
        bool is_refuted =
            claim.party == party &&
            (letter ? read && letter->message == read->value && letter->sender == read->source
                    : !read);
        if (!is_refuted)
            c->leads->at[kept++] = c->leads->at[i];
    }
    c->leads->count = kept;
}

static bool add_effect(closure *c, uint32_t party, ks_effect effect) {
    const ks_behaviour *b = c->behaviour;
    if (effect.stops || effect.failure != KSYNC_NONE || !b->states.at[effect.state].waits)
        refute(c, party, NULL);
    bool ok = effect.stops ? add(c, END, party, 0) : add(c, STATE, effect.state, party);
    KS_EACH (i, effect.posts)
        ok = ok && add(c, LETTER, b->posts.at[i].letter,
                       ks_letter_at(b, b->posts.at[i].letter)->receiver);
    KS_EACH (i, effect.events)
        ok = ok && add(c, EVENT, b->listed.at[i], party);
    KS_EACH (i, effect.watches)
        ok = ok && add(c, WATCH, b->listed.at[i], party);
    return ok;
}

static bool try(closure *c, ks_stimulus stimulus) {
    ks_behaviour *b = c->behaviour;
    uint32_t party = b->states.at[stimulus.state].party;
    ks_response response;
    b->effort += EFFORT_PER_TRY;
    if (!ksync__respond(b, stimulus, &response))
        return false;
    if (ks_span_size(response.effects) &&
        (stimulus.cause == KSYNC_CAUSE_MESSAGE || stimulus.cause == KSYNC_CAUSE_DOWN))
        refute(c, party, &stimulus);
    KS_EACH (i, response.effects)
        if (!add_effect(c, party, b->effects.at[i]))
            return false;
    return true;
}

/* What follows from two items together. */
static bool combine(closure *c, uint32_t one, uint32_t other) {
    ks_behaviour *b = c->behaviour;
    bool is_in_order = ks_table_key(&c->items, one)[0] < ks_table_key(&c->items, other)[0];
    const uint64_t *low = ks_table_key(&c->items, is_in_order ? one : other);
    const uint64_t *high = ks_table_key(&c->items, is_in_order ? other : one);
    uint32_t subject = ks_high(low[1]);
    uint32_t owner = ks_low(low[1]);
    if (low[0] == STATE && high[0] == LETTER && owner == ks_low(high[1]))
        return try(c, ks_on_letter(b, subject, ks_high(high[1])));
    if (low[0] == STATE && high[0] == EVENT && ks_is_monitor(b->model, owner))
        return try(c, (ks_stimulus){subject, KSYNC_CAUSE_EVENT, ks_low(high[1]), ks_high(high[1])});
    if (low[0] == WATCH && high[0] == END && subject == ks_high(high[1]))
        return add(c, LETTER,
                   ksync__letter_number(b, (ks_posted_letter){subject, owner, KSYNC_NONE}), owner);
    return true;
}

static bool follow(closure *c, uint32_t item) {
    const uint64_t *key = ks_table_key(&c->items, item);
    uint32_t state = ks_high(key[1]);
    const ks_party *party =
        key[0] == STATE ? ks_party_at(c->behaviour->model, ks_low(key[1])) : NULL;
    for (uint32_t i = 0; party && i < party->actions.count; i++)
        if (party->actions.at[i].timing != KSYNC_MISHAP &&
            !try(c, (ks_stimulus){state, KSYNC_CAUSE_ACTION, i, KSYNC_NONE}))
            return false;
    for (uint32_t other = 0; other < item && c->leads->count > c->first_lead; other++)
        if (!combine(c, item, other))
            return false;
    c->behaviour->effort += item;
    return ksync__budget_poll(c->behaviour->budget);
}

static bool add_lead(closure *c, ks_claim claim) {
    return KS_PUSH(c->behaviour->budget, c->leads, (ks_lead){claim});
}

static bool add_party(closure *c, const ks_locals *l, const uint32_t *node, uint32_t party) {
    const ks_behaviour *b = c->behaviour;
    bool runs = ks_mode_in(l, node, party) == KS_RUNNING;
    bool ok = runs ? add(c, STATE, ks_state_in(l, node, party), party) : add(c, END, party, 0);
    if (runs && ks_waits_in(l, node, party))
        ok = ok && add_lead(c, ks_claim_of_party(KSYNC_FAULT_STARVATION, party, KS_BY_CLOSURE));
    ks_items inbox =
        ks_is_monitor(b->model, party) ? (ks_items){0} : ksync__inbox_of(l, node[party]);
    for (uint32_t i = 0; ok && i < inbox.count && !ks_is_copy(inbox.at[i]); i++) {
        uint32_t letter = ks_letter_in(inbox.at[i]);
        uint32_t known = c->items.count;
        ok = add(c, LETTER, letter, party) &&
             (c->items.count == known || b->is_excused.at[party] ||
              add_lead(c, ks_claim_of_letter(b, letter, KS_BY_CLOSURE)));
    }
    return ok;
}

/* Sure steps lead on from any other node to one of these. */
static bool is_settled(const ks_locals *l, const uint32_t *node) {
    const ksync_model *model = l->behaviour->model;
    for (uint32_t actor = 0; actor < ks_actor_count(model); actor++)
        if (l->at.at[node[actor]].is_committed ||
            (ks_mode_in(l, node, actor) == KS_CRASHED && model->restarts))
            return false;
    return true;
}

bool ksync__judge_by_closure(const ks_locals *locals, const uint32_t *node, ks_leads *leads) {
    ks_behaviour *b = locals->behaviour;
    b->effort += ks_party_count(b->model);
    if (!is_settled(locals, node))
        return true;
    closure c = {b, {.width = 2}, leads, leads->count};
    ks_words watches = {0};
    bool ok = ksync__list_watches(&locals->commons, node[ks_actor_count(b->model)], &watches);
    for (size_t i = 0; ok && i < watches.count; i++)
        ok = add(&c, WATCH, ks_low(watches.at[i]), ks_high(watches.at[i]));
    for (uint32_t party = 0; ok && party < ks_party_count(b->model); party++)
        ok = add_party(&c, locals, node, party);
    b->effort += (uint64_t)EFFORT_PER_TRY * c.items.count;
    for (uint32_t item = 0; ok && item < c.items.count && leads->count > c.first_lead; item++) {
        ok = follow(&c, item);
        if (c.items.count > MOST_ITEMS)
            leads->count = c.first_lead;
    }
    KS_FREE(&watches);
    ksync__table_release(&c.items);
    return ok;
}
