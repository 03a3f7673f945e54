/*
 * Millions of nodes can look the same to the predicates. The view of a state stands for all that
 * they have read of it, so nodes whose actors have the same views get the same answers.
 */
#ifndef KS_ACTORS_VIEWS_H
#define KS_ACTORS_VIEWS_H

#include "actors/locals.h"

typedef struct {
    ks_table parts; /* an earlier view and a value, with its field or with WHOLE */
    ks_indices of;  /* by state; 0 until something is read */
} ks_views;

/* Some of the views of nodes that were found harmless. A later one takes an earlier one's place. */
typedef struct {
    ks_indices rows; /* each has a view for each actor */
    ks_indices key;
    uint32_t row_count; /* 0 or a power of two */
} ks_harmless_views;

/* These record that a field of a state, or all of it, has been read. */
bool ksync__see_field(ks_budget *budget, ks_views *views, uint32_t state, uint32_t field,
                      uint32_t value);
bool ksync__see_whole(ks_budget *budget, ks_views *views, uint32_t state);

bool ksync__looks_harmless(ks_harmless_views *known, const ks_views *views, const ks_locals *locals,
                           const uint32_t *node);

/* There will be room for about `most` nodes. */
bool ksync__note_harmless(ks_harmless_views *known, const ks_views *views, ks_locals *locals,
                          const uint32_t *node, size_t most);

#endif
