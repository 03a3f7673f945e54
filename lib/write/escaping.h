/* Keeps users' names text, in a format that gives some characters a meaning. */
#ifndef KS_WRITE_ESCAPING_H
#define KS_WRITE_ESCAPING_H

#include "support/text.h"

/* What to write for each byte, or NULL for the byte itself. */
typedef const char *const ks_escapes[UINT8_MAX + 1];

static inline void ks_add_escaped(ks_text *text, ks_slice plain, ks_escapes escapes) {
    size_t done = 0;
    for (size_t i = 0; i < plain.size; i++) {
        if (!escapes[(uint8_t)plain.at[i]])
            continue;
        ksync__text_add_slice(text, (ks_slice){plain.at + done, i - done});
        ksync__text_add(text, escapes[(uint8_t)plain.at[i]]);
        done = i + 1;
    }
    ksync__text_add_slice(text, (ks_slice){plain.at + done, plain.size - done});
}

#endif
