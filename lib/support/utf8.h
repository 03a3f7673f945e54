#ifndef KS_UTF8_H
#define KS_UTF8_H

#include "support/text.h"

/* Reads the character at the start of non-empty `text`. Returns its size, or 0 if it is invalid. */
size_t ksync__utf8_read(ks_slice text, uint32_t *code);
void ksync__utf8_add(ks_text *text, uint32_t code);

static inline bool ks_utf8_continues(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* Whether every output format can hold this character. */
bool ksync__is_printable(uint32_t code);

/* Whether it cannot be seen, but reorders or breaks the text around it. A name may hold one. */
bool ksync__is_hidden(uint32_t code);
bool ksync__has_hidden(const char *text);

/* Replaces each such character by `backslash`, a u and four digits. */
void ksync__reveal(ks_text *text, const char *backslash);

/* Whether `name` is non-empty, printable UTF-8. NULL is not. */
bool ksync__is_name(const char *name);

/* The size of the white space character that starts `text`, or 0. It must end with a NUL. */
size_t ksync__space_size(const char *text);
bool ksync__has_space(const char *text);

/* Adds any bytes, with \xNN for those that a name cannot hold. */
void ksync__add_printable(ks_text *text, const char *bytes);

/* Adds that form of them to a table of names. KSYNC_NONE on failure. */
uint32_t ksync__intern_printable(ks_budget *budget, ks_intern *table, const char *bytes);

/* The arguments for a "%.*s" that quotes a word, cut short if it is long. */
#define KS_QUOTE(slice) ksync__quoted_size(slice), (slice).at
int ksync__quoted_size(ks_slice slice);

/* Reads a word of at most nine digits. */
bool ksync__number_of(ks_slice word, uint32_t *number);

#endif
