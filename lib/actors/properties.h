/*
 * Predicates, with their answers remembered. Each has a tree, whose inner nodes are the reads that
 * it made, and whose edges are the values that it got.
 */
#ifndef KS_ACTORS_PROPERTIES_H
#define KS_ACTORS_PROPERTIES_H

#include "actors/views.h"

typedef enum {
    KS_IS_FALSE,
    KS_IS_TRUE,
    KS_READ_STATE,
    KS_READ_FIELD,
    KS_READ_CRASH,
    KS_READ_MAIL
} ks_read_kind;

typedef struct {
    ks_read_kind kind;
    uint32_t actor, field;
} ks_read;

typedef KS_VECTOR(ks_read) ks_reads;

typedef struct {
    ks_behaviour *behaviour;
    ks_reads tree;
    ks_map branches; /* from a node and a value; a root is that of KSYNC_NONE and its property */
    ks_map fields;   /* from a state and a field to a value */
    ks_views views;
    ks_table numbers; /* that the callback for fields gave */
    ks_intern mails;
    ks_reads reads;      /* of the predicate that runs */
    uint32_t asked;      /* the property of that call */
    ks_bytes is_settled; /* by property: it has its fault or its example, and is no longer asked */
} ks_properties;

/* What one thread needs to ask a predicate. */
struct ksync_world {
    ks_properties *properties;
    ks_locals *locals;
    const uint32_t *node;
    ks_indices mail;
    ks_harmless_views harmless;
};

bool ksync__properties_start(ks_properties *properties, ks_behaviour *behaviour);

bool ksync__holds(ksync_world *world, const uint32_t *node, uint32_t property, bool *holds);

/* The number of what a read gives, or KSYNC_NONE on failure. */
uint32_t ksync__value_of_read(ksync_world *world, ks_read read);

#endif
