#include "actors/properties.h"

enum {
    EFFORT_PER_CALL = 200,
    EARLY_READS = 256 /* until which each call is repeated */
};

bool ksync__properties_start(ks_properties *properties, ks_behaviour *behaviour) {
    properties->behaviour = behaviour;
    properties->numbers.width = 1;
    properties->views.parts.width = 2;
    return KS_FILL(behaviour->budget, &properties->is_settled, behaviour->model->properties.count,
                   false);
}

static bool pass_on(const ks_behaviour *b, ksync_status status, const char *what,
                    const char *name) {
    if (status == KSYNC_OK || b->budget->status != KSYNC_OK)
        return b->budget->status == KSYNC_OK;
    if (!ks_reason_for(status))
        ksync__describe(b->error, "%s '%s' failed: %s", what, name, ksync_status_message(status));
    return ks_give_up(b->budget, status);
}

static uint32_t learn_field(ks_properties *p, uint32_t state, ks_read read) {
    const ks_behaviour *b = p->behaviour;
    const ksync_model *model = b->model;
    ks_slice bytes = ks_state_bytes(b, state);
    uint64_t number = 0;
    if (b->is_frozen ||
        !pass_on(
            b,
            model->field(model->field_data, read.actor, bytes.at, bytes.size, read.field, &number),
            "the callback for a field of actor", ks_party_name(model, read.actor)))
        return KSYNC_NONE;
    uint32_t value = ksync__table_add(b->budget, &p->numbers, &number);
    return ksync__see_field(b->budget, &p->views, state, read.field, value)
               ? ksync__map_put(b->budget, &p->fields, ks_pair(state, read.field), value)
               : KSYNC_NONE;
}

static bool add_letters(ksync_world *world, ks_items items, bool is_inbox) {
    for (uint32_t i = 0; i < items.count && !(is_inbox && ks_is_copy(items.at[i])); i++)
        if (!KS_PUSH(&world->locals->scope, &world->mail, ks_letter_in(items.at[i])))
            return false;
    return true;
}

static uint32_t number_of_mail(ksync_world *world) {
    const ks_behaviour *b = world->locals->behaviour;
    ks_intern *mails = &world->properties->mails;
    world->mail.count = 0;
    bool ok = KS_RESERVE(&world->locals->scope, &world->mail, 1);
    for (uint32_t actor = 0; ok && actor < ks_actor_count(b->model); actor++)
        ok = add_letters(world, ksync__inbox_of(world->locals, world->node[actor]), true);
    for (uint32_t actor = 0; ok && actor < ks_actor_count(b->model); actor++)
        ok = add_letters(world, ksync__outbox_of(world->locals, world->node[actor]), false);
    return !ok            ? KSYNC_NONE
           : b->is_frozen ? ksync__intern_find(mails, KS_SLICE_OF_VECTOR(&world->mail))
                          : ksync__intern_add(b->budget, mails, KS_SLICE_OF_VECTOR(&world->mail));
}

uint32_t ksync__value_of_read(ksync_world *world, ks_read read) {
    if (read.kind == KS_READ_MAIL)
        return number_of_mail(world);
    const ks_local *local = &world->locals->at.at[world->node[read.actor]];
    if (read.kind != KS_READ_FIELD)
        return read.kind == KS_READ_STATE ? local->state : local->mode == KS_CRASHED;
    uint32_t known = ks_map_get(&world->properties->fields, ks_pair(local->state, read.field));
    return known != KSYNC_NONE ? known : learn_field(world->properties, local->state, read);
}

/* Adds the path of the reads that were just made, of which the last is the answer. */
static bool remember(ksync_world *world, uint32_t property) {
    ks_properties *p = world->properties;
    const ks_behaviour *b = p->behaviour;
    uint64_t branch = ks_pair(KSYNC_NONE, property);
    for (const ks_read *read = p->reads.at;; read++) {
        uint32_t node = ks_map_get(&p->branches, branch);
        if (node == KSYNC_NONE && KS_PUSH(b->budget, &p->tree, *read))
            node = ksync__map_put(b->budget, &p->branches, branch, (uint32_t)p->tree.count - 1);
        if (node == KSYNC_NONE)
            return false;
        if (memcmp(&p->tree.at[node], read, sizeof *read) != 0) {
            ksync__describe(b->error,
                            "property '%s' acts differently on the same values. It may depend on "
                            "nothing but what it reads from the world",
                            ks_name(&b->model->property_names, property));
            return ks_give_up(b->budget, KSYNC_ERROR_INVALID_ARGUMENT);
        }
        if (read->kind <= KS_IS_TRUE)
            return true;
        uint32_t value = ksync__value_of_read(world, *read);
        if (value == KSYNC_NONE ||
            (read->kind == KS_READ_STATE && !ksync__see_whole(b->budget, &p->views, value)))
            return false;
        branch = ks_pair(node, value);
    }
}

static bool ask(ksync_world *world, uint32_t property, bool *holds) {
    ks_properties *p = world->properties;
    ks_behaviour *b = p->behaviour;
    const ks_property *asked = &b->model->properties.at[property];
    ksync_bool answer = false;
    if (b->is_frozen)
        return false;
    p->reads.count = 0;
    p->asked = property;
    b->effort += EFFORT_PER_CALL;
    if (!pass_on(b, asked->predicate(asked->data, world, &answer), "the predicate of property",
                 ks_name(&b->model->property_names, property)))
        return false;
    *holds = answer;
    return KS_PUSH(b->budget, &p->reads, (ks_read){answer ? KS_IS_TRUE : KS_IS_FALSE}) &&
           remember(world, property) && ksync__budget_poll(b->budget);
}

bool ksync__holds(ksync_world *world, const uint32_t *node, uint32_t property, bool *holds) {
    const ks_properties *p = world->properties;
    uint32_t at = ks_map_get(&p->branches, ks_pair(KSYNC_NONE, property));
    world->node = node;
    while (at != KSYNC_NONE && p->tree.at[at].kind > KS_IS_TRUE) {
        uint32_t value = ksync__value_of_read(world, p->tree.at[at]);
        if (value == KSYNC_NONE)
            return false;
        at = ks_map_get(&p->branches, ks_pair(at, value));
    }
    if (at == KSYNC_NONE)
        return ask(world, property, holds) &&
               (p->tree.count > EARLY_READS || ask(world, property, holds));
    *holds = p->tree.at[at].kind == KS_IS_TRUE;
    return true;
}
