#include "actors/commons.h"

#include "actors/responses.h"

/* After the monitors come sorted facts. Each is a watch, or with this watcher, a death. */
enum {
    DEAD = KS_MOST_ACTORS,
    ACTOR_BITS = 16
};

static uint32_t fact(uint32_t watcher, uint32_t watched) {
    return watcher << ACTOR_BITS | watched;
}
static uint32_t watcher_in(uint32_t given) {
    return given >> ACTOR_BITS;
}
static uint32_t watched_in(uint32_t given) {
    return given & UINT16_MAX;
}
static uint32_t first_fact(const ks_commons *c) {
    return 1 + (uint32_t)c->behaviour->model->monitors.members.count;
}

bool ksync__commons_start(ks_commons *commons, ks_behaviour *behaviour) {
    const ksync_model *model = behaviour->model;
    ks_indices *draft = &commons->draft;
    commons->behaviour = behaviour;
    commons->changes.width = 2;
    bool ok = KS_PUSH(commons->budget, draft, model->most_crashes);
    for (uint32_t party = ks_actor_count(model); ok && party < ks_party_count(model); party++)
        ok = KS_PUSH(commons->budget, draft, party);
    return ok &&
           ksync__intern_add(commons->budget, &commons->values, KS_SLICE_OF_VECTOR(draft)) == 0;
}

bool ksync__change_number(ks_commons *commons, uint32_t actor, uint32_t effect, ks_fate fate,
                          uint32_t *change) {
    const ks_behaviour *b = commons->behaviour;
    bool is_seen = effect != KSYNC_NONE &&
                   (ks_span_size(b->effects.at[effect].watches) ||
                    (ks_span_size(b->effects.at[effect].events) && first_fact(commons) > 1));
    uint64_t key[] = {ks_pair(actor, is_seen ? effect : KSYNC_NONE), fate};
    *change = KSYNC_NONE;
    if (!is_seen && fate == KS_LIVES_ON)
        return true;
    *change = ksync__table_add(commons->budget, &commons->changes, key);
    return *change != KSYNC_NONE;
}

static bool observe(ks_commons *c, uint32_t actor, uint32_t event, uint32_t *failure) {
    ks_behaviour *b = c->behaviour;
    for (uint32_t i = 1; *failure == KSYNC_NONE && i < first_fact(c); i++) {
        ks_response response;
        if (!ksync__respond(b, (ks_stimulus){c->draft.at[i], KSYNC_CAUSE_EVENT, actor, event},
                            &response))
            return false;
        ksync__meet(b, response.effects.first, KSYNC_NONE);
        const ks_effect *effect = &b->effects.at[response.effects.first];
        if (ks_span_size(response.effects) > 1) {
            ksync__describe(b->error, "monitor '%s' gives several outcomes for one event",
                            ks_name(&b->model->monitors.names, i - 1));
            return ksync__refuse_at(b, KSYNC_ERROR_INVALID_ARGUMENT, effect->place);
        }
        c->draft.at[i] = effect->state;
        *failure = effect->failure == KSYNC_NONE ? KSYNC_NONE : response.effects.first;
    }
    return true;
}

static bool has_fact(const ks_commons *c, uint32_t wanted) {
    uint32_t count = (uint32_t)c->draft.count;
    uint32_t place = ksync__lower_bound(c->draft.at, first_fact(c), count, wanted);
    return place < count && c->draft.at[place] == wanted;
}

static bool add_fact(ks_commons *c, uint32_t added) {
    if (has_fact(c, added))
        return true;
    if (!KS_PUSH(c->budget, &c->draft, added))
        return false;
    uint32_t *at = c->draft.at;
    size_t place = c->draft.count - 1;
    for (; place > first_fact(c) && at[place - 1] > added; place--)
        at[place] = at[place - 1];
    at[place] = added;
    return true;
}

static void drop_facts(ks_commons *c, uint32_t least, uint32_t greatest) {
    size_t kept = first_fact(c);
    for (size_t i = kept; i < c->draft.count; i++)
        if (c->draft.at[i] < least || c->draft.at[i] > greatest)
            c->draft.at[kept++] = c->draft.at[i];
    c->draft.count = kept;
}

/* Notices that come to one mailbox at once do so in the order of their senders' names. */
static bool add_notice(ks_commons *c, uint32_t first, uint32_t watch) {
    ks_behaviour *b = c->behaviour;
    const char *name = ks_party_name(b->model, watched_in(watch));
    uint32_t letter = ksync__letter_number(
        b, (ks_posted_letter){watched_in(watch), watcher_in(watch), KSYNC_NONE});
    if (letter == KSYNC_NONE || !KS_PUSH(c->budget, &c->notices, letter))
        return false;
    uint32_t *at = c->notices.at;
    size_t place = c->notices.count - 1;
    for (; place > first &&
           strcmp(ks_party_name(b->model, ks_letter_at(b, at[place - 1])->sender), name) > 0;
         place--)
        at[place] = at[place - 1];
    at[place] = letter;
    return true;
}

static bool tell_watchers(ks_commons *c, ks_span *notices) {
    notices->first = (uint32_t)c->notices.count;
    for (uint32_t i = first_fact(c); i < c->draft.count && watcher_in(c->draft.at[i]) != DEAD;) {
        uint32_t watch = c->draft.at[i];
        if (!has_fact(c, fact(DEAD, watched_in(watch))))
            i++;
        else if (add_notice(c, notices->first, watch))
            drop_facts(c, watch, watch);
        else
            return false;
    }
    notices->end = (uint32_t)c->notices.count;
    return true;
}

static bool apply_effect(ks_commons *c, uint32_t actor, ks_effect effect, uint32_t *failure) {
    const ks_behaviour *b = c->behaviour;
    KS_EACH (i, effect.events)
        if (!observe(c, actor, b->listed.at[i], failure))
            return false;
    KS_EACH (i, effect.watches)
        if (!add_fact(c, fact(actor, b->listed.at[i])))
            return false;
    return true;
}

static bool apply_fate(ks_commons *c, uint32_t actor, ks_fate fate) {
    if (fate == KS_CRASHES) {
        c->draft.at[0]--;
        drop_facts(c, fact(actor, 0), fact(actor, UINT16_MAX));
    }
    if (fate == KS_COMES_BACK)
        drop_facts(c, fact(DEAD, actor), fact(DEAD, actor));
    return (fate != KS_CRASHES && fate != KS_ENDS) || add_fact(c, fact(DEAD, actor));
}

uint32_t ksync__learn_consequence(ks_commons *commons, uint32_t common, uint32_t change) {
    ks_behaviour *b = commons->behaviour;
    if (b->is_frozen)
        return KSYNC_NONE;
    const uint64_t *key = ks_table_key(&commons->changes, change);
    uint32_t actor = ks_high(key[0]);
    uint32_t effect = ks_low(key[0]);
    ks_indices before = ks_interned_indices(&commons->values, common);
    ks_consequence made = {.failure = KSYNC_NONE};
    commons->draft.count = 0;
    if (!KS_APPEND(commons->budget, &commons->draft, before.at, before.count) ||
        (effect != KSYNC_NONE &&
         !apply_effect(commons, actor, b->effects.at[effect], &made.failure)) ||
        !apply_fate(commons, actor, (ks_fate)key[1]) || !tell_watchers(commons, &made.notices))
        return KSYNC_NONE;
    made.common =
        ksync__intern_add(commons->budget, &commons->values, KS_SLICE_OF_VECTOR(&commons->draft));
    if (made.common == KSYNC_NONE || !KS_PUSH(commons->budget, &commons->consequences, made))
        return KSYNC_NONE;
    return ksync__map_put(commons->budget, &commons->known, ks_pair(common, change),
                          (uint32_t)commons->consequences.count - 1);
}

bool ksync__list_watches(const ks_commons *commons, uint32_t common, ks_words *watches) {
    ks_indices words = ks_interned_indices(&commons->values, common);
    for (uint32_t i = first_fact(commons); i < words.count; i++)
        if (watcher_in(words.at[i]) != DEAD &&
            !KS_PUSH(commons->behaviour->budget, watches,
                     ks_pair(watcher_in(words.at[i]), watched_in(words.at[i]))))
            return false;
    return true;
}
