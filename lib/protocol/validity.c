#include "protocol/validity.h"

#include "protocol/executions.h"
#include "protocol/overtaking.h"

enum {
    MOST_SUGGESTIONS = 64
};

typedef struct {
    ks_knowledge k;
    ks_acts acts;
    uint32_t failures;
    bool may_stray; /* a message could overtake from the other side of a fork */
} checker;

static bool goes_on(const checker *c) {
    return !c->k.check->has_witness && c->failures < MOST_SUGGESTIONS;
}

/* The role sends at `member`, perhaps when a message is already on its way to it. */
static bool suggest_send(checker *c, uint32_t member, const ks_outline_edge *pending, ks_act send) {
    ks_budget *budget = c->k.check->budget;
    c->failures++;
    c->acts.count = 0;
    return ksync__lead_to(&c->k, member, &c->acts) &&
           (!pending || KS_PUSH(budget, &c->acts, ks_send_of(pending))) &&
           KS_PUSH(budget, &c->acts, send) && ksync__try_acts(c->k.check, &c->acts);
}

/* Edges and offers are sorted alike, so the first send that a member lacks is where they part. */
static bool check_member(checker *c, uint32_t member, const ks_acts *sends, uint8_t *can_send) {
    const ks_outline *outline = c->k.outline;
    size_t own = 0;
    KS_EACH (i, ks_edges_from(outline, member)) {
        const ks_outline_edge *edge = &outline->edges.at[i];
        if (edge->sender != c->k.role && edge->receiver == c->k.role)
            return suggest_send(c, member, edge, sends->at[0]);
        *can_send |= edge->sender == c->k.role;
        own += own < sends->count && ks_same_act(ks_send_of(edge), sends->at[own]);
    }
    return !*can_send || own == sends->count || suggest_send(c, member, NULL, sends->at[own]);
}

/* A member with one of the role's sends has them all, and every member can come to such a one. */
static bool check_sends(checker *c) {
    ks_knowledge *k = &c->k;
    ks_budget *budget = k->check->budget;
    ks_acts sends = {0};
    ks_bytes can_send = {0};
    bool ok = KS_FILL(budget, &can_send, k->members.count, 0);
    for (size_t i = 0; ok && i < k->offers.count && k->offers.at[i].act.kind == KS_SENDS; i++)
        ok = (i && ks_same_act(k->offers.at[i].act, k->offers.at[i - 1].act)) ||
             KS_PUSH(budget, &sends, k->offers.at[i].act);
    for (uint32_t i = 0; ok && goes_on(c) && i < k->members.count; i++)
        ok = check_member(c, (uint32_t)*ks_table_key(&k->members, i), &sends, &can_send.at[i]);
    ok = ok && ksync__spread_marks(budget, &k->unseen, &can_send);
    for (uint32_t i = 0; ok && goes_on(c) && i < k->members.count; i++)
        ok = can_send.at[i] ||
             suggest_send(c, (uint32_t)*ks_table_key(&k->members, i), NULL, sends.at[0]);
    KS_FREE(&sends);
    KS_FREE(&can_send);
    return ok;
}

static bool check_receives(checker *c) {
    const ks_offer *offers = c->k.offers.at;
    size_t count = c->k.offers.count;
    bool ok = true;
    for (size_t i = 0;
         ok && goes_on(c) && i < count && offers[0].act.peer != offers[count - 1].act.peer; i++) {
        c->may_stray |= ks_may_stray(c->k.outline, offers[i].act);
        if (i && offers[i].act.peer == offers[i - 1].act.peer)
            continue;
        c->acts.count = 0;
        ok = ksync__find_overtaking(&c->k, offers[i].act.peer, &c->acts) &&
             (!c->acts.count || ksync__try_acts(c->k.check, &c->acts));
        c->failures += c->acts.count > 0;
    }
    return ok;
}

bool ksync__check_validity(ks_protocol_check *check, bool *holds) {
    ks_outline outline = {0};
    checker c = {{check, &outline}};
    bool ok = ksync__make_outline(check, &outline);
    for (uint32_t role = 0; ok && goes_on(&c) && role < check->global->role_count; role++) {
        ok = ksync__knowledge_start(&c.k, role);
        for (uint32_t state = 0; ok && goes_on(&c) && state < c.k.came_by.count; state++)
            ok = ksync__look_at_state(&c.k, state) &&
                 (!c.k.offers.count ||
                  (c.k.offers.at->act.kind == KS_SENDS ? check_sends : check_receives)(&c));
    }
    *holds = ok && !c.failures && !c.may_stray && !check->global->nests_loops;
    return ok;
}
