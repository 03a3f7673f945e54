/* The public ways to describe a model. */
#include "actors/model.h"

#include <stdlib.h>

#include "support/options.h"
#include "support/utf8.h"

ksync_status ksync_model_new(ksync_model **model) {
    KS_REQUIRE(model);
    *model = calloc(1, sizeof **model);
    if (!*model)
        return KSYNC_ERROR_NO_MEMORY;
    (*model)->most_crashes = 1;
    return KSYNC_OK;
}

static void release_cast(ks_cast *cast) {
    for (size_t i = 0; i < cast->members.count; i++)
        KS_FREE(&cast->members.at[i].actions);
    KS_FREE(&cast->members);
    ksync__intern_release(&cast->names);
}

void ksync_model_free(ksync_model *model) {
    if (!model)
        return;
    release_cast(&model->actors);
    release_cast(&model->monitors);
    ksync__intern_release(&model->property_names);
    ksync__intern_release(&model->values);
    KS_FREE(&model->properties);
    free(model);
}

static ksync_status add_name(ks_intern *names, const char *role, const char *name,
                             ksync_error **error) {
    if (!ksync__is_name(name))
        return ks_bad_name(error, role);
    if (ksync__intern_find(names, ks_slice_of(name)) != KSYNC_NONE)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "the %s '%s' is added twice", role,
                       name);
    uint32_t added = ksync__intern_add(NULL, names, ks_slice_of(name));
    return ks_finish(error, ks_outcome(NULL, added != KSYNC_NONE));
}

static ksync_status add_party(ksync_model *model, bool is_monitor, const char *name,
                              const void *state, uint64_t size, uint32_t standing, ks_party party,
                              ksync_error **error) {
    KS_REQUIRE(ks_are_given(model && name && party.handler && ks_are_bytes(state, size), error));
    if (standing & ~(uint32_t)KSYNC_WAITS)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "a first state can only wait");
    ks_cast *cast = is_monitor ? &model->monitors : &model->actors;
    if (cast->members.count == KS_MOST_ACTORS)
        return KS_FAIL(error, KSYNC_ERROR_TOO_LARGE,
                       "a model has at most %d actors, and as many monitors", KS_MOST_ACTORS);
    party.waits_at_first = standing;
    party.first_state = ksync__intern_add(NULL, &model->values, ks_given_bytes(state, size));
    if (party.first_state == KSYNC_NONE ||
        !KS_RESERVE(NULL, &cast->members, cast->members.count + 1))
        return ks_finish(error, KSYNC_ERROR_NO_MEMORY);
    ksync_status status = add_name(&cast->names, is_monitor ? "monitor" : "actor", name, error);
    if (status == KSYNC_OK)
        cast->members.at[cast->members.count++] = party;
    return status;
}

ksync_status ksync_model_add_actor(ksync_model *model, const char *name, const void *state,
                                   uint64_t size, uint32_t standing, ksync_handler handler,
                                   void *data, ksync_error **error) {
    return add_party(model, false, name, state, size, standing, (ks_party){handler, data}, error);
}

ksync_status ksync_model_add_monitor(ksync_model *model, const char *name, const void *state,
                                     uint64_t size, uint32_t standing, ksync_handler handler,
                                     void *data, ksync_error **error) {
    return add_party(model, true, name, state, size, standing, (ks_party){handler, data}, error);
}

ksync_status ksync_model_add_action(ksync_model *model, uint32_t actor, const char *name,
                                    ksync_timing timing, ksync_error **error) {
    KS_REQUIRE(ks_are_given(model && name, error));
    if (actor >= ks_actor_count(model) || timing < KSYNC_SPONTANEOUS || timing > KSYNC_MISHAP)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "there is no such actor or timing");
    if (!ksync__is_name(name))
        return ks_bad_name(error, "action");
    ks_action action = {ksync__intern_add(NULL, &model->values, ks_slice_of(name)), timing};
    ks_party *party = &model->actors.members.at[actor];
    bool ok = action.name != KSYNC_NONE && KS_PUSH(NULL, &party->actions, action);
    return ks_finish(error, ks_outcome(NULL, ok));
}

ksync_status ksync_model_add_property(ksync_model *model, const char *name, ksync_modality modality,
                                      ksync_predicate predicate, void *data, ksync_error **error) {
    KS_REQUIRE(ks_are_given(model && name && predicate, error));
    if (modality < KSYNC_ALWAYS || modality > KSYNC_EVENTUALLY)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "there is no such modality");
    if (!KS_RESERVE(NULL, &model->properties, model->properties.count + 1))
        return ks_finish(error, KSYNC_ERROR_NO_MEMORY);
    ksync_status status = add_name(&model->property_names, "property", name, error);
    if (status == KSYNC_OK)
        model->properties.at[model->properties.count++] = (ks_property){modality, predicate, data};
    return status;
}

ksync_status ksync_model_set_network(ksync_model *model, uint32_t network) {
    KS_REQUIRE(model && !(network & ~(uint32_t)KS_NETWORK_BITS));
    model->network = network;
    return KSYNC_OK;
}

ksync_status ksync_model_let_crash(ksync_model *model, uint32_t actor) {
    KS_REQUIRE(model && actor < ks_actor_count(model));
    model->actors.members.at[actor].can_crash = true;
    return KSYNC_OK;
}

ksync_status ksync_model_set_crashes(ksync_model *model, uint32_t at_most, ksync_bool restart) {
    KS_REQUIRE(model);
    model->most_crashes = at_most;
    model->restarts = restart;
    return KSYNC_OK;
}

ksync_status ksync_model_set_describer(ksync_model *model, ksync_describe_callback callback,
                                       void *data) {
    KS_REQUIRE(model);
    model->describe = callback;
    model->describe_data = data;
    return KSYNC_OK;
}

ksync_status ksync_model_set_fields(ksync_model *model, ksync_field_callback callback, void *data) {
    KS_REQUIRE(model);
    model->field = callback;
    model->field_data = data;
    return KSYNC_OK;
}
