/*
 * The global protocol that some processes were projected from, as a graph of points. A run is a
 * path from the first point, and a role's view is its own part of that.
 */
#ifndef KS_MODEL_PROTOCOL_H
#define KS_MODEL_PROTOCOL_H

#include "model/warnings.h"
#include "support/graph.h"

typedef enum {
    KS_SENDS, /* and `next` receives */
    KS_RECEIVES,
    KS_CHOOSES, /* between `next` and `other` */
    KS_JUMPS,   /* at the start of a block, `other` is what follows that */
    KS_LOOPS,   /* likewise, for an endless loop, whose number is `peer` */
    KS_CALLS,
    KS_RETURNS,
} ks_point_kind;

/* A place in a protocol, with what happens there. Roles are numbers in its list of them. */
typedef struct {
    ks_point_kind kind;
    uint32_t role, peer;
    uint32_t text; /* the message, the variable of a 'rec', the call, or KSYNC_NONE */
    uint32_t next, other;
    ks_place place;
} ks_point;

typedef KS_VECTOR(ks_point) ks_points;

/* What a reader has left out of a protocol, as bits. */
typedef enum {
    KS_REFINEMENTS = 1,
    KS_TIME_CONSTRAINTS = 2,
    KS_ANNOTATIONS = 4
} ks_extension;

static inline const char *ks_extension_name(uint32_t bit) {
    return bit == KS_REFINEMENTS        ? "refinements"
           : bit == KS_TIME_CONSTRAINTS ? "time constraints"
                                        : "annotations";
}

typedef struct {
    ks_points points; /* once it is in a system, texts are its messages */
    ks_graph parts;   /* from each endless loop to the roles that have a part in it, sorted */
    bool nests_loops; /* an endless loop comes round only for those who go on after another */
    uint32_t name, first_process, role_count;
} ks_global;

static inline bool ks_has_part(const ks_global *global, uint32_t loop, uint32_t role) {
    uint32_t end = global->parts.first.at[loop + 1];
    uint32_t place =
        ksync__lower_bound(global->parts.to.at, global->parts.first.at[loop], end, role);
    return place < end && global->parts.to.at[place] == role;
}

/* A role that has no part in an endless loop goes on after it. */
static inline uint32_t ks_next_for(const ks_global *global, const ks_point *point, uint32_t role) {
    return point->kind == KS_LOOPS && !ks_has_part(global, point->peer, role) ? point->other
                                                                              : point->next;
}

static inline void ks_global_release(ks_global *global) {
    KS_FREE(&global->points);
    ksync__graph_release(&global->parts);
}

#endif
