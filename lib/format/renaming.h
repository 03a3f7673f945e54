/* Names for formats that cannot hold every name. */
#ifndef KS_RENAMING_H
#define KS_RENAMING_H

#include "support/text.h"

typedef struct {
    const ks_intern *original;
    ks_intern taken;
    ks_indices written; /* by original name */
} ks_renaming;

/* Keeps the names that `fits`, and turns the others into distinct ASCII identifiers. */
bool ksync__rename(const ks_intern *names, bool (*fits)(const char *name), ks_renaming *renaming);
void ksync__renaming_release(ks_renaming *renaming);

static inline const char *ks_renamed(const ks_renaming *renaming, uint32_t index) {
    return ks_name(&renaming->taken, renaming->written.at[index]);
}

/* Writes a comment line for each name that changed. */
void ksync__write_renamings(ks_text *text, const ks_renaming *renaming, const char *kind);

bool ksync__is_identifier(const char *name);

/* Writes the start of a name, with '_' for whatever an identifier cannot hold. */
void ksync__write_identifier_part(ks_text *text, const char *name);

/* Writes a name within a block comment, so that it can neither end the comment nor nest one. */
void ksync__write_in_comment(ks_text *text, const char *name);

#endif
