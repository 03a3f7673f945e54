/* A model as its user described it. Actors and then monitors are numbered together as parties. */
#ifndef KS_ACTORS_MODEL_H
#define KS_ACTORS_MODEL_H

#include "support/intern.h"

enum {
    KS_MOST_ACTORS = UINT16_MAX
};

typedef struct {
    uint32_t name; /* in `values` */
    ksync_timing timing;
} ks_action;

typedef struct {
    ksync_handler handler;
    void *data;
    uint32_t first_state; /* in `values` */
    bool waits_at_first, can_crash;
    KS_VECTOR(ks_action) actions;
} ks_party;

typedef struct {
    ks_intern names;
    KS_VECTOR(ks_party) members;
} ks_cast;

typedef struct {
    ksync_modality modality;
    ksync_predicate predicate;
    void *data;
} ks_property;

struct ksync_model {
    ks_cast actors, monitors;
    ks_intern property_names, values;
    KS_VECTOR(ks_property) properties;
    uint32_t network, most_crashes;
    bool restarts;
    ksync_describe_callback describe;
    ksync_field_callback field;
    void *describe_data, *field_data;
};

static inline uint32_t ks_actor_count(const ksync_model *model) {
    return (uint32_t)model->actors.members.count;
}
static inline uint32_t ks_party_count(const ksync_model *model) {
    return ks_actor_count(model) + (uint32_t)model->monitors.members.count;
}
static inline bool ks_is_monitor(const ksync_model *model, uint32_t party) {
    return party >= ks_actor_count(model);
}

/* Its number among the actors, or among the monitors. */
static inline uint32_t ks_own_number(const ksync_model *model, uint32_t party) {
    return ks_is_monitor(model, party) ? party - ks_actor_count(model) : party;
}
static inline const ks_cast *ks_cast_of(const ksync_model *model, uint32_t party) {
    return ks_is_monitor(model, party) ? &model->monitors : &model->actors;
}
static inline const ks_party *ks_party_at(const ksync_model *model, uint32_t party) {
    return &ks_cast_of(model, party)->members.at[ks_own_number(model, party)];
}
static inline const char *ks_party_name(const ksync_model *model, uint32_t party) {
    return ks_name(&ks_cast_of(model, party)->names, ks_own_number(model, party));
}
static inline const char *ks_party_kind(const ksync_model *model, uint32_t party) {
    return ks_is_monitor(model, party) ? "monitor" : "actor";
}

/* Bytes that a caller passed, which may be NULL if there are none. */
static inline bool ks_are_bytes(const void *bytes, uint64_t size) {
    return (bytes || !size) && size <= INT32_MAX;
}
static inline ks_slice ks_given_bytes(const void *bytes, uint64_t size) {
    return (ks_slice){size ? bytes : "", (size_t)size};
}

#endif
