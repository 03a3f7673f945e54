/* Sentences about places in files. They are for people, so a list stops growing at some point. */
#ifndef KS_MODEL_WARNINGS_H
#define KS_MODEL_WARNINGS_H

#include "support/text.h"

typedef struct {
    uint32_t file; /* in the system's table, or KSYNC_NONE */
    uint32_t line; /* 0 if there is none */
} ks_place;

#define KS_NOWHERE ((ks_place){KSYNC_NONE, 0})

enum {
    KS_MOST_WARNINGS = 200
};

typedef struct {
    ks_place place;
    uint32_t message;
} ks_warning;

typedef struct {
    ks_intern messages;
    KS_VECTOR(ks_warning) all; /* by place */
} ks_warnings;

static inline bool ks_takes_warnings(const ks_warnings *warnings) {
    return warnings->all.count <= KS_MOST_WARNINGS;
}

/* A sentence that the list has already is not added again. False for lack of memory. */
bool ksync__warn(ks_warnings *warnings, ks_place place, const char *format, ...) KS_PRINTF(3, 4);

/* The same for a note, which has no place. */
bool ksync__note(ks_intern *notes, const char *format, ...) KS_PRINTF(2, 3);

/* The public view of one warning. */
ksync_status ksync__give_warning(const ks_warnings *warnings, const ks_intern *files,
                                 uint32_t warning, const char **file, uint32_t *line,
                                 const char **message);

bool ksync__warnings_copy(ks_warnings *to, const ks_warnings *from);
void ksync__warnings_release(ks_warnings *warnings);

#endif
