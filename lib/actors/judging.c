#include "actors/judging.h"

#include "actors/local_steps.h"
#include "engines/features.h"

static bool add(const ks_actor_stepper *s, ks_leads *leads, ks_claim claim, size_t at) {
    return KS_PUSH(&s->locals->scope, leads, (ks_lead){claim, (uint32_t)at});
}

static bool is_asked_of_each_node(const ks_properties *p, uint32_t property) {
    return p->behaviour->model->properties.at[property].modality != KSYNC_EVENTUALLY &&
           !p->is_settled.at[property];
}

static bool judge_properties(ks_actor_stepper *s, const uint32_t *node, ks_leads *leads) {
    ksync_world *world = &s->world;
    const ks_properties *p = world->properties;
    const ksync_model *model = p->behaviour->model;
    size_t known = leads->count;
    uint32_t i = 0;
    while (i < model->properties.count && !is_asked_of_each_node(p, i))
        i++;
    if (i == model->properties.count ||
        (!(p->behaviour->features & KS_READS_MAIL) &&
         ksync__looks_harmless(&world->harmless, &p->views, s->locals, node)))
        return true;
    for (; i < model->properties.count; i++) {
        bool is_sought = model->properties.at[i].modality == KSYNC_SOMETIMES;
        ksync_fault kind = is_sought ? KSYNC_FAULT_NEVER_REACHED : KSYNC_FAULT_BAD_STATE;
        bool holds = false;
        if (is_asked_of_each_node(p, i) &&
            (!ksync__holds(world, node, i, &holds) ||
             (holds == is_sought && !add(s, leads, ks_claim_of_property(kind, i, KS_AT_ONCE), 0))))
            return false;
    }
    return leads->count > known || p->behaviour->features & KS_READS_MAIL ||
           ksync__note_harmless(&world->harmless, &p->views, s->locals, node, p->tree.count);
}

bool ksync__judge_node(ks_actor_stepper *stepper, const uint32_t *node, ks_leads *leads) {
    const ks_locals *l = stepper->locals;
    if (!judge_properties(stepper, node, leads))
        return false;
    for (uint32_t actor = 0; actor < stepper->actors; actor++) {
        if (!l->at.at[node[actor]].leaves_mail)
            continue;
        uint32_t letter = ks_letter_in(ksync__inbox_of(l, node[actor]).at[0]);
        if (!add(stepper, leads, ks_claim_of_letter(l->behaviour, letter, KS_AT_ONCE), 0))
            return false;
    }
    return true;
}

bool ksync__judge_eventually(ks_actor_stepper *stepper, const uint32_t *const *nodes, size_t count,
                             ks_grounds grounds, ks_leads *leads) {
    const ks_behaviour *b = stepper->locals->behaviour;
    for (uint32_t i = 0; i < b->model->properties.count; i++) {
        bool holds = true;
        size_t at = 0;
        if (b->model->properties.at[i].modality != KSYNC_EVENTUALLY ||
            stepper->world.properties->is_settled.at[i])
            continue;
        for (; holds && at < count; at++)
            if (!ksync__holds(&stepper->world, nodes[at], i, &holds) || !ks_tick(b->budget, at))
                return false;
        if (!holds && !add(stepper, leads,
                           ks_claim_of_property(KSYNC_FAULT_NOT_EVENTUALLY, i, grounds), at - 1))
            return false;
    }
    return true;
}

/* A message is the same one whether it is sent in order or not. */
static bool reads(const ks_locals *l, uint32_t local, uint32_t letter) {
    const ks_posted_letter *wanted = ks_letter_at(l->behaviour, letter);
    KS_EACH (i, l->at.at[local].steps) {
        const ks_deed *deed = &l->steps.at[i].deed;
        if (deed->kind != KSYNC_STEP_RECEIVE)
            continue;
        const ks_posted_letter *read = ks_letter_at(l->behaviour, deed->subject);
        if (read->message == wanted->message && read->sender == wanted->sender &&
            read->is_duplicating == wanted->is_duplicating)
            return true;
    }
    return false;
}

/* A letter that is never read there is in every node, so the first one has it. */
static bool judge_inbox(ks_actor_stepper *s, const uint32_t *const *nodes, size_t count,
                        uint32_t actor, ks_grounds grounds, ks_leads *leads) {
    ks_locals *l = s->locals;
    ks_items inbox = ksync__inbox_of(l, nodes[0][actor]);
    for (uint32_t place = 0; place < inbox.count && !ks_is_copy(inbox.at[place]); place++) {
        uint32_t letter = ks_letter_in(inbox.at[place]);
        bool is_read = false;
        for (size_t i = 0; !is_read && i < count; i++) {
            if (!ks_know_steps(l, nodes[i][actor]) || !ks_tick(l->behaviour->budget, i))
                return false;
            is_read = reads(l, nodes[i][actor], letter);
        }
        if (!is_read)
            return add(s, leads, ks_claim_of_letter(l->behaviour, letter, grounds), 0);
    }
    return true;
}

bool ksync__judge_final(ks_actor_stepper *stepper, const uint32_t *const *nodes, size_t count,
                        ks_grounds grounds, ks_leads *leads) {
    const ks_behaviour *b = stepper->locals->behaviour;
    for (uint32_t party = 0; party < ks_party_count(b->model); party++) {
        size_t waits = 0;
        while (waits < count && ks_waits_in(stepper->locals, nodes[waits], party))
            waits++;
        if (waits == count &&
            !add(stepper, leads, ks_claim_of_party(KSYNC_FAULT_STARVATION, party, grounds), 0))
            return false;
    }
    if (!ksync__judge_eventually(stepper, nodes, count, grounds, leads))
        return false;
    for (uint32_t actor = 0; actor < stepper->actors; actor++)
        if (!b->is_excused.at[actor] && !judge_inbox(stepper, nodes, count, actor, grounds, leads))
            return false;
    return true;
}
