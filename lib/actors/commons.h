/*
 * The part of a configuration that is no actor's own: the crashes that are left, the monitors, who
 * is dead, and who watches whom. Each such value has a number, and 0 is the first.
 */
#ifndef KS_ACTORS_COMMONS_H
#define KS_ACTORS_COMMONS_H

#include "actors/behaviour.h"
#include "support/map.h"

typedef enum {
    KS_LIVES_ON,
    KS_ENDS,
    KS_CRASHES,
    KS_COMES_BACK
} ks_fate;

typedef struct {
    uint32_t common;
    ks_span notices;  /* letters to the watchers of the dead */
    uint32_t failure; /* the effect of a monitor, or KSYNC_NONE */
} ks_consequence;

typedef struct {
    ks_behaviour *behaviour;
    ks_budget *budget; /* the scope of the locals */
    ks_intern values;
    ks_table changes;
    ks_map known; /* from a value and a change to a consequence */
    KS_VECTOR(ks_consequence) consequences;
    ks_indices notices, draft;
} ks_commons;

bool ksync__commons_start(ks_commons *commons, ks_behaviour *behaviour);

/* What a step means to the others, or KSYNC_NONE if nothing. `effect` may be KSYNC_NONE. */
bool ksync__change_number(ks_commons *commons, uint32_t actor, uint32_t effect, ks_fate fate,
                          uint32_t *change);

uint32_t ksync__learn_consequence(ks_commons *commons, uint32_t common, uint32_t change);

/* NULL on failure. */
static inline const ks_consequence *ks_consequence_of(ks_commons *commons, uint32_t common,
                                                      uint32_t change) {
    uint32_t known = ks_map_get(&commons->known, ks_pair(common, change));
    if (known == KSYNC_NONE)
        known = ksync__learn_consequence(commons, common, change);
    return known == KSYNC_NONE ? NULL : &commons->consequences.at[known];
}

static inline uint32_t ks_crashes_left(const ks_commons *commons, uint32_t common) {
    return ks_interned_indices(&commons->values, common).at[0];
}
static inline uint32_t ks_monitor_state(const ks_commons *commons, uint32_t common,
                                        uint32_t monitor) {
    return ks_interned_indices(&commons->values, common).at[1 + monitor];
}

/* Adds a pair of the watcher and the watched for each watch that is pending. */
bool ksync__list_watches(const ks_commons *commons, uint32_t common, ks_words *watches);

#endif
