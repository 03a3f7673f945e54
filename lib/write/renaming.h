/* Names for formats that cannot hold every name. */
#ifndef KS_RENAMING_H
#define KS_RENAMING_H

#include "support/text.h"

/* How a format spells. */
typedef struct {
    bool (*fits)(const char *name);
    char filler;        /* stands for what an identifier cannot hold */
    bool line_comments; /* with "--", rather than as in C */
} ks_spelling_rules;

typedef struct {
    const ks_spelling_rules *rules;
    const ks_intern *original;
    ks_intern taken;
    ks_indices written; /* by original name */
} ks_renaming;

/* Keeps the names that fit, and turns the others into distinct ASCII identifiers. */
bool ksync__rename(const ks_intern *names, const ks_spelling_rules *rules, ks_renaming *renaming);
void ksync__renaming_release(ks_renaming *renaming);

static inline const char *ks_renamed(const ks_renaming *renaming, uint32_t index) {
    return ks_name(&renaming->taken, renaming->written.at[index]);
}

bool ksync__is_identifier(const char *name);

/* Writes the start of a name, with `filler` for whatever an identifier cannot hold. */
void ksync__write_identifier_part(ks_text *text, const char *name, char filler);

/* Writes a name within a block comment, so that it can neither end the comment nor nest one. */
void ksync__write_in_comment(ks_text *text, const char *name);

#endif
