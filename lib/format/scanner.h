/*
 * Cuts decoded text into words and punctuation marks. The first failure sticks, and from then on
 * the text seems to have ended, so a reader's loops stop without a check at every step.
 */
#ifndef KS_SCANNER_H
#define KS_SCANNER_H

#include "format/decode.h"

typedef struct {
    const char *line_comment; /* two characters; block comments are always as in C */
    bool nested_comments;
    const char *punctuation;
} ks_syntax;

typedef struct {
    ks_slice text; /* empty at the end of the input */
    uint32_t line;
    bool is_word;
} ks_token;

typedef struct {
    const ks_syntax *syntax;
    const char *text;
    ks_token token; /* the next one to be taken */
    ksync_status status;
    ksync_error **error;
} ks_scanner;

/* The arguments for a "%.*s" that quotes a word, cut short if it is long. */
#define KS_QUOTE(slice) ksync__quoted_size(slice), (slice).at
int ksync__quoted_size(ks_slice slice);

ks_scanner ksync__scan(const ks_syntax *syntax, const char *text, ksync_error **error);

static inline bool ks_token_is(ks_token token, const char *text) {
    return ks_slice_equal(token.text, ks_slice_of(text));
}
static inline bool ks_next_is(const ks_scanner *scanner, const char *text) {
    return ks_token_is(scanner->token, text);
}
static inline bool ks_at_end(const ks_scanner *scanner) {
    return !scanner->token.text.size;
}
static inline bool ks_scanning(const ks_scanner *scanner) {
    return scanner->status == KSYNC_OK;
}

ks_token ksync__take(ks_scanner *scanner);

/* The token after the next one. */
ks_token ksync__look_ahead(const ks_scanner *scanner);

/* Takes the next token if it is `text`. */
bool ksync__accept(ks_scanner *scanner, const char *text);
void ksync__expect(ks_scanner *scanner, const char *text);
ks_token ksync__expect_word(ks_scanner *scanner, const char *what);

/* Fails with "expected WHAT, found ..." at the next token. */
void ksync__expected(ks_scanner *scanner, const char *what);
void ksync__reject(ks_scanner *scanner, ks_token at, ksync_status status, const char *format, ...)
    KS_PRINTF(4, 5);

/* Adopts the status of a step that reports to the scanner's error, and places it at `at`. */
bool ksync__step(ks_scanner *scanner, ks_token at, ksync_status status);

/* Reads a word of at most nine digits. */
bool ksync__number_of(ks_slice word, uint32_t *number);

#endif
