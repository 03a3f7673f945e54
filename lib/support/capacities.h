/* Capacities as users give them: by the name of a queue, which a later rule overrides. */
#ifndef KS_SUPPORT_CAPACITIES_H
#define KS_SUPPORT_CAPACITIES_H

#include "support/options.h"
#include "support/text.h"

typedef struct {
    uint32_t queue; /* in `names`, or KSYNC_NONE for all */
    uint32_t size;  /* or KSYNC_UNBOUNDED */
    bool or_more;
    uint32_t file, line; /* of the model, for a rule that it holds; else the line is 0 */
} ks_capacity;

typedef struct ks_capacities {
    ks_intern names;
    KS_VECTOR(ks_capacity) all;
} ks_capacities;

static inline const ks_capacities *ks_capacities_in(const ksync_options *options) {
    static const ks_capacities none = {0};
    return options && options->capacities ? options->capacities : &none;
}

/* `queue` is empty for all. */
ksync_status ksync__add_capacity(ks_capacities *capacities, ks_slice queue, uint32_t size,
                                 bool or_more, ksync_error **error);

/* Reads "[QUEUE=]SIZE". */
ksync_status ksync__parse_capacity(ks_capacities *capacities, ks_slice text, ksync_error **error);

/* Writes a size as that reads it. */
void ksync__spell_size(ks_text *text, uint32_t size, bool or_more);

bool ksync__capacities_copy(ks_capacities *to, const ks_capacities *from);
void ksync__capacities_release(ks_capacities *capacities);

#endif
