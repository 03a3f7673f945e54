/* A string under construction. A failure sticks, so writers check once, at the end. */
#ifndef KS_TEXT_H
#define KS_TEXT_H

#include "support/error.h"
#include "support/intern.h"

typedef struct {
    KS_VECTOR(char) bytes;
    bool failed;
    ks_budget *budget; /* if set, the text stops at its limits */
    size_t ticks;
} ks_text;

void ksync__text_add_slice(ks_text *text, ks_slice slice);
void ksync__text_add(ks_text *text, const char *string);
void ksync__text_add_char(ks_text *text, char byte);
void ksync__text_format(ks_text *text, const char *format, ...) KS_PRINTF(2, 3);
void ksync__text_format_list(ks_text *text, const char *format, va_list arguments) KS_PRINTF(2, 0);

static inline ks_slice ks_text_slice(const ks_text *text) {
    return (ks_slice){text->bytes.at ? text->bytes.at : "", text->bytes.count};
}
static inline void ks_text_clear(ks_text *text) {
    text->bytes.count = 0;
}

/* The contents as a C string, until the next change. Empty after a failure. */
const char *ksync__text_string(ks_text *text);

/* Adds the contents to a table of names, within the text's budget. KSYNC_NONE on failure. */
uint32_t ksync__text_intern(const ks_text *text, ks_intern *table);

/* Hands the string over, for ksync_string_free(), and leaves the text empty. */
ksync_status ksync__text_finish(ks_text *text, char **string);
void ksync__text_release(ks_text *text);

#endif
