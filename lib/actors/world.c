/* The public ways for a predicate to read a configuration. */
#include "actors/properties.h"
#include "engines/features.h"

static ksync_status status_of(const ksync_world *world) {
    return world->locals->behaviour->budget->status;
}

static ksync_status misuse(const ksync_world *world, const char *what) {
    const ks_behaviour *b = world->locals->behaviour;
    ksync__describe(b->error, "the predicate of property '%s' %s",
                    ks_name(&b->model->property_names, world->properties->asked), what);
    ksync__budget_stop(b->budget, KSYNC_ERROR_INVALID_ARGUMENT);
    return status_of(world);
}

static bool was_read(const ks_reads *reads, ks_read read) {
    for (size_t i = 0; i < reads->count; i++)
        if (reads->at[i].actor == read.actor && reads->at[i].field == read.field &&
            reads->at[i].kind == read.kind)
            return true;
    return false;
}

/* KSYNC_NONE on failure. The mail stays listed from its first read on. */
static uint32_t read_value(ksync_world *world, ks_read read) {
    ks_behaviour *b = world->properties->behaviour;
    ks_reads *reads = &world->properties->reads;
    if (read.actor >= ks_actor_count(b->model))
        (void)misuse(world, "reads an actor that the model does not have");
    if (status_of(world) != KSYNC_OK)
        return KSYNC_NONE;
    if (was_read(reads, read))
        return read.kind == KS_READ_MAIL ? 0 : ksync__value_of_read(world, read);
    b->features |= read.kind == KS_READ_MAIL    ? KS_READS_MAIL
                   : read.kind == KS_READ_CRASH ? KS_READS_CRASHES
                                                : 0;
    return KS_PUSH(b->budget, reads, read) ? ksync__value_of_read(world, read) : KSYNC_NONE;
}

ksync_status ksync_world_state(ksync_world *world, uint32_t actor, const void **state,
                               uint64_t *size) {
    KS_REQUIRE(world);
    uint32_t value = read_value(world, (ks_read){KS_READ_STATE, actor});
    ks_slice bytes =
        value == KSYNC_NONE ? (ks_slice){0} : ks_state_bytes(world->locals->behaviour, value);
    KS_GIVE(state, bytes.at);
    KS_GIVE(size, bytes.size);
    return status_of(world);
}

ksync_status ksync_world_field(ksync_world *world, uint32_t actor, uint32_t field,
                               uint64_t *value) {
    KS_REQUIRE(world && value);
    *value = 0;
    if (!world->locals->behaviour->model->field)
        return misuse(world, "reads a field, but the model has no callback for fields");
    uint32_t number = read_value(world, (ks_read){KS_READ_FIELD, actor, field});
    if (number != KSYNC_NONE)
        *value = *ks_table_key(&world->properties->numbers, number);
    return status_of(world);
}

ksync_status ksync_world_is_crashed(ksync_world *world, uint32_t actor, ksync_bool *is_crashed) {
    KS_REQUIRE(world && is_crashed);
    *is_crashed = read_value(world, (ks_read){KS_READ_CRASH, actor}) == true;
    return status_of(world);
}

ksync_status ksync_world_mail_count(ksync_world *world, uint32_t *count) {
    KS_REQUIRE(world && count);
    *count =
        read_value(world, (ks_read){KS_READ_MAIL}) == KSYNC_NONE ? 0 : (uint32_t)world->mail.count;
    return status_of(world);
}

ksync_status ksync_world_mail(ksync_world *world, uint32_t index, uint32_t *sender,
                              uint32_t *receiver, const void **message, uint64_t *size) {
    KS_REQUIRE(world);
    KS_GIVE(message, NULL);
    KS_GIVE(size, 0);
    if (read_value(world, (ks_read){KS_READ_MAIL}) == KSYNC_NONE)
        return status_of(world);
    if (index >= world->mail.count)
        return misuse(world, "reads past the end of the mail");
    const ks_behaviour *b = world->locals->behaviour;
    const ks_posted_letter *letter = ks_letter_at(b, world->mail.at[index]);
    KS_GIVE(sender, letter->sender);
    KS_GIVE(receiver, letter->receiver);
    if (letter->message != KSYNC_NONE) {
        KS_GIVE(message, ks_intern_slice(&b->values, letter->message).at);
        KS_GIVE(size, ks_intern_slice(&b->values, letter->message).size);
    }
    return KSYNC_OK;
}
