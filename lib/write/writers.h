/* What the writers of systems share. Each says, in a warning, what its format cannot keep. */
#ifndef KS_WRITE_WRITERS_H
#define KS_WRITE_WRITERS_H

#include "network/wiring.h"
#include "write/renaming.h"

typedef struct {
    const ksync_system *system;
    ksync_queues queues; /* may be KSYNC_QUEUES_DEFAULT */
    uint32_t queue_size;
    const ksync_target *target;

    const ks_capacities *capacities; /* beside the system's own */
    ks_budget *budget;
    ks_text text; /* any failure to allocate may be left here */
    ks_warnings warnings;
    ks_intern notes;
    ksync_error **error;

    /* A writer fills those that it needs, and its caller releases them. */
    ks_wiring wiring;
    ks_renaming processes, messages;
} ks_writing;

ksync_status ksync__write_fsa(ks_writing *out);
ksync_status ksync__write_kmc(ks_writing *out);
ksync_status ksync__write_scm(ks_writing *out);
ksync_status ksync__write_dot(ks_writing *out);
ksync_status ksync__write_promela(ks_writing *out);

static inline bool ks_wrote(ks_writing *out, bool allocated) {
    out->text.failed |= !allocated;
    return !out->text.failed;
}

#define KS_WARN_OF_WRITING(out, place, ...)                                                        \
    (void)ks_wrote(out, ksync__warn(&(out)->warnings, place, __VA_ARGS__))

/* The queues that were asked for, or else those that 'verify' would use. */
static inline ksync_queues ks_meant_queues(const ks_writing *out) {
    return out->queues ? out->queues : out->system->own_queues;
}

static inline ks_place ks_place_of_bad_state(const ksync_system *system, size_t index) {
    return (ks_place){system->processes.at[0].place.file, system->bad_states.at[index].line};
}

#endif
