#ifndef KS_ITEM_WRITER_H
#define KS_ITEM_WRITER_H

#include "chart/label.h"
#include "support/text.h"

/* Writes one item of a word or a trace. `mark` is "!", "?" or "!?". */
void ksync__write_item(ks_text *text, ks_spelling spelling, const char *mark);

static inline const char *ks_letter_mark(bool matched) {
    return matched ? "!?" : "!";
}

#endif
