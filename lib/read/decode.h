/* The one place where bytes become text. Every reader sees valid UTF-8 with '\n' line ends. */
#ifndef KS_DECODE_H
#define KS_DECODE_H

#include "support/utf8.h"

/* Stands for every character that no name may hold, so that readers need to look for only one. */
enum {
    KS_UNPRINTABLE = 0x7f
};

ksync_status ksync__check_input_size(uint64_t size, ksync_error **error);

/* `text` ends with a NUL that its count leaves out. `legacy` says Windows-1252 was assumed. */
ksync_status ksync__decode(const char *bytes, uint64_t size, ks_text *text, bool *legacy,
                           ksync_error **error);

/* Sets the place of an error that has none to that of `at`, which points into `text`. */
void ksync__locate(ksync_error **error, const char *text, const char *at);

#endif
